package batch

import (
	"context"
	"fmt"
	"image"
	"path/filepath"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/vtf"
	"github.com/texelier/texelier/texture/pipeline"
)

// Export is a texture to take apart into pictures.
type Export struct {
	Texture *texture.Texture
	// Only picks the surfaces; Level -1 is each.
	Only assemble.Place
	// Layout puts a cube's faces together. A strip also does that for a volume's slices and an array's layers.
	Layout assemble.Layout
	// Grid puts slices, faces or layers together in columns and rows, in place of a Layout.
	Grid   image.Point
	Saving file.Options
	// Heard is the notes that need not be said again.
	Heard []texture.Note
}

// PictureContainer returns the container that loses nothing of a format.
func PictureContainer(f formats.Format) file.Container {
	if f.Wide().Number() == formats.Float {
		return file.EXR
	}
	return file.PNG
}

// Cells returns how many surfaces of level 0 a strip or a grid would hold.
func (e Export) Cells() int { return len(assemble.SheetCells(e.Texture.Desc(), texture.Surface{})) }

// sheet returns the columns and rows of a strip or a grid, or zeros for any other export.
func (e Export) sheet() image.Point {
	switch e.Layout {
	case assemble.Strip:
		return image.Pt(e.Cells(), 1)
	case assemble.VerticalStrip:
		return image.Pt(1, e.Cells())
	default:
		return e.Grid
	}
}

// Suffix returns what the name of a file gets for the layout, such as "_cross" or "_4x2".
func (e Export) Suffix() string {
	switch {
	case e.Layout != assemble.NoLayout:
		return "_" + e.Layout.String()
	case e.Grid != image.Point{}:
		return fmt.Sprintf("_%dx%d", e.Grid.X, e.Grid.Y)
	}
	return ""
}

// files describes the surfaces that get a file each: with a layout, the first of those that go together stands for all.
func (e Export) files() texture.Desc {
	d := e.Texture.Desc()
	if e.Suffix() == "" {
		return d
	}
	if d.Kind != texture.KindCube && d.Kind != texture.KindVolume {
		d.Layers = 1
	}
	d.Kind, d.Depth = texture.Kind2D, 1
	return d
}

// Surfaces returns what becomes a file each.
func (e Export) Surfaces() (list []texture.Surface) {
	for s := range e.files().Surfaces() {
		only := e.Only
		if only.Level < 0 {
			only.Level = s.Level
		}
		hasFile := e.Suffix() != "" || !e.Texture.Meta.Missing[s.Face]
		if hasFile && only.Covers(s) {
			list = append(list, s)
		}
	}
	return list
}

// Jobs returns a job for each of Surfaces, named after a base in a folder.
func (e Export) Jobs(folder, base string, c file.Container) (jobs []Job) {
	const bytesPerTexel = 16
	d := e.files()
	base += e.Suffix()
	cells := 1
	if e.Suffix() != "" {
		cells = e.Cells()
	}
	for _, s := range e.Surfaces() {
		name, size := assemble.Name(base, d, s), d.Extent(s.Level)
		jobs = append(jobs, Job{
			Input: Input{Path: name}, Surface: s, Target: filepath.Join(folder, name+c.Ending()),
			Bytes: bytesPerTexel * int64(size.Width) * int64(size.Height) * int64(cells),
		})
	}
	return jobs
}

func (e Export) picture(ctx context.Context, s texture.Surface) (*texture.Texture, error) {
	switch grid := e.sheet(); {
	case grid != image.Point{}:
		return assemble.Sheet(ctx, e.Texture, s, grid)
	case e.Layout != assemble.NoLayout:
		return e.Layout.Unfold(ctx, e.Texture, s.Layer, s.Level)
	}
	return e.Texture.Single(s)
}

// Run writes one picture.
func (e Export) Run(ctx context.Context, j Job, progress texture.Progress) (pipeline.Report, error) {
	picture, err := e.picture(ctx, j.Surface)
	if err != nil {
		return pipeline.Report{}, err
	}
	picture.Meta.Notes, picture.Meta.Pairs = e.Texture.Meta.Notes, vtf.WithoutFlags(e.Texture).Pairs
	if marks := file.Marks(e.Texture); marks != nil {
		const text = "Only the texels are written, without %s."
		picture.Meta.NoteAs(texture.Change, "extract-marks", text, names.And(marks))
	}
	e.Saving.Progress = progress
	notes, err := file.Save(ctx, j.Target, picture, e.Saving)
	if err != nil {
		return pipeline.Report{}, err
	}
	written, err := file.Stat(j.Target)
	return pipeline.Report{Desc: written.Desc, Notes: texture.NotesWithout(notes, e.Heard)}, err
}
