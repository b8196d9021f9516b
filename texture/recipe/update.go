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
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/file"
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
	whole, err := filepath.Abs(r.Output.File)
	if err != nil {
		return Updated{}, err
	}
	stamp := filepath.Join(u.Stamps, fmt.Sprintf("%x", sha256.Sum256([]byte(whole))))
	// The file may have changed since it was loaded, so what was loaded counts too.
	loaded, _ := r.text() // one that cannot be written goes by its file alone
	inputs, unreadable := digest(u.Release+loaded, r.Files()...)
	if was, err := os.ReadFile(stamp); u.Stamps != "" && err == nil && unreadable == nil {
		if now, err := digest(string(inputs), r.Output.File); err == nil && bytes.Equal(now, was) {
			return Updated{}, nil
		}
	}
	built, err := r.Build(ctx, b, progress)
	if err != nil {
		return Updated{}, err
	}
	saving := r.Output.Saving
	saving.Purpose, saving.Packing = cmp.Or(saving.Purpose, built.Guess.Purpose), built.Packing
	notes, err := file.Save(ctx, r.Output.File, built.Texture, saving)
	notes = texture.JoinNotes(notes, r.Options().Ineffective(built.Work))
	for i := range notes {
		notes[i].Text = strings.TrimPrefix(notes[i].Text, "--") // a recipe has keys, where a command has flags
	}
	if now, failed := digest(string(inputs), r.Output.File); errors.Join(err, failed, unreadable) == nil && u.Stamps != "" {
		_, _ = os.MkdirAll(u.Stamps, 0o777), os.WriteFile(stamp, now, 0o666) // without a stamp it is only built again
	}
	return Updated{built, notes}, err
}

func digest(start string, paths ...string) ([]byte, error) {
	sum := sha256.Sum256([]byte(start))
	for _, path := range paths {
		f, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		h := sha256.New()
		_, err = io.Copy(h, f)
		if err = errors.Join(err, f.Close()); err != nil {
			return nil, err
		}
		sum = sha256.Sum256(h.Sum(sum[:]))
	}
	return sum[:], nil
}
