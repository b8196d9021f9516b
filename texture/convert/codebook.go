package convert

import (
	"context"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/formats/basis"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// A format that shares a codebook cannot be encoded band by band, since the codebook has to suit all levels of all
// layers. So the plan is first carried out into plain bytes, and those are then encoded together.

// runWithCodebook is run for such a format.
func (c *conversion) runWithCodebook(ctx context.Context) (*texture.Texture, error) {
	const stagingShare = 0.15 // of the progress
	made, shared, err := c.newResult()
	if err != nil {
		return nil, err
	}
	if shared == c.to.Levels {
		return made, nil
	}
	staged, err := c.staging(c.Progress.Part(0, stagingShare)).run(ctx)
	if err != nil {
		return nil, err
	}
	var surfaces []texture.Surface
	for s := range c.to.Surfaces() {
		if s.Level >= shared && !c.meta.Missing[s.Face] {
			surfaces = append(surfaces, s)
		}
	}
	return made, EncodeWithCodebook(ctx, made, staged, surfaces, c.encoding(), c.Progress.Part(stagingShare, 1))
}

// staging returns the same plan for plain bytes. Where the memory budget has no room for those, it is for blocks
// that are each encoded on their own, which takes an eighth of that and loses a little.
func (c *conversion) staging(progress texture.Progress) *conversion {
	staged := *c
	staged.Progress = progress
	staged.Dither = false
	staged.Clearance = max(c.Clearance, Clearance(c.to.Format))
	staged.to.Format = Editable(c.to.Format)
	isSource := staged.keepsBytes() && !staged.filters()
	if !isSource && texture.CheckMemory(staged.to.Bytes()+c.to.Bytes()) != nil {
		staged.to.Format = c.to.Format
	}
	return &staged
}

// EncodeWithCodebook edits some surfaces of dst, whose format shares a codebook, so that they hold those of a texture
// of the same shape, and need few entries between them.
func EncodeWithCodebook(
	ctx context.Context, dst, src *texture.Texture, surfaces []texture.Surface, o formats.Options,
	progress texture.Progress,
) error {
	images, err := basisImages(dst, src, surfaces)
	if err != nil {
		return err
	}
	return basis.Encode(ctx, images, o.ForBasis(dst.Desc().Format.Has(formats.Alpha)), progress)
}

// ThinCodebook returns a copy of a texture with a few blocks changed, so that all of them fit one codebook.
func ThinCodebook(ctx context.Context, t *texture.Texture, progress texture.Progress) (*texture.Texture, error) {
	d := t.Desc()
	if err := texture.CheckMemory(d.Bytes()); err != nil {
		return nil, err
	}
	made, err := t.Relabelled(d.Format, t.Meta)
	if err != nil {
		return nil, err
	}
	var surfaces []texture.Surface
	for s := range d.Surfaces() {
		if !t.Meta.Missing[s.Face] {
			surfaces = append(surfaces, s)
		}
	}
	images, err := basisImages(made, t, surfaces)
	if err != nil {
		return nil, err
	}
	o := Encoding(mip.Settings{Purpose: mip.Data}, formats.Best, t.Meta)
	return made, basis.Thin(ctx, images, o.ForBasis(d.Format.Has(formats.Alpha)), progress)
}

// basisImages pairs the bytes of some surfaces of dst with the texels of the same ones of src.
func basisImages(dst, src *texture.Texture, surfaces []texture.Surface) (images []basis.Image, err error) {
	for _, s := range surfaces {
		to, err := dst.Edit(s)
		if err != nil {
			return nil, err
		}
		read := func(texels []formats.RGBA8, r image.Rectangle) error {
			im, at, err := src.Region(s, r)
			if err != nil {
				return err
			}
			return im.DecodeRGBA8(texels, r.Sub(at))
		}
		images = append(images, basis.Image{Width: to.Width, Height: to.Height, Read: read, Blocks: to.Data})
	}
	return images, nil
}
