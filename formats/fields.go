package formats

import (
	"encoding/binary"
	"image"
	"math"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/texelier/texelier/internal/shade"
)

// The codec of every format whose texel is independent bit fields.

func fieldCodec(fields []Field) codec {
	c := codec{decode: decodeFields, encode: encodeFields}
	if !slices.ContainsFunc(fields, func(f Field) bool { return !f.isByte() }) {
		c.decode8, c.encode8 = decodeBytes, encodeBytes
	}
	return c
}

func (f Field) isByte() bool { return f.Number == UNorm && f.Bits == 8 && f.Shift%8 == 0 }

// maxCode returns the field's bits, all set.
func (f Field) maxCode() uint32 { return uint32(uint64(1)<<f.Bits - 1) }

// load returns the field's bits from a texel.
func (f Field) load(texel []byte) uint32 {
	texel = texel[f.Shift/8:]
	var word uint32
	switch end := f.Shift%8 + f.Bits; {
	case end <= 8:
		word = uint32(texel[0])
	case end <= 16:
		word = uint32(binary.LittleEndian.Uint16(texel))
	case end <= 24:
		word = uint32(binary.LittleEndian.Uint16(texel)) | uint32(texel[2])<<16
	default:
		word = binary.LittleEndian.Uint32(texel)
	}
	return word >> (f.Shift % 8) & f.maxCode()
}

// store replaces the field's bits in a texel.
func (f Field) store(texel []byte, bits uint32) {
	mask, word := f.maxCode()<<(f.Shift%8), bits<<(f.Shift%8)
	for i := f.Shift / 8; mask != 0; i++ {
		texel[i] = texel[i]&^byte(mask) | byte(word&mask)
		mask, word = mask>>8, word>>8
	}
}

func (f Field) signed(bits uint32) int32 { return int32(bits<<(32-f.Bits)) >> (32 - f.Bits) }

// value returns what the field's bits stand for.
func (f Field) value(bits uint32) float32 {
	switch f.Number {
	case UNorm:
		return float32(float64(bits) / float64(f.maxCode()))
	case SNorm:
		return max(float32(float64(f.signed(bits))/float64(max(f.maxCode()>>1, 1))), -1)
	case UInt:
		return float32(bits)
	case SInt:
		return float32(f.signed(bits))
	default:
		return floatValue(bits, f.Bits)
	}
}

// bits is the inverse of value: it rounds to nearest, and clamps.
func (f Field) bits(v float32) uint32 {
	most, half := float64(f.maxCode()), float64(f.maxCode()>>1)
	switch f.Number {
	case UNorm:
		return uint32(rounded(float64(v)*most, 0, most))
	case SNorm:
		return uint32(rounded(float64(v)*half, -half, half)) & f.maxCode()
	case UInt:
		return uint32(rounded(float64(v), 0, most))
	case SInt:
		return uint32(rounded(float64(v), -half-1, half)) & f.maxCode()
	default:
		return floatBits(v, f.Bits)
	}
}

// rounded clamps v and rounds it to nearest; NaN is 0.
func rounded(v, low, high float64) int64 {
	switch {
	case v >= high:
		return int64(high)
	case v > 0:
		return int64(float64(v) + 0.5)
	case v <= low:
		return int64(low)
	case v < 0:
		return int64(float64(v) - 0.5)
	}
	return 0
}

// storedRow returns the bytes of row y of r in an image of single-texel blocks.
func storedRow(info *row, im Image, r image.Rectangle, y int) []byte {
	return im.Data[y*im.Pitch+r.Min.X*info.block.Bytes:][:r.Dx()*info.block.Bytes]
}

// holdsRGBA8 reports whether stored texels are RGBA8 as they are.
func (info *row) holdsRGBA8() bool { return info.hasUsualBytes() && info.fields[Red].Channel == Red }

// hasUsualBytes reports four bytes in the order RGBA or BGRA.
func (info *row) hasUsualBytes() bool {
	return info.channels == rgba && !slices.ContainsFunc(info.fields, func(f Field) bool { return !f.isByte() }) &&
		info.fields[Green].Channel == Green && info.fields[Alpha].Channel == Alpha
}

func decodeFields(info *row, im Image, dst []RGBA, r image.Rectangle) {
	for y := r.Min.Y; y < r.Max.Y; y++ {
		out := dst[(y-r.Min.Y)*r.Dx():][:r.Dx()]
		in := storedRow(info, im, r, y)
		if info.holdsRGBA8() {
			Widen(out, unsafe.Slice((*RGBA8)(in), len(out)))
			continue
		}
		if info.channels != rgba {
			for i := range out {
				out[i] = RGBA{Alpha: 1}
			}
		}
		for _, f := range info.fields {
			f.unpack(out, in, info.block.Bytes)
		}
		if info.traits&traitLuminance != 0 {
			for i := range out {
				out[i][Green], out[i][Blue] = out[i][Red], out[i][Red]
			}
		}
	}
}

