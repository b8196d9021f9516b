package check

import (
	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/ktx"
	"github.com/texelier/texelier/texture/internal/rules"
)

// The rules of glTF's extension KHR_texture_basisu. glTF itself takes PNG and JPEG, whatever their texels.

func (c *checker) isPicture() bool {
	if c.Container != 0 {
		return c.Container.IsPicture()
	}
	return c.state.Texture.Meta.Picture
}

func (c *checker) gltfRefusal(d texture.Desc) (*device.Refusal, texture.Desc) {
	switch {
	case c.isPicture():
	case d.Kind != texture.Kind2D || d.Layers > 1:
		return refuse("gltf-kind", "", "A material of glTF takes only a 2D texture, and this is %s.", kindOf(d)), d
	case d.Format.Compression() != formats.Universal:
		return ofFormat(refuse("gltf-format", "", "KHR_texture_basisu takes ETC1S and UASTC, and this is %v.",
			d.Format)), d
	case !hasSides(d, rules.Multiple(4)):
		fixed, fix := resized(d, rules.Multiple(4))
		return refuse("gltf-size", fix, "KHR_texture_basisu needs sides that are multiples of 4, and this is %v.",
			d.Extent(0)), fixed
	}
	return nil, d
}

// asBasis returns the description in UASTC, unless that would lose a sign or a range.
func (c *checker) asBasis(d texture.Desc) texture.Desc {
	if d.Format.Number() == formats.UNorm {
		d.Format = formats.UASTCUnorm.WithSRGB(d.Format.SRGB())
	}
	return d
}

// checkGLTF has the rules on the file, and on how its texels are to be seen.
func (c *checker) checkGLTF() {
	if c.Device != GLTF || c.isPicture() {
		return
	}
	t := c.state.Texture
	if container := c.container(); container != file.KTX2 && t.Meta.Origin != nil {
		c.report(Error, "gltf-container", "glTF takes PNG, JPEG and, by KHR_texture_basisu, KTX2. Convert it to KTX2.")
	}
	if t.Meta.Flip != 0 || !t.Meta.Swizzle.Identity() {
		c.report(Error, "gltf-look", "KHR_texture_basisu allows no swizzle, and no orientation but right and down.")
	}
	if t.Premultiplied() {
		c.report(Error, "gltf-alpha", "The materials of glTF take straight alpha, and this is premultiplied.")
	}
	if c.desc.Format.Compression() == formats.Universal {
		c.checkColourSpace()
	}
	if ktx.UsesZlib(t) {
		c.report(Error, "gltf-zlib", "KHR_texture_basisu allows Zstandard, but not zlib.")
	}
	if !ktx.HasUsualPrimaries(t) && c.desc.Format.Compression() == formats.Universal {
		c.report(Warning, "gltf-primaries", "KHR_texture_basisu asks for BT.709 primaries with sRGB, and for none "+
			"without. The file names others.")
	}
}

// checkColourSpace rests on the purpose, so it only warns, and says nothing on an unsure guess.
func (c *checker) checkColourSpace() {
	isColour := c.guess.Purpose.IsColor()
	if c.guess.Unsure || isColour == c.desc.Format.SRGB() {
		return
	}
	labelled := c.desc
	labelled.Format = labelled.Format.WithSRGB(isColour)
	f := c.report(Warning, "gltf-srgb", "KHR_texture_basisu has colour marked as sRGB, and all else as linear. "+
		"This is %v, with the purpose %v.", c.desc.Format, c.guess.Purpose)
	c.offerDesc(f, "Use "+labelled.Format.String(), labelled)
}
