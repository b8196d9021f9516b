package batch

import (
	"cmp"
	"context"
	"fmt"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/mip"
)

// Conversion is what to change in each file, and how to save it.
type Conversion struct {
	convert.Options
	Saving file.Options
	// Like gives the format with its alpha mode, swizzle and packing, and the level count and header that are not named.
	// Its kind is required.
	Like *Original
	// Suggested picks each file's format by its purpose.
	Suggested bool
}

// Converted is what was written.
type Converted struct {
	// Source is the file that it was made from, if just one.
	Source string
	Guess  convert.Guess
	Notes  []texture.Note
}

// Run converts one file.
func (c Conversion) Run(ctx context.Context, j Job, progress texture.Progress) (Converted, error) {
	t, err := file.Open(j.Path)
	if err != nil {
		return Converted{}, err
	}
	defer func() { _ = t.Close() }() // it is only read
	c.Name = j.Path
	return c.Write(ctx, t, j.Target, progress)
}

// Write converts a texture and saves it.
func (c Conversion) Write(ctx context.Context, t *texture.Texture, target string, progress texture.Progress) (Converted, error) {
	container, err := file.ContainerFor(target)
	if err != nil {
		return Converted{}, err
	}
	named := c.Options
	c.Progress, c.Saving.Progress = progress.Part(0, 0.9), progress.Part(0.9, 1)
	made, err := c.convert(ctx, t, container)
	if err != nil {
		return Converted{}, fmt.Errorf("%s: %w", cmp.Or(c.Name, target), err)
	}
	c.Saving.Name = c.Name
	if made.Guess.Purpose == mip.Normal {
		c.Saving.Purpose, c.Saving.Packing = mip.Normal, made.Packing
	} else {
		c.Saving.Purpose, c.Saving.Packing = c.Purpose, c.Packing
	}
	notes, err := file.Save(ctx, target, made.Texture, c.Saving)
	notes = texture.JoinNotes(notes, named.Squashes(t.Desc()), named.Ineffective(made.Work))
	return Converted{Source: c.Name, Guess: made.Guess, Notes: notes}, err
}

func (c *Conversion) convert(ctx context.Context, t *texture.Texture, container file.Container) (convert.Result, error) {
	var guess convert.Guess
	if c.Suggested {
		var err error
		guess, err = c.Guess(t)
		if err != nil {
			return convert.Result{}, err
		}
		c.Settings = guess.Fill(c.Settings)
		c.Format, err = convert.SuggestFor(ctx, t, c.Settings)
		if err != nil {
			return convert.Result{}, err
		}
	}
	if err := c.Settle(t.Desc(), container); err != nil {
		return convert.Result{}, err
	}
	if c.Format == formats.Unknown && t.Meta.Picture {
		c.Format = FormatForPicture(t.Desc().Format, container, c.Saving.Header)
	}
	c.Upright = !container.HoldsLook() && c.Format != formats.Unknown && !convert.Relabels(t.Desc().Format, c.Format)
	c.KeepHidden = c.Suggested // only a purpose that is named may recolour clear texels that could stay
	made, err := convert.Convert(ctx, t, c.Options)
	if c.Suggested {
		made.Guess = guess
	}
	return made, err
}

// FormatForPicture returns the format for a picture's plain bytes in a legacy DDS, whose readers often ignore the masks. For any other it is Unknown.
func FormatForPicture(f formats.Format, c file.Container, header dds.Header) formats.Format {
	if f == formats.R8G8B8A8Unorm && c == file.DDS && header != dds.HeaderDX10 {
		return formats.B8G8R8A8Unorm
	}
	return formats.Unknown
}

// Settle fills in what depends on the original.
func (c *Conversion) Settle(d texture.Desc, container file.Container) error {
	if c.Like == nil {
		return nil
	}
	return c.liken(d, container)
}

// Encoding returns how the conversion filters and encodes.
func (c Conversion) Encoding() assemble.Settings {
	return assemble.Settings{
		Settings: c.Settings, Quality: c.Quality, Dither: c.Dither, NormalFormat: c.NormalFormat, UpdateMips: c.UpdateMips,
	}
}
