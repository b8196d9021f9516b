package formats

import (
	"image"
	"math"
)

// DefaultPalette returns the colours of an Indexed image that brings none: 3, 3
// and 2 bits of red, green and blue, or 16 greys for a 4-bit index.
func DefaultPalette(f Format) *Palette {
	if f == P4A4 || f == A4P4 {
		return defaultPalette(4)
	}
	return defaultPalette(8)
}

func defaultPalette(indexBits int) *Palette {
	var p Palette
	for i := range p {
		if indexBits == 4 {
			grey := uint8(i % 16 * 17)
			p[i] = RGBA8{grey, grey, grey, 255}
			continue
		}
		red, green, blue := i>>5, i>>2&7, i&3
		p[i] = RGBA8{uint8((red*255 + 3) / 7), uint8((green*255 + 3) / 7), uint8(blue * 255 / 3), 255}
	}
	return &p
}

// paletted is an index field, and an alpha field that overrides the palette's when it has bits.
type paletted struct{ index, alpha Field }

// indexed takes the index as its red part.
func indexed(parts ...part) row {
	fields, bytes := place(UNorm, parts)
	var p paletted
	for _, f := range fields {
		if f.Channel == Alpha {
			p.alpha = f
		} else {
			p.index = f
		}
	}
	return row{
		block: Block{1, 1, bytes}, class: Indexed, channels: rgba,
		codec: codec{decode8: p.decode, encode8: p.encode},
	}
}

func (p paletted) colours(im Image) []RGBA8 {
	if im.Palette == nil {
		im.Palette = defaultPalette(p.index.Bits)
	}
	return im.Palette[:1<<p.index.Bits]
}

func (p paletted) decode(info *row, im Image, dst []RGBA8, r image.Rectangle) {
	colours := p.colours(im)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		out := dst[(y-r.Min.Y)*r.Dx():][:r.Dx()]
		in := storedRow(info, im, r, y)
		for i := range out {
			texel := in[i*info.block.Bytes:]
			out[i] = colours[p.index.load(texel)]
			if p.alpha.Bits > 0 {
				out[i][Alpha] = uint8(p.alpha.load(texel) * 255 / p.alpha.maxCode())
			}
		}
	}
}

func (p paletted) encode(info *row, im Image, src []RGBA8, r image.Rectangle, _ Options) {
	colours := p.colours(im)
	compared := 4 // channels
	if p.alpha.Bits > 0 {
		compared = 3
	}
	// A run of one colour is searched for once.
	last, index := src[0], nearest(colours, src[0], compared)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		in := src[(y-r.Min.Y)*r.Dx():][:r.Dx()]
		out := storedRow(info, im, r, y)
		for i, t := range in {
			if t != last {
				last, index = t, nearest(colours, t, compared)
			}
			texel := out[i*info.block.Bytes:]
			p.index.store(texel, index)
			if p.alpha.Bits > 0 {
				p.alpha.store(texel, p.alpha.bits(byteValues[t[Alpha]]))
			}
		}
	}
}

// nearest returns the index of the colour that is closest to t in the first channels.
func nearest(colours []RGBA8, t RGBA8, channels int) uint32 {
	best, least := 0, math.MaxInt
	for i, colour := range colours {
		distance := 0
		for c := range channels {
			d := int(colour[c]) - int(t[c])
			distance += d * d
		}
		if distance < least {
			best, least = i, distance
		}
	}
	return uint32(best)
}
