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

func (f Field) most() uint32 { return uint32(uint64(1)<<f.Bits - 1) }

// load returns the field's bits from a texel.
func (f Field) load(texel []byte) uint32 {
	texel = texel[f.Shift/8:]
	var word uint32
	switch bit := f.Shift%8 + f.Bits; {
	case bit <= 8:
		word = uint32(texel[0])
	case bit <= 16:
		word = uint32(binary.LittleEndian.Uint16(texel))
	case bit <= 24:
		word = uint32(binary.LittleEndian.Uint16(texel)) | uint32(texel[2])<<16
	default:
		word = binary.LittleEndian.Uint32(texel)
	}
	return word >> (f.Shift % 8) & f.most()
}

// store replaces the field's bits in a texel.
func (f Field) store(texel []byte, bits uint32) {
	mask, word := f.most()<<(f.Shift%8), bits<<(f.Shift%8)
	for i := f.Shift / 8; mask != 0; i++ {
		texel[i] = texel[i]&^byte(mask) | byte(word&mask)
		mask, word = mask>>8, word>>8
	}
}

func (f Field) signed(bits uint32) int32 { return int32(bits<<(32-f.Bits)) >> (32 - f.Bits) }

func (f Field) value(bits uint32) float32 {
	switch f.Number {
	case UNorm:
		return float32(float64(bits) / float64(f.most()))
	case SNorm:
		return max(float32(float64(f.signed(bits))/float64(max(f.most()>>1, 1))), -1)
	case UInt:
		return float32(bits)
	case SInt:
		return float32(f.signed(bits))
	default:
		return floatValue(bits, f.Bits)
	}
}

func (f Field) bits(v float32) uint32 {
	most, half := float64(f.most()), float64(f.most()>>1)
	switch f.Number {
	case UNorm:
		return uint32(rounded(float64(v)*most, 0, most))
	case SNorm:
		return uint32(rounded(float64(v)*half, -half, half)) & f.most()
	case UInt:
		return uint32(rounded(float64(v), 0, most))
	case SInt:
		return uint32(rounded(float64(v), -half-1, half)) & f.most()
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

// stored returns the bytes of row y of r in an image of single-texel blocks.
func stored(w *row, im Image, r image.Rectangle, y int) []byte {
	return im.Data[y*im.Pitch+r.Min.X*w.block.Bytes:][:r.Dx()*w.block.Bytes]
}

func decodeFields(w *row, im Image, dst []RGBA, r image.Rectangle) {
	for y := r.Min.Y; y < r.Max.Y; y++ {
		out, in := dst[(y-r.Min.Y)*r.Dx():][:r.Dx()], stored(w, im, r, y)
		if w.channels != rgba {
			for i := range out {
				out[i] = RGBA{Alpha: 1}
			}
		}
		for _, f := range w.fields {
			f.unpack(out, in, w.block.Bytes)
		}
		if w.traits&traitLuminance != 0 {
			for i := range out {
				out[i][Green], out[i][Blue] = out[i][Red], out[i][Red]
			}
		}
	}
}

func (f Field) unpack(out []RGBA, in []byte, step int) {
	c, at := f.Channel&3, f.Shift/8
	switch {
	case f.isByte():
		for i := range out {
			out[i][c] = unit8[in[at+i*step]]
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

func encodeFields(w *row, im Image, src []RGBA, r image.Rectangle, _ Options) {
	var grey []RGBA
	for y := r.Min.Y; y < r.Max.Y; y++ {
		in, out := src[(y-r.Min.Y)*r.Dx():][:r.Dx()], stored(w, im, r, y)
		if w.traits&traitLuminance != 0 {
			grey = append(grey[:0], in...)
			for i := range grey {
				grey[i][Red] = shade.Luma(grey[i])
			}
			in = grey
		}
		pad(w, out)
		for _, f := range w.fields {
			f.pack(out, in, w.block.Bytes)
		}
	}
}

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

// pad sets a row's unused bits: to ones beside colour, so that a reader that
// takes them for alpha sees an opaque picture, and otherwise to zeros.
func pad(w *row, out []byte) {
	used := 0
	for _, f := range w.fields {
		used += f.Bits
	}
	switch {
	case used == 8*w.block.Bytes:
	case w.channels == rgb:
		for i := range out {
			out[i] = 0xff
		}
	default:
		clear(out)
	}
}

func asBytes(texels []RGBA8) []byte { return unsafe.Slice(&texels[0][0], 4*len(texels)) }

// moveRGBA is the short way between RGBA and the two usual orders of four bytes, in either direction.
func (w *row) moveRGBA(dst, src []byte) bool {
	if w.channels != rgba || w.fields[Green].Channel != Green || w.fields[Alpha].Channel != Alpha {
		return false
	}
	if w.fields[Red].Channel == Red {
		copy(dst, src)
		return true
	}
	for i := 0; i+4 <= len(src); i += 4 {
		v := binary.LittleEndian.Uint32(src[i:])
		binary.LittleEndian.PutUint32(dst[i:], v&0xff00ff00|bits.RotateLeft32(v&0x00ff00ff, 16))
	}
	return true
}

func decodeBytes(w *row, im Image, dst []RGBA8, r image.Rectangle) {
	step := w.block.Bytes
	for y := r.Min.Y; y < r.Max.Y; y++ {
		out, in := dst[(y-r.Min.Y)*r.Dx():][:r.Dx()], stored(w, im, r, y)
		if w.moveRGBA(asBytes(out), in) {
			continue
		}
		if w.channels != rgba {
			for i := range out {
				out[i] = RGBA8{Alpha: 255}
			}
		}
		for _, f := range w.fields {
			c, at := f.Channel&3, f.Shift/8
			for i := range out {
				out[i][c] = in[at+i*step]
			}
		}
		if w.traits&traitLuminance != 0 {
			for i := range out {
				out[i][Green], out[i][Blue] = out[i][Red], out[i][Red]
			}
		}
	}
}

func encodeBytes(w *row, im Image, src []RGBA8, r image.Rectangle, _ Options) {
	step := w.block.Bytes
	for y := r.Min.Y; y < r.Max.Y; y++ {
		in, out := src[(y-r.Min.Y)*r.Dx():][:r.Dx()], stored(w, im, r, y)
		if w.moveRGBA(out, asBytes(in)) {
			continue
		}
		pad(w, out)
		for _, f := range w.fields {
			c, at := f.Channel&3, f.Shift/8
			if c == Red && w.traits&traitLuminance != 0 {
				for i, t := range in {
					out[at+i*step] = toByte(shade.Luma(RGBA{unit8[t[0]], unit8[t[1]], unit8[t[2]]}))
				}
				continue
			}
			for i := range in {
				out[at+i*step] = in[i][c]
			}
		}
	}
}