// unpack decodes this field of a row of texels, which lie step bytes apart.
func (f Field) unpack(out []RGBA, in []byte, step int) {
	c, at := f.Channel&3, f.Shift/8
	switch {
	case f.isByte():
		for i := range out {
			out[i][c] = byteValues[in[at+i*step]]
		}
	case f.Number == UNorm && f.Bits == 16 && f.Shift%8 == 0:
		for i := range out {
			out[i][c] = float32(binary.LittleEndian.Uint16(in[at+i*step:])) / math.MaxUint16
		}
	case f.Number == Float && f.Bits == 32:
		for i := range out {
			out[i][c] = math.Float32frombits(binary.LittleEndian.Uint32(in[at+i*step:]))
		}
	default:
		for i := range out {
			out[i][c] = f.value(f.load(in[i*step:]))
		}
	}
}

func encodeFields(info *row, im Image, src []RGBA, r image.Rectangle, _ Options) {
	var grey []RGBA
	for y := r.Min.Y; y < r.Max.Y; y++ {
		in := src[(y-r.Min.Y)*r.Dx():][:r.Dx()]
		out := storedRow(info, im, r, y)
		if info.traits&traitLuminance != 0 {
			grey = append(grey[:0], in...)
			for i := range grey {
				grey[i][Red] = shade.Luma(grey[i])
			}
			in = grey
		}
		fillPadding(info, out)
		for _, f := range info.fields {
			f.pack(out, in, info.block.Bytes)
		}
	}
}

// pack is the inverse of unpack.
func (f Field) pack(out []byte, in []RGBA, step int) {
	c, at := f.Channel&3, f.Shift/8
	switch {
	case f.isByte():
		for i := range in {
			out[at+i*step] = toByte(in[i][c])
		}
	case f.Bits == 16 && f.Shift%8 == 0:
		for i := range in {
			binary.LittleEndian.PutUint16(out[at+i*step:], uint16(f.bits(in[i][c])))
		}
	case f.Bits == 32:
		for i := range in {
			binary.LittleEndian.PutUint32(out[at+i*step:], f.bits(in[i][c]))
		}
	default:
		for i := range in {
			f.store(out[i*step:], f.bits(in[i][c]))
		}
	}
}

// fillPadding sets a row's unused bits: to ones beside colour, so that a reader that
// takes them for alpha sees an opaque picture, and otherwise to zeros.
func fillPadding(info *row, out []byte) {
	used := 0
	for _, f := range info.fields {
		used += f.Bits
	}
	switch {
	case used == 8*info.block.Bytes: // there are none
	case info.channels == rgb:
		for i := range out {
			out[i] = 0xff
		}
	default:
		clear(out)
	}
}

func asBytes(texels []RGBA8) []byte { return unsafe.Slice(&texels[0][0], 4*len(texels)) }

// moveRGBA is the short way between RGBA and the two usual orders of four bytes, in either direction.
// It reports false, and does nothing, for any other format.
func (info *row) moveRGBA(dst, src []byte) bool {
	if !info.hasUsualBytes() {
		return false
	}
	if info.fields[Red].Channel == Red {
		copy(dst, src)
	} else {
		swapRedAndBlue(dst, src)
	}
	return true
}

func swapRedAndBlue(dst, src []byte) {
	for i := 0; i+4 <= len(src); i += 4 {
		v := binary.LittleEndian.Uint32(src[i:])
		const greenAndAlpha, redAndBlue = 0xff00ff00, 0x00ff00ff
		binary.LittleEndian.PutUint32(dst[i:], v&greenAndAlpha|bits.RotateLeft32(v&redAndBlue, 16))
	}
}

func spreadGrey(dst []RGBA8, src []byte) {
	for i, grey := range src {
		binary.LittleEndian.PutUint32(dst[i][:], uint32(grey)*0x010101|0xff<<24)
	}
}

func decodeBytes(info *row, im Image, dst []RGBA8, r image.Rectangle) {
	step := info.block.Bytes
	for y := r.Min.Y; y < r.Max.Y; y++ {
		out := dst[(y-r.Min.Y)*r.Dx():][:r.Dx()]
		in := storedRow(info, im, r, y)
		if info.moveRGBA(asBytes(out), in) {
			continue
		}
		if info.traits&traitLuminance != 0 && step == 1 {
			spreadGrey(out, in)
			continue
		}
		if info.channels != rgba {
			for i := range out {
				out[i] = RGBA8{Alpha: 255}
			}
		}
		for _, f := range info.fields {
			c, at := f.Channel&3, f.Shift/8
			for i := range out {
				out[i][c] = in[at+i*step]
			}
		}
		if info.traits&traitLuminance != 0 {
			for i := range out {
				out[i][Green], out[i][Blue] = out[i][Red], out[i][Red]
			}
		}
	}
}

func encodeBytes(info *row, im Image, src []RGBA8, r image.Rectangle, _ Options) {
	step := info.block.Bytes
	for y := r.Min.Y; y < r.Max.Y; y++ {
		in := src[(y-r.Min.Y)*r.Dx():][:r.Dx()]
		out := storedRow(info, im, r, y)
		if info.moveRGBA(out, asBytes(in)) {
			continue
		}
		fillPadding(info, out)
		for _, f := range info.fields {
			c, at := f.Channel&3, f.Shift/8
			if c == Red && info.traits&traitLuminance != 0 {
				for i, t := range in {
					out[at+i*step] = toByte(shade.Luma(RGBA{byteValues[t[0]], byteValues[t[1]], byteValues[t[2]]}))
				}
				continue
			}
			for i := range in {
				out[at+i*step] = in[i][c]
			}
		}
	}
}
