package ktx

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// The basic block of the Khronos Data Format Descriptor.

type descriptor struct {
	TotalSize, Kind uint32
	Version, Size   uint16
	Model           uint8
	Colour          colourSpace
	Flags           uint8
	Block           [4]uint8 // each less one
	PlaneBytes      [8]uint8
}

type colourSpace struct{ Primaries, Transfer uint8 }

type sample struct {
	Offset       uint16
	Bits         uint8 // less one
	Channel      uint8 // with the qualifiers
	Position     [4]uint8
	Lower, Upper uint32
}

const (
	descriptorSize, sampleSize = 28, 16

	modelPlain, modelBC1, modelETC2, modelASTC, modelETC1S, modelPVRTC, modelUASTC = 1, 128, 161, 162, 163, 164, 166

	primariesBT709                 = 1
	transferLinear, transferSRGB   = 1, 2
	flagPremultiplied              = 1
	channelStencil, channelDepth   = 13, 14
	channelAlpha                   = 15
	sampleLinear, sampleExponent   = 0x10, 0x20
	sampleSigned, sampleFloat      = 0x40, 0x80
	channelUASTCAlpha, channelETC2 = 3, 2
)

// Block formats: the colour model, and the channel of each equal part of a block.
var blockModels = map[formats.Format]struct {
	model    uint8
	channels []uint8
}{
	formats.BC1RGBUnorm: {modelBC1, []uint8{0}}, formats.BC1Unorm: {modelBC1, []uint8{1}},
	formats.BC2Unorm: {modelBC1 + 1, []uint8{channelAlpha, 0}}, formats.BC3Unorm: {modelBC1 + 2, []uint8{channelAlpha, 0}},
	formats.BC4Unorm: {modelBC1 + 3, []uint8{0}}, formats.BC4Snorm: {modelBC1 + 3, []uint8{0}},
	formats.BC5Unorm: {modelBC1 + 4, []uint8{0, 1}}, formats.BC5Snorm: {modelBC1 + 4, []uint8{0, 1}},
	formats.BC6HUfloat: {modelBC1 + 5, []uint8{0}}, formats.BC6HSfloat: {modelBC1 + 5, []uint8{0}}, formats.BC7Unorm: {modelBC1 + 6, []uint8{0}},
	formats.ETC2RGBUnorm: {modelETC2, []uint8{channelETC2}}, formats.ETC2RGBA1Unorm: {modelETC2, []uint8{channelETC2}},
	formats.ETC2RGBAUnorm: {modelETC2, []uint8{channelAlpha, channelETC2}},
	formats.EACR11Unorm:   {modelETC2, []uint8{0}}, formats.EACR11Snorm: {modelETC2, []uint8{0}},
	formats.EACRG11Unorm: {modelETC2, []uint8{0, 1}}, formats.EACRG11Snorm: {modelETC2, []uint8{0, 1}},
	formats.UASTCUnorm: {modelUASTC, []uint8{channelUASTCAlpha}},
}

// readDescriptor returns the block and its number of samples.
func readDescriptor(data []byte) (d descriptor, samples int, err error) {
	if _, err := binary.Decode(data, binary.LittleEndian, &d); err != nil {
		return d, 0, fmt.Errorf("%w: the format descriptor has only %d bytes", texture.ErrCorrupt, len(data))
	}
	return d, (min(int(d.Size)+4, len(data)) - descriptorSize) / sampleSize, nil
}

func defaultColourSpace(f formats.Format) colourSpace {
	switch {
	case f.SRGB():
		return colourSpace{primariesBT709, transferSRGB}
	case f.Class() == formats.Depth, f.Number() == formats.UInt, f.Number() == formats.SInt:
		return colourSpace{}
	}
	return colourSpace{primariesBT709, transferLinear}
}

func descriptorBytes(f formats.Format, colour colourSpace, premultiplied bool) []byte {
	k := f.Block()
	d := descriptor{Version: 2, Model: modelPlain, Colour: colour, Block: [4]uint8{uint8(k.Width - 1), uint8(k.Height - 1)}, PlaneBytes: [8]uint8{uint8(k.Bytes)}}
	if premultiplied {
		d.Flags = flagPremultiplied
	}
	var samples []sample
	if f.Class() == formats.Compressed {
		d.Model, samples = blockSamples(f)
	} else {
		samples = plainSamples(f)
	}
	for i := range samples {
		if samples[i].Channel&15 == channelAlpha && colour.Transfer > transferLinear {
			samples[i].Channel |= sampleLinear
		}
	}
	d.TotalSize = uint32(descriptorSize + sampleSize*len(samples))
	d.Size = uint16(d.TotalSize - 4)
	// Append fails only for a type without a fixed size.
	out, _ := binary.Append(nil, binary.LittleEndian, d)
	out, _ = binary.Append(out, binary.LittleEndian, samples)
	return out
}

func blockSamples(f formats.Format) (uint8, []sample) {
	row, listed := blockModels[f.WithSRGB(false)]
	if code := f.Vulkan().Value; !listed {
		if row.model, row.channels = modelASTC, []uint8{0}; f.Block().Bytes == 8 {
			row.model = modelPVRTC + uint8(code>>1&1)
		}
	}
	bits := 8 * f.Block().Bytes / len(row.channels)
	var samples []sample
	for i, channel := range row.channels {
		s := newSample(formats.Field{Number: f.Number(), Bits: 32}, f != formats.BC6HUfloat)
		s.Offset, s.Bits, s.Channel = uint16(i*bits), uint8(bits-1), s.Channel|channel
		if f.Number() == formats.SNorm {
			s.Lower = 1 << 31
		}
		samples = append(samples, s)
	}
	if f.WithSRGB(false) == formats.ETC2RGBA1Unorm { // colour and alpha share the block
		samples = append(samples, samples[0])
		samples[1].Channel = channelAlpha
	}
	return row.model, samples
}

func plainSamples(f formats.Format) (samples []sample) {
	if f == formats.R9G9B9E5 {
		for c := range uint8(3) {
			samples = append(samples, sample{Offset: 9 * uint16(c), Bits: 8, Channel: c, Upper: 8448},
				sample{Offset: 27, Bits: 4, Channel: c | sampleExponent, Lower: 15, Upper: 31})
		}
	}
	for _, field := range f.Fields() {
		s := newSample(field, field.Bits >= 16)
		switch {
		case f.Class() == formats.Depth && field.Number == formats.UInt:
			s.Channel |= channelStencil
		case f.Class() == formats.Depth:
			s.Channel |= channelDepth
		case field.Channel == formats.Alpha:
			s.Channel |= channelAlpha
		default:
			s.Channel |= uint8(field.Channel)
		}
		samples = append(samples, s)
	}
	return samples
}

// newSample sets a field's place, qualifiers, and the values that stand for its ends.
func newSample(field formats.Field, signedFloat bool) sample {
	s := sample{Offset: uint16(field.Shift), Bits: uint8(field.Bits - 1), Upper: math.MaxUint32 >> (32 - field.Bits)}
	switch field.Number {
	case formats.SNorm:
		s.Channel, s.Lower, s.Upper = sampleSigned, -(s.Upper >> 1), s.Upper>>1
	case formats.UInt:
		s.Upper = 1
	case formats.SInt:
		s.Channel, s.Lower, s.Upper = sampleSigned, math.MaxUint32, 1
	case formats.Float:
		if s.Channel, s.Upper = sampleFloat, math.Float32bits(1); signedFloat {
			s.Channel, s.Lower = sampleFloat|sampleSigned, math.Float32bits(-1)
		}
	case formats.UNorm:
	}
	return s
}
