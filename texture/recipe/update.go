package recipe

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/internal/safefile"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/pipeline"
)

// Updater brings outputs up to date. It goes by the contents of files, never by their times.
type Updater struct {
	// Stamps is a folder for what each output was last built from. Without it, nothing is up to date.
	Stamps string
	// Release is the program's, since another may encode differently.
	Release string
}

// Updated is what Update did.
type Updated struct {
	assemble.Built // zero when the output was up to date
	Notes          []texture.Note
	// Desc is as the written file has it.
	Desc texture.Desc
}

// Update builds and writes the output unless it is up to date. A failure leaves the old one.
func (u Updater) Update(
	ctx context.Context, r *Recipe, b *assemble.Builder, progress texture.Progress,
) (made Updated, err error) {
	if caught := panics.Run(func() { made, err = u.update(ctx, r, b, progress) }); caught != nil {
		return Updated{}, fmt.Errorf("%s: %w", r.Path, caught)
	}
	return made, err
}

func (u Updater) update(
	ctx context.Context, r *Recipe, b *assemble.Builder, progress texture.Progress,
) (Updated, error) {
	record := u.stampFor(r)
	if record.isCurrent() {
		return Updated{}, nil
	}
	built, err := r.Build(ctx, b, progress)
	if err != nil {
		return Updated{}, err
	}
	settings := pipeline.Settings{Options: r.Options(), Saving: r.Output.Saving}
	settings.Saving.Purpose = cmp.Or(settings.Saving.Purpose, built.Guess.Purpose)
	made := convert.Result{Texture: built.Texture, Guess: built.Guess, Packing: built.Packing, Work: built.Work}
	report, err := settings.Save(ctx, made, pipeline.Output{Path: r.Output.File})
	for i, note := range report.Notes {
		report.Notes[i].Text = strings.TrimPrefix(note.Text, "--") // a recipe has keys, where a command has flags
	}
	if err == nil {
		record.write()
	}
	return Updated{Built: built, Notes: report.Notes, Desc: report.Desc}, err
}

// stamp is a file with a digest of an output and of all that it was built from. Whatever goes wrong with a stamp,
// the output is only built once more.
type stamp struct {
	path, output string // path is "" where there can be no stamp
	inputs       []byte // their digest, from before the build
}

func (u Updater) stampFor(r *Recipe) stamp {
	output, err := filepath.Abs(r.Output.File)
	if err != nil || u.Stamps == "" {
		return stamp{}
	}
	// The file may have changed since it was loaded, so what was loaded counts too.
	loaded, _ := r.text() // one that cannot be written goes by its file alone
	inputs, err := digest(u.Release+loaded, r.Inputs()...)
	if err != nil {
		return stamp{}
	}
	name := fmt.Sprintf("%x", sha256.Sum256([]byte(output)))
	return stamp{path: filepath.Join(u.Stamps, name), output: output, inputs: inputs}
}

func (s stamp) isCurrent() bool {
	was, err := os.ReadFile(s.path)
	if err != nil {
		return false
	}
	now, err := digest(string(s.inputs), s.output)
	return err == nil && bytes.Equal(now, was)
}

func (s stamp) write() {
	now, err := digest(string(s.inputs), s.output)
	if s.path == "" || err != nil {
		return
	}
	_ = os.MkdirAll(filepath.Dir(s.path), 0o777)
	_ = os.WriteFile(s.path, now, 0o666)
}

func digest(start string, paths ...string) ([]byte, error) {
	sum := sha256.Sum256([]byte(start))
	for _, path := range paths {
		f, err := safefile.Open(path)
		if err != nil {
			return nil, err
		}
		h := sha256.New()
		_, err = io.Copy(h, f)
		if err := errors.Join(err, f.Close()); err != nil {
			return nil, err
		}
		sum = sha256.Sum256(h.Sum(sum[:]))
	}
	return sum[:], nil
}
