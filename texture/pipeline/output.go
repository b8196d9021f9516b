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

// ConvertFile takes a file through the whole pipeline.
func (s Settings) ConvertFile(ctx context.Context, source string, out Output) (Report, error) {
	container, err := file.ContainerFor(out.Path)
	if err != nil {
		return Report{}, err
	}
	t, err := file.Open(source)
	if err != nil {
		return Report{}, err
	}
	defer func() { _ = t.Close() }() // it is only read
	s.Name = source
	converting := s.before(out)
	made, err := converting.Convert(ctx, t, container)
	if err != nil {
		return Report{}, fmt.Errorf("%s: %w", source, err)
	}
	return s.Save(ctx, made, out)
}

// encodingShare is how much of a run lies before the output.
const encodingShare = 0.9

// before returns the settings for the stages before an output.
func (s Settings) before(out Output) Settings {
	s.Progress = s.Progress.Part(0, encodingShare)
	if out.DryRun {
		s.Quality = formats.Fast // which changes no size and no note
	}
	return s
}

// Save is the last stage. A failure leaves the old file whole.
func (s Settings) Save(ctx context.Context, made convert.Result, out Output) (Report, error) {
	container, err := file.ContainerFor(out.Path)
	if err != nil {
		return Report{}, fmt.Errorf("%s: %w", out.Path, err)
	}
	saving := s.savingIn(container)
	saving.Name, saving.Progress = cmp.Or(s.Name, out.Path), s.Progress.Part(encodingShare, 1)
	saving.Purpose, saving.Packing = cmp.Or(saving.Purpose, s.Purpose), s.Packing
	if made.Guess.Purpose == mip.Normal {
		saving.Purpose, saving.Packing = mip.Normal, made.Packing
	}
	report := Report{Source: s.Name, Guess: made.Guess}
	report.Desc, report.Notes, err = out.write(ctx, container, made.Texture, saving)
	report.Notes = texture.JoinNotes(report.Notes, made.Notes, s.Asked().Ineffective(made.Work))
	return report, err
}

func (out Output) write(
	ctx context.Context, c file.Container, t *texture.Texture, o file.Options,
) (texture.Desc, []texture.Note, error) {
	if out.DryRun {
		return out.rehearse(ctx, c, t, o)
	}
	notes, err := file.SaveAs(ctx, out.Path, c, t, o)
	if err != nil {
		return texture.Desc{}, notes, err
	}
	written, err := file.Stat(out.Path)
	return written.Desc, notes, err
}

func (out Output) rehearse(
	ctx context.Context, c file.Container, t *texture.Texture, o file.Options,
) (texture.Desc, []texture.Note, error) {
	var data bytes.Buffer
	notes, err := file.Write(ctx, &data, c, t, o)
	if err != nil {
		return texture.Desc{}, notes, fmt.Errorf("%s: %w", out.Path, err)
	}
	written, err := file.Read(bytes.NewReader(data.Bytes()), int64(data.Len()))
	if err != nil {
		return texture.Desc{}, notes, fmt.Errorf("%s: %w", out.Path, err)
	}
	return written.Desc(), notes, nil
}
