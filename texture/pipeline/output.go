package pipeline

import (
	"bytes"
	"cmp"
	"context"
	"fmt"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

// Output is where a texture goes. The ending of the path names the container.
type Output struct {
	Path string
	// DryRun does all the work in memory, and writes nothing.
	DryRun bool
}

// Report is what was written, and all that was lost on the way.
type Report struct {
	// Source is the file that it was made from, if just one.
	Source string
	// Desc is as the file has it.
	Desc texture.Desc
	// Guess has the purpose AutoPurpose when none mattered.
	Guess convert.Guess
	Notes []texture.Note
}

// encodingShare is how much of a run lies before the output.
const encodingShare = 0.9

// before returns the settings for the stages before an output.
func (s Settings) before(out Output) Settings {
	s.Progress = s.Progress.Part(0, encodingShare)
	if out.DryRun && !s.Format.SharesCodebook() {
		s.Quality = formats.Fast // which changes no note, nor the size of the blocks
	}
	return s
}

// Save is the last stage. A failure leaves the old file whole.
func (s Settings) Save(ctx context.Context, made convert.Result, out Output) (Report, error) {
	container, err := file.ContainerFor(out.Path)
	if err != nil {
		return Report{}, fmt.Errorf("%s: %w", out.Path, err)
	}
	saving := s.savingOf(made, container)
	saving.Name = cmp.Or(saving.Name, out.Path)
	if out.DryRun {
		tried, err := s.rehearse(ctx, made, container, saving)
		if err != nil {
			err = fmt.Errorf("%s: %w", out.Path, err)
		}
		return tried.Report, err
	}
	notes, err := file.SaveAs(ctx, out.Path, container, made.Texture, saving)
	if err != nil {
		return s.report(made, texture.Desc{}, notes), err
	}
	written, err := file.Stat(out.Path)
	return s.report(made, written.Desc, notes), err
}

func (s Settings) savingOf(made convert.Result, c file.Container) file.Options {
	saving := s.savingIn(c)
	saving.Name = s.Name
	saving.Progress = s.Progress.Part(encodingShare, 1)
	saving.Purpose, saving.Packing = cmp.Or(saving.Purpose, s.Purpose), s.Packing
	if c.Premultiplies() { // what was taken for data must not be multiplied on a second guess
		saving.Purpose = cmp.Or(saving.Purpose, made.Guess.Purpose)
	}
	if made.Guess.Purpose == mip.Normal {
		saving.Purpose, saving.Packing = mip.Normal, made.Packing
	}
	return saving
}

func (s Settings) report(made convert.Result, written texture.Desc, ofSaving []texture.Note) Report {
	notes := texture.JoinNotes(ofSaving, made.Notes, s.Asked().Ineffective(made.Work))
	return Report{Source: s.Name, Desc: written, Guess: made.Guess, Notes: notes}
}

// Rehearsal is a file that was written into memory.
type Rehearsal struct {
	Report
	// Texture is the file as it reads back, and Bytes its length.
	Texture *texture.Texture
	Bytes   int64
}

// Rehearse is Save into memory.
func (s Settings) Rehearse(ctx context.Context, made convert.Result, c file.Container) (Rehearsal, error) {
	return s.rehearse(ctx, made, c, s.savingOf(made, c))
}

func (s Settings) rehearse(
	ctx context.Context, made convert.Result, c file.Container, saving file.Options,
) (Rehearsal, error) {
	var data bytes.Buffer
	notes, err := file.Write(ctx, &data, c, made.Texture, saving)
	if err != nil {
		return Rehearsal{}, err
	}
	written, err := file.Read(bytes.NewReader(data.Bytes()), int64(data.Len()))
	if err != nil {
		return Rehearsal{}, err
	}
	return Rehearsal{Report: s.report(made, written.Desc(), notes), Texture: written, Bytes: int64(data.Len())}, nil
}
