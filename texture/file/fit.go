package file

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/blp"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/ktx"
	"github.com/texelier/texelier/texture/file/vtf"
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
	marks := marksOutside(f.container, t)
	if _, hasFlags := vtf.Stated(t.Meta); hasFlags && f.container != VTF && !isOriginOf(row, t) {
		t, err = t.Relabelled(t.Desc().Format, vtf.WithoutFlags(t))
		if err != nil {
			return nil, err
		}
	}
	f.noteLostMarks(t, marks)
	if row.pictures != nil {
		return pictureFitting{f, row.pictures}.prepare(ctx, t)
	}
	return textureFitting{f, row.textures}.prepare(ctx, t)
}

func isOriginOf(row fileType, t *texture.Texture) bool {
	return row.textures != nil && row.textures.isOrigin(t)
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
	f.noteOnlyFor(VTF, "vtf-version", f.options.VTFVersion != vtf.AutoVersion)
	f.noteOnlyFor(VTF, "vtf-flags", f.options.VTFFlags != vtf.FlagChange{})
	f.noteOnlyFor(BLP, "blp-version", f.options.BLPVersion != blp.AutoVersion)
}

// noteOnlyFor tells of a flag that was given, and that only another container takes.
func (f fitting) noteOnlyFor(c Container, flag string, given bool) {
	if given && f.container != c {
		f.report.NoteAs(texture.Ineffective, texture.NoteID("unused-"+flag),
			"--%s has no effect: it is for %v, and this is %v.", flag, c, f.container)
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

// Marks names what a texture's file holds besides its texels, and that only its own container has room for.
func Marks(t *texture.Texture) []string { return marksOutside(0, t) }

// marksOutside returns the Marks that a container has no room for.
func marksOutside(c Container, t *texture.Texture) (marks []string) {
	for _, other := range fileTypes {
		if other.container != c && other.textures != nil && other.textures.ownMarks != nil {
			marks = append(marks, other.textures.ownMarks(t)...)
		}
	}
	return marks
}

// noteLostMarks names some marks, and what else the old header says that the container has no room for.
func (f fitting) noteLostMarks(t *texture.Texture, lost []string) {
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
