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
		p[i] = RGBA8{uint8((i>>5*255 + 3) / 7), uint8((i>>2&7*255 + 3) / 7), uint8(i & 3 * 85), 255}
		if indexBits == 4 {
			grey := uint8(i & 15 * 17)
			p[i] = RGBA8{grey, grey, grey, 255}
		}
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
	return row{block: Block{1, 1, bytes}, class: Indexed, channels: rgba, codec: codec{decode8: p.decode, encode8: p.encode}}
}

func (p paletted) colours(im Image) []RGBA8 {
	if im.Palette == nil {
		im.Palette = defaultPalette(p.index.Bits)
	}
	return im.Palette[:1<<p.index.Bits]
}

func (p paletted) decode(w *row, im Image, dst []RGBA8, r image.Rectangle) {
	colours := p.colours(im)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		out, in := dst[(y-r.Min.Y)*r.Dx():][:r.Dx()], stored(w, im, r, y)
		for i := range out {
			texel := in[i*w.block.Bytes:]
			out[i] = colours[p.index.load(texel)]
			if p.alpha.Bits > 0 {
				out[i][Alpha] = uint8(p.alpha.load(texel) * 255 / p.alpha.most())
			}
		}
	}
}

func (p paletted) encode(w *row, im Image, src []RGBA8, r image.Rectangle, _ Options) {
	colours, compared := p.colours(im), 4
	if p.alpha.Bits > 0 {
		compared = 3
	}
	last, index := src[0], nearest(colours, src[0], compared)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		in, out := src[(y-r.Min.Y)*r.Dx():][:r.Dx()], stored(w, im, r, y)
		for i, t := range in {
			if t != last {
				last, index = t, nearest(colours, t, compared)
			}
			texel := out[i*w.block.Bytes:]
			p.index.store(texel, index)
			if p.alpha.Bits > 0 {
				p.alpha.store(texel, p.alpha.bits(unit8[t[Alpha]]))
			}
		}
	}
}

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
