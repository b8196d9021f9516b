package formats

import "image"

// Video formats use limited-range BT.601 and the nearest chroma sample. In
// their fields, luma is Green, U is Blue and V is Red.

// colourModel is what the fields of a video format hold.
type colourModel bool

const (
	asRGB colourModel = false
	asYUV colourModel = true
)

const (
	lumaRed   = 0.299
	lumaBlue  = 0.114
	lumaGreen = 1 - lumaRed - lumaBlue
)

// studioRange returns a YUV field's zero and the length of its range.
func studioRange(f Field) (zero, span float64) {
	scale := float64(int(1) << (f.Bits - 8))
	if f.Channel == Green {
		return 16 * scale, 219 * scale
	}
	return 128 * scale, 224 * scale
}

func (m colourModel) load(f Field, texel []byte) float32 {
	if m == asRGB || f.Channel == Alpha {
		return f.value(f.load(texel))
	}
	zero, span := studioRange(f)
	return float32((float64(f.load(texel)) - zero) / span)
}

func (m colourModel) store(f Field, texel []byte, v float32) {
	if m == asRGB || f.Channel == Alpha {
		f.store(texel, f.bits(v))
		return
	}
	zero, span := studioRange(f)
	f.store(texel, uint32(rounded(float64(float64(v)*span)+zero, 0, float64(f.maxCode()))))
}

func clamp01(v float32) float32 {
	if v > 0 {
		return min(v, 1)
	}
	return 0
}

func (m colourModel) toRGB(t RGBA) RGBA {
	if m == asRGB {
		return t
	}
	y := t[Green]
	// How far red, blue and green are from the luma.
	dr, db := float32(2*(1-lumaRed)*t[Red]), float32(2*(1-lumaBlue)*t[Blue])
	dg := -(float32(lumaRed*dr) + float32(lumaBlue*db)) / lumaGreen
	return RGBA{clamp01(y + dr), clamp01(y + dg), clamp01(y + db), t[Alpha]}
}

func (m colourModel) fromRGB(t RGBA) RGBA {
	if m == asRGB {
		return t
	}
	r, g, b := clamp01(t[Red]), clamp01(t[Green]), clamp01(t[Blue])
	y := float32(lumaRed*r) + float32(lumaGreen*g) + float32(lumaBlue*b)
	u := (b - y) / (2 * (1 - lumaBlue))
	v := (r - y) / (2 * (1 - lumaRed))
	return RGBA{v, y, u, t[Alpha]}
}

// yuv444 is a texel with chroma of its own.
func yuv444(parts ...part) row {
	fields, bytes := place(UNorm, parts)
	info := texelwise(bytes, UNorm, rgba,
		func(texel []byte) (t RGBA) {
			for _, f := range fields {
				t[f.Channel] = asYUV.load(f, texel)
			}
			return asYUV.toRGB(t)
		},
		func(texel []byte, t RGBA) {
			t = asYUV.fromRGB(t)
			for _, f := range fields {
				asYUV.store(f, texel, t[f.Channel])
			}
		})
	info.class = Video
	return info
}

// pairs is two texels with a green each, sharing red and blue.
func pairs(m colourModel, parts ...part) row {
	fields, bytes := place(UNorm, parts)
	var own, shared []Field
	for _, f := range fields {
		if f.Channel == Green {
			own = append(own, f)
		} else {
			shared = append(shared, f)
		}
	}
	decode := func(dst []RGBA, block []byte) {
		t := RGBA{Alpha: 1}
		for _, f := range shared {
			t[f.Channel] = m.load(f, block)
		}
		for i, f := range own {
			t[Green] = m.load(f, block)
			dst[i] = m.toRGB(t)
		}
	}
	encode := func(block []byte, src []RGBA) {
		clear(block)
		pair := [2]RGBA{m.fromRGB(src[0]), m.fromRGB(src[1])}
		for _, f := range shared {
			m.store(f, block, (pair[0][f.Channel]+pair[1][f.Channel])/2)
		}
		for i, f := range own {
			m.store(f, block, pair[i][Green])
		}
	}
	return row{block: Block{2, 1, bytes}, class: Video, channels: rgb, codec: floatBlocks(decode, encode)}
}

// planes is a luma plane followed by chroma.
type planes struct {
	bits         int  // of a sample, at the top of its bytes
	across, down int  // texels that share a chroma sample
	apart        bool // U and V have a plane each, rather than alternating in one
}

func planar(p planes) row {
	return row{
		block: Block{p.across, 1, p.across * p.sampleBytes()}, planes: &p,
		class: Video, channels: rgb, codec: codec{decode: p.decode, encode: p.encode},
	}
}

func (p planes) sampleBytes() int { return ceilDiv(p.bits, 8) }

func (p planes) chromaRows(height int) int {
	if p.apart {
		return 2 * ceilDiv(height, p.down)
	}
	return ceilDiv(height, p.down)
}

func (p planes) field(c Channel) Field {
	return Field{Channel: c, Shift: 8*p.sampleBytes() - p.bits, Bits: p.bits}
}

// samples returns the bytes of the three samples of a texel.
func (p planes) samples(im Image, x, y int) (luma, u, v []byte) {
	size := p.sampleBytes()
	chroma := im.Data[im.Height*im.Pitch:]
	var uAt, vAt int
	if p.apart {
		uAt = y/p.down*im.Pitch + x/p.across*size
		vAt = uAt + ceilDiv(im.Height, p.down)*im.Pitch
	} else {
		chromaPitch := im.Pitch * 2 / p.across
		uAt = y/p.down*chromaPitch + x/p.across*2*size
		vAt = uAt + size
	}
	return im.Data[y*im.Pitch+x*size:][:size], chroma[uAt:][:size], chroma[vAt:][:size]
}

func (p planes) decode(_ *row, im Image, dst []RGBA, r image.Rectangle) {
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			luma, u, v := p.samples(im, x, y)
			dst[(y-r.Min.Y)*r.Dx()+x-r.Min.X] = asYUV.toRGB(RGBA{
				asYUV.load(p.field(Red), v), asYUV.load(p.field(Green), luma), asYUV.load(p.field(Blue), u), 1,
			})
		}
	}
}

func (p planes) encode(_ *row, im Image, src []RGBA, r image.Rectangle, _ Options) {
	put := func(c Channel, sample []byte, v float32) {
		clear(sample)
		asYUV.store(p.field(c), sample, v)
	}
	for top := r.Min.Y; top < r.Max.Y; top += p.down {
		for left := r.Min.X; left < r.Max.X; left += p.across {
			cell := image.Rect(left, top, left+p.across, top+p.down).Intersect(r)
			count := cell.Dx() * cell.Dy()
			var sumU, sumV float32
			for i := range count {
				x, y := left+i%cell.Dx(), top+i/cell.Dx()
				t := asYUV.fromRGB(src[(y-r.Min.Y)*r.Dx()+x-r.Min.X])
				luma, _, _ := p.samples(im, x, y)
				put(Green, luma, t[Green])
				sumU += t[Blue]
				sumV += t[Red]
			}
			_, u, v := p.samples(im, left, top)
			put(Blue, u, sumU/float32(count))
			put(Red, v, sumV/float32(count))
		}
	}
}
