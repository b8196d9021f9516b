package file

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/ktx"
)

// fitting brings a texture into a form that a container can express, and collects the notes of a save.
type fitting struct {
	container Container
	options   Options
	report    *texture.Meta // only its notes are used
}

func newFitting(c Container, o Options) fitting {
	return fitting{container: c, options: o, report: &texture.Meta{}}
}

// prepare finds every reason to refuse before anything is written, and returns the function that writes.
func (f fitting) prepare(ctx context.Context, t *texture.Texture) (write func(io.Writer) error, err error) {
	row := f.container.row()
	if !row.writable() {
		return nil, fmt.Errorf("%w: %v", texture.ErrUnsupported, f.container)
	}
	f.noteIneffective()
	f.noteLostMarks(t)
	if row.pictures != nil {
		return pictureFitting{f, row.pictures}.prepare(ctx, t)
	}
	return textureFitting{f, row.textures}.prepare(ctx, t)
}

func (f fitting) addNotes(notes []texture.Note) {
	f.report.Notes = texture.JoinNotes(f.report.Notes, notes)
}

func (f fitting) noteIneffective() {
	if f.options.Header != dds.HeaderAuto && !f.container.TakesHeader() {
		f.report.NoteAs(texture.Ineffective, "unused-header",
			"--header has no effect: it is for %s, and this is %v.", containersThat(Container.TakesHeader), f.container)
	}
	if f.options.Compression == ktx.Zstandard && !f.container.TakesCompression() {
		f.report.NoteAs(texture.Ineffective, "unused-zstd", "--zstd has no effect: it is for %s, and this is %v.",
			containersThat(Container.TakesCompression), f.container)
	}
}

// containersThat names the containers that have some ability.
func containersThat(can func(Container) bool) string {
	var list []string
	for _, c := range Containers() {
		if can(c) {
			list = append(list, c.String())
		}
	}
	return names.And(list)
}

// noteLostMarks names what the old header says that the container has no room for.
func (f fitting) noteLostMarks(t *texture.Texture) {
	var lost []string
	for _, other := range fileTypes {
		if other.container != f.container && other.textures != nil && other.textures.ownMarks != nil {
			lost = append(lost, other.textures.ownMarks(t)...)
		}
	}
	if f.container.IsPicture() && t.Meta.NormalMap {
		lost = append(lost, "the header's normal-map flag")
	}
	if lost != nil {
		f.report.NoteAs(texture.Change, "save-marks",
			"%v has no room for these, which are left out: %s.", f.container, strings.Join(lost, ", "))
	}
	if keys := t.Meta.OwnKeys(); keys != nil && !f.container.HoldsPairs() {
		f.report.NoteAs(texture.Change, "save-metadata",
			"%v has no room for metadata, so %.40q is left out.", f.container, keys)
	}
}
