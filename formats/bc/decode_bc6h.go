package bc

import "github.com/x448/float16"

// DecodeBC6H decodes a 16-byte unsigned BC6H block. A reserved mode gives
// opaque black.
func DecodeBC6H(dst *Floats, block []byte) { decodeBC6H(dst, block, false) }

// DecodeBC6HSigned decodes a 16-byte signed BC6H block. A reserved mode gives
// opaque black. The lowest 16-bit endpoint decodes to minus infinity.
func DecodeBC6HSigned(dst *Floats, block []byte) { decodeBC6H(dst, block, true) }

func decodeBC6H(dst *Floats, block []byte, signed bool) {
	r := newBitReader(block)
	modeBits := uint8(5)
	if r.lo&2 == 0 {
		modeBits = 2
	}
	number, r := r.take(modeBits)
	mode := &bc6Modes[number]
	if mode.subsets == 0 {
		for i := range dst {
			dst[i] = [4]float32{3: 1}
		}
		return
	}

	var ends [slotCount]int32
	for _, f := range mode.fields {
		ends[f.slot] |= int32(r.lo&lowBits(f.width)) << (f.low & 31)
		r = r.skip(f.width)
	}
	mode.unquantize(ends[:6*mode.subsets], signed)

	var part partition
	width := uint8(4) // of an index
	if mode.subsets == 2 {
		part = twoSubsets[r.lo&31]
		r = r.skip(5)
		width = 3
	}
	indices := part.indices(r.lo, width)
	subsets := part.subsets
	for i := range dst {
		w := int32(weights[width][indices&lowBits(width)])
		pair := ends[subsets&1*6:][:6]
		for c := range 3 {
			dst[i][c] = bc6Float((pair[c]*(64-w)+pair[c+3]*w+32)>>6, signed)
		}
		dst[i][3] = 1
		indices >>= width & 7
		subsets >>= 2
	}
}

// unquantize turns stored endpoints and deltas into 16-bit endpoints.
func (m *bc6Mode) unquantize(ends []int32, signed bool) {
	bits := m.endpointBits
	base := [3]int32(ends)
	for i, v := range ends {
		if delta := m.deltaBits[i%3]; delta != 0 && i >= 3 {
			v = (base[i%3] + signExtend(v, delta)) & int32(lowBits(bits))
		}
		if signed {
			ends[i] = widenSigned(signExtend(v, bits), bits)
		} else {
			ends[i] = widenUnsigned(v, bits)
		}
	}
}

func signExtend(v int32, bits uint8) int32 { return v << (32 - bits) >> (32 - bits) }

// widenUnsigned takes a code to 16 bits: the middle of its step, but for the ends of the range.
func widenUnsigned(v int32, bits uint8) int32 {
	switch {
	case bits == 16 || v == 0:
		return v
	case v == 1<<bits-1:
		return 0xffff
	}
	return (v<<15 + 0x4000) >> (bits - 1)
}

// widenSigned is widenUnsigned for a sign and a magnitude.
func widenSigned(v int32, bits uint8) int32 {
	switch {
	case bits == 16 || v == 0:
		return v
	case v < 0:
		return -widenSigned(-v, bits)
	case v >= 1<<(bits-1)-1:
		return 0x7fff
	}
	return (v<<15 + 0x4000) >> (bits - 1)
}

// bc6Float scales an interpolated value to the bits of a half float, and reads those.
func bc6Float(v int32, signed bool) float32 {
	const signBit = 0x8000
	var bits int32
	if signed {
		bits = v * 31 / 32
		if bits < 0 {
			bits = signBit | -bits
		}
	} else {
		bits = v * 31 >> 6
	}
	return float16.Frombits(uint16(bits)).Float32()
}
