package batch

import (
	"context"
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
	// Layout puts a cube's faces together.
	Layout assemble.Layout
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

// Surfaces returns what becomes a file each; with a layout, the first face stands for all.
func (e Export) Surfaces() (list []texture.Surface) {
	for s := range e.Texture.Desc().Surfaces() {
		only := e.Only
		if only.Level < 0 {
			only.Level = s.Level
		}
		hasFile := s.Face == 0
		if e.Layout == assemble.NoLayout {
			hasFile = !e.Texture.Meta.Missing[s.Face]
		}
		if hasFile && only.Covers(s) {
			list = append(list, s)
		}
	}
	return list
}

// Jobs returns a job for each of Surfaces, named after a base in a folder.
func (e Export) Jobs(folder, base string, c file.Container) (jobs []Job) {
	const bytesPerTexel = 16
	d := e.Texture.Desc()
	if e.Layout != assemble.NoLayout {
		d.Kind, base = texture.Kind2D, base+"_"+e.Layout.String()
	}
	for _, s := range e.Surfaces() {
		name, size := assemble.Name(base, d, s), d.Extent(s.Level)
		jobs = append(jobs, Job{
			Input: Input{Path: name}, Surface: s, Target: filepath.Join(folder, name+c.Ending()),
			Bytes: bytesPerTexel * int64(size.Width) * int64(size.Height),
		})
	}
	return jobs
}

// Run writes one picture.
func (e Export) Run(ctx context.Context, j Job, progress texture.Progress) (pipeline.Report, error) {
	picture, err := e.Texture.Single(j.Surface)
	if e.Layout != assemble.NoLayout {
		picture, err = e.Layout.Unfold(ctx, e.Texture, j.Surface.Layer, j.Surface.Level)
	}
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
