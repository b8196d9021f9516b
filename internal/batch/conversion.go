package batch

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
)

// Conversion is what to change in each file, and how to save it.
type Conversion struct {
	convert.Options
	Saving file.Options
	// Like gives the format with its alpha mode and swizzle, the level count and header that are not named. Its kind is required.
	Like *texture.Texture
	// Suggested picks each file's format by its purpose.
	Suggested bool
}

// Converted is what was written.
type Converted struct {
	Guess convert.Guess
	Notes []texture.Note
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
	var made convert.Result
	if err = c.Settle(t); err == nil {
		if c.Format == formats.Unknown && !isTextureFile(t) {
			c.Format = forPicture(t.Desc().Format, container, c.Saving.Header)
		}
		c.Upright = !container.HoldsLook() && c.Format != formats.Unknown && !convert.Relabels(t.Desc().Format, c.Format)
		c.Progress, c.Saving.Progress = progress.Part(0, 0.9), progress.Part(0.9, 1)
		made, err = convert.Convert(ctx, t, c.Options)
	}
	if err != nil {
		return Converted{}, fmt.Errorf("%s: %w", cmp.Or(c.Name, target), err)
	}
	if t.Meta.Alpha == texture.AlphaOpaque { // another program may show it clear
		made.Notes = slices.Concat(t.Meta.Notes, made.Notes)
	}
	c.Saving.Name = c.Name
	warnings, err := file.Save(ctx, target, made.Texture, c.Saving)
	return Converted{made.Guess, append(made.Notes, warnings...)}, err
}

// forPicture returns the format for a picture's plain bytes in a legacy DDS, whose readers often ignore the masks. For any other it is Unknown.
func forPicture(f formats.Format, c file.Container, header dds.Header) formats.Format {
	if f == formats.R8G8B8A8Unorm && c == file.DDS && header != dds.HeaderDX10 {
		return formats.B8G8R8A8Unorm
	}
	return formats.Unknown
}

// Settle fills in what depends on the texture.
func (c *Conversion) Settle(t *texture.Texture) error {
	if c.Suggested {
		guess, err := convert.GuessPurpose(t, c.Name)
		if err != nil {
			return err
		}
		c.Format = convert.Suggest(t.Desc(), cmp.Or(c.Purpose, guess.Purpose), guess.Alpha)
	}
	if c.Like == nil {
		return nil
	}
	like := c.Like.Desc()
	c.Format, c.Levels, c.Saving.Header = cmp.Or(c.Format, like.Format), cmp.Or(c.Levels, like.Levels), cmp.Or(c.Saving.Header, dds.HeaderOf(c.Like))
	if c.Format == like.Format {
		c.Straight, c.Premultiply, c.Swizzle = !c.Like.Premultiplied(), c.Like.Premultiplied(), cmp.Or(c.Like.Meta.Swizzle, "rgba")
	}
	switch to := c.Describe(t.Desc()); {
	case to.Kind != like.Kind:
		return fmt.Errorf("it is %v, but the original is %v; build that with assemble, or change one surface with replace", to.Kind, like.Kind)
	case to.Levels > to.FullChain():
		return fmt.Errorf("%v is too small for the original's %d levels; add --width %d --height %d", to.Extent(0), to.Levels, like.Width, like.Height)
	}
	return nil
}
