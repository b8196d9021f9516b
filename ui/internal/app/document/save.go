package document

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/internal/safefile"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/app/jobs"
	"github.com/texelier/texelier/ui/internal/app/recovery"
)

// Saved is told what the artist should hear of a save.
type Saved func(warnings []texture.Note, err error)

// holdsAll reports whether a file of a type would be the whole texture, and not just a picture of it.
func holdsAll(c file.Container, d texture.Desc) bool {
	if c == 0 {
		return false
	}
	return !c.IsPicture() || (hasOneSurface(d) && c.Holds(d.Format))
}

// CanSave reports whether Save has a file that can hold the document. Otherwise it takes SaveAs.
func (d *Document) CanSave() bool {
	now := d.Now()
	if d.IsRecipe() {
		return now.Form.Content == Pictures
	}
	return d.Path != "" && now.State.Texture != nil && holdsAll(d.container, now.State.Texture.Desc())
}

// OutgrowsHeader reports whether Save would give the DX10 header to a file that has the legacy one, unasked.
func (d *Document) OutgrowsHeader() bool {
	needsDX10 := func(s edit.State) bool {
		return s.Texture != nil && dds.HeaderFor(s.Texture, s.Header) == dds.HeaderDX10
	}
	now := d.Now().State
	if !d.container.TakesHeader() || now.Header != dds.HeaderAuto || dds.HeaderOf(now.Texture) != dds.HeaderLegacy {
		return false
	}
	return needsDX10(now) && !needsDX10(d.saved.State)
}

// Save writes the document to its file, in the file's own container. If another program has changed that, it
// fails with ErrChangedOnDisk, and if that holds more than was read of it, with an UnkeptError.
// Neither a later change nor closing the tab interrupts it.
func (d *Document) Save(done Saved) { d.save(d.Path, d.container, guardAll, done) }

// Overwrite is Save once the artist has agreed to lose what an UnkeptError names.
func (d *Document) Overwrite(done Saved) { d.save(d.Path, d.container, guardChanges, done) }

// guard is what keeps a save from replacing a file.
type guard uint8

const (
	guardNothing guard = iota
	guardChanges       // by another program
	guardAll           // and what was not read of it
)

// SaveAs writes what the path's ending names. The document then belongs to that file, if it is all there.
func (d *Document) SaveAs(path string, done Saved) {
	c, err := file.ContainerFor(path)
	if err != nil && !recipe.Is(path) {
		done(nil, err)
		return
	}
	d.save(path, c, guardNothing, done)
}

// save adds a job that writes the step that is current when its turn comes.
func (d *Document) save(path string, c file.Container, g guard, done Saved) {
	guarded := g != guardNothing
	d.DropPreview()
	d.Add(jobs.Job{Name: "Saving", Kind: jobs.Uncancellable, Prepare: func() jobs.Work {
		s := saving{
			Step: d.Now(), path: path, container: c, guard: g,
			overOwnFile: d.Holds(path), opened: d.opened, files: d.files,
		}
		known := d.stamp
		dirty := d.Dirty()
		return func(ctx context.Context, progress texture.Progress) func() {
			var warnings []texture.Note
			var err error
			switch now := recovery.StampOf(path); {
			case guarded && now != known && now != recovery.Stamp{}:
				err = ErrChangedOnDisk
			case guarded && now == known && !dirty: // the file holds this step already
			default:
				warnings, err = panics.Value(func() ([]texture.Note, error) { return s.write(ctx, progress) })
			}
			stamp := recovery.StampOf(path)
			return func() {
				d.opened.picture = s.opened.picture
				if err == nil {
					d.markSaved(s, stamp)
				}
				done(texture.NotesWithout(warnings, d.Heard()), err)
			}
		}
	}})
}

// markSaved ties the document to a file that it has written, unless that was only an export.
func (d *Document) markSaved(s saving, stamp recovery.Stamp) {
	if !recipe.Is(s.path) {
		isRecipeOutput := d.IsRecipe() && s.Form.Content == Pictures
		if isRecipeOutput || !holdsAll(s.container, s.State.Texture.Desc()) {
			return
		}
	}
	d.Path = s.path
	d.container = s.container
	d.stamp = stamp
	d.saved = savedOver(s.Step, s.path)
	if d.saved.Form != s.Form && d.Now().Form == s.Form {
		d.history = d.history.replace(d.saved)
		d.syncForm()
	}
	d.DiskConflict = nil
	d.rewatch()
	d.updateJournal()
	d.writeLive()
}

// saving is one write of a step.
type saving struct {
	Step
	path        string
	container   file.Container
	guard       guard
	overOwnFile bool
	opened      Loaded
	files       []*texture.Texture
}

func (s *saving) write(ctx context.Context, progress texture.Progress) ([]texture.Note, error) {
	switch {
	case s.State.Texture == nil:
		return nil, errors.New("there is no texture to save yet")
	case recipe.Is(s.path):
		return nil, recipeOf(s.path, s.Step).SaveLike(ctx, s.opened.text)
	}
	if s.overOwnFile {
		s.keepOld()
	}
	if s.restoresPicture() {
		return nil, safefile.Write(ctx, s.path, func(w io.Writer) error {
			_, err := w.Write(s.opened.picture)
			return err
		})
	}
	if s.guard == guardAll {
		if err := s.checkKept(); err != nil {
			return nil, err
		}
	}
	t, err := creation.Stored(ctx, s.Form.Request, s.State.Texture)
	if err != nil {
		return nil, err
	}
	o := SavingOf(s.State)
	o.Progress = progress
	if s.container.TakesHeader() {
		o.Header = s.State.Header
	}
	if s.container.TakesCompression() {
		o.Compression = s.Form.Output.Compression
	}
	if s.container == file.VTF {
		o.VTFVersion, o.VTFFlags = s.Form.Output.VTFVersion, s.Form.Output.VTFFlags
	}
	if s.container == file.BLP {
		o.BLPVersion = s.Form.Output.BLPVersion
	}
	return file.SaveAs(ctx, s.path, s.container, t, o)
}

// restoresPicture reports whether the step is an opened picture as it was, whose own bytes are at hand.
func (s *saving) restoresPicture() bool {
	return s.opened.picture != nil && s.container == s.opened.container && s.State.Texture == s.opened.Texture()
}

// keepOld takes in the bytes that Undo may go back to.
func (s *saving) keepOld() {
	for _, t := range s.files {
		_ = t.Own() // one that has changed or is too large stays open, which a rename does not disturb
	}
	if s.opened.container.IsPicture() && s.opened.picture == nil && s.opened.Current() {
		s.opened.picture, _ = os.ReadFile(s.opened.Path) // without it, the first step is encoded like any other
	}
}

// SavingOf returns what a file of any type needs to know of a state.
func SavingOf(s edit.State) file.Options {
	settings := s.Filtering()
	return file.Options{Purpose: settings.Purpose, Packing: settings.Packing}
}
