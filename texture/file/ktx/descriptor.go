package ktx

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// descriptor is the basic block of the Khronos Data Format Descriptor, in which KTX2 spells a format out: a colour
// model, and then a sample for each run of bits. We read it for what VkFormat cannot say, and write it in full.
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
	descriptorSize  = 28
	sampleSize      = 16
	sampleChannelAt = 3
	totalSizeField  = 4 // which the block's own size leaves out

	primariesBT709    = 1
	transferLinear    = 1
	transferSRGB      = 2
	flagPremultiplied = 1
)

// The colour models.
const (
	modelPlain  = 1
	modelBC1    = 128
	modelBC2    = 129
	modelBC3    = 130
	modelBC4    = 131
	modelBC5    = 132
	modelBC6H   = 133
	modelBC7    = 134
	modelETC2   = 161
	modelASTC   = 162
	modelETC1S  = 163
	modelPVRTC  = 164
	modelPVRTC2 = 165
	modelUASTC  = 166
)

// A sample's channel, and the qualifiers that share its byte.
const (
	channelETC2     = 2
	channelETC1SRed = 3 // and green is the next
	channelStencil  = 13
	channelDepth    = 14
	channelAlpha    = 15
	channelMask     = 0x0f

	sampleLinear   = 0x10
	sampleExponent = 0x20
	sampleSigned   = 0x40
	sampleFloat    = 0x80
)

// Block formats: the colour model, and the channel of each equal part of a block.
var blockModels = map[formats.Format]struct {
	model    uint8
	channels []uint8
}{
	formats.BC1RGBUnorm:    {modelBC1, []uint8{0}},
	formats.BC1Unorm:       {modelBC1, []uint8{1}},
	formats.BC2Unorm:       {modelBC2, []uint8{channelAlpha, 0}},
	formats.BC3Unorm:       {modelBC3, []uint8{channelAlpha, 0}},
	formats.BC4Unorm:       {modelBC4, []uint8{0}},
	formats.BC4Snorm:       {modelBC4, []uint8{0}},
	formats.BC5Unorm:       {modelBC5, []uint8{0, 1}},
	formats.BC5Snorm:       {modelBC5, []uint8{0, 1}},
	formats.BC6HUfloat:     {modelBC6H, []uint8{0}},
	formats.BC6HSfloat:     {modelBC6H, []uint8{0}},
	formats.BC7Unorm:       {modelBC7, []uint8{0}},
	formats.ETC2RGBUnorm:   {modelETC2, []uint8{channelETC2}},
	formats.ETC2RGBA1Unorm: {modelETC2, []uint8{channelETC2}},
	formats.ETC2RGBAUnorm:  {modelETC2, []uint8{channelAlpha, channelETC2}},
	formats.EACR11Unorm:    {modelETC2, []uint8{0}},
	formats.EACR11Snorm:    {modelETC2, []uint8{0}},
	formats.EACRG11Unorm:   {modelETC2, []uint8{0, 1}},
	formats.EACRG11Snorm:   {modelETC2, []uint8{0, 1}},
	formats.UASTCUnorm:     {modelUASTC, []uint8{channelUASTCAlpha}},

	formats.ETC1SUnorm:      {modelETC1S, []uint8{0}},
	formats.ETC1SAlphaUnorm: {modelETC1S, []uint8{0, channelAlpha}},
}

// readDescriptor returns the block and its number of samples.
func readDescriptor(data []byte) (d descriptor, samples int, err error) {
	if _, err := binary.Decode(data, binary.LittleEndian, &d); err != nil {
		return d, 0, fmt.Errorf("%w: the format descriptor has only %d bytes", texture.ErrCorrupt, len(data))
	}
	return d, (min(int(d.Size)+totalSizeField, len(data)) - descriptorSize) / sampleSize, nil
}

func defaultColourSpace(f formats.Format) colourSpace {
	switch {
	case f.SRGB():
		return colourSpace{primariesBT709, transferSRGB}
	case f.Class() == formats.Depth, f.Number() == formats.UInt, f.Number() == formats.SInt:
		return colourSpace{}
	case f.Compression() == formats.Universal: // glTF takes linear texels as data, which has no primaries
		return colourSpace{Transfer: transferLinear}
	}
	return colourSpace{primariesBT709, transferLinear}
}

func descriptorBytes(t *texture.Texture) []byte {
	f, colour := t.Desc().Format, colourSpaceOf(t)
	block := f.Block()
	d := descriptor{
		Version:    2,
		Model:      modelPlain,
		Colour:     colour,
		Block:      [4]uint8{uint8(block.Width - 1), uint8(block.Height - 1)},
		PlaneBytes: [8]uint8{uint8(block.Bytes)},
	}
	if t.Premultiplied() {
		d.Flags = flagPremultiplied
	}
	var samples []sample
	if f.Class() == formats.Compressed {
		d.Model, samples = blockSamples(f)
	} else {
		samples = plainSamples(f)
	}
	if d.Model == modelUASTC {
		samples[0].Channel = uastcChannel(t)
	}
	for i := range samples {
		if samples[i].Channel&channelMask == channelAlpha && colour.Transfer > transferLinear {
			samples[i].Channel |= sampleLinear
		}
	}
	if d.Model == modelETC1S {
		d.describeSlices(samples, t)
	}
	d.TotalSize = uint32(descriptorSize + sampleSize*len(samples))
	d.Size = uint16(d.TotalSize - totalSizeField)
	// Append fails only for a type without a fixed size.
	out, _ := binary.Append(nil, binary.LittleEndian, d)
	out, _ = binary.Append(out, binary.LittleEndian, samples)
	return out
}

// describeSlices makes each slice of ETC1S a plane, with a bare channel as Basis Universal writes it. What the
// texture's file called red, or red and green, stays so.
func (d *descriptor) describeSlices(samples []sample, t *texture.Texture) {
	const sliceBytes = 8
	from, ok := t.Meta.Origin.(*origin)
	sameFormat := ok && from.desc.Format == t.Desc().Format
	wasRed := sameFormat && from.channel == channelETC1SRed
	for i := range samples {
		d.PlaneBytes[i] = sliceBytes
		samples[i].Channel &= channelMask
		if wasRed {
			samples[i].Channel = channelETC1SRed + uint8(i)
		}
	}
}

// blockModel returns the colour model of a block format, and the channel of each equal part of a block.
func blockModel(f formats.Format) (model uint8, channels []uint8) {
	if row, listed := blockModels[f.WithSRGB(false)]; listed {
		return row.model, row.channels
	}
	const pvrtcBytes, pvrtc2Bit = 8, 2 // Vulkan numbers PVRTC 1 and 2 in alternate pairs
	switch {
	case f.Block().Bytes != pvrtcBytes:
		model = modelASTC
	case f.Vulkan().Value&pvrtc2Bit != 0:
		model = modelPVRTC2
	default:
		model = modelPVRTC
	}
	return model, []uint8{0}
}

func blockSamples(f formats.Format) (uint8, []sample) {
	model, channels := blockModel(f)
	bits := 8 * f.Block().Bytes / len(channels)
	var samples []sample
	for i, channel := range channels {
		s := newSample(formats.Field{Number: f.Number(), Bits: 32}, f != formats.BC6HUfloat)
		s.Offset = uint16(i * bits)
		s.Bits = uint8(bits - 1)
		s.Channel |= channel
		if f.Number() == formats.SNorm {
			s.Lower = 1 << 31
		}
		samples = append(samples, s)
	}
	if f.WithSRGB(false) == formats.ETC2RGBA1Unorm { // colour and alpha share the block
		samples = append(samples, samples[0])
		samples[1].Channel = channelAlpha
	}
	return model, samples
}

func plainSamples(f formats.Format) (samples []sample) {
	if f == formats.R9G9B9E5 {
		for c := range uint8(3) {
			// The numbers are those of the specification's own table for this format.
			mantissa := sample{Offset: 9 * uint16(c), Bits: 8, Channel: c, Upper: 8448}
			exponent := sample{Offset: 27, Bits: 4, Channel: c | sampleExponent, Lower: 15, Upper: 31}
			samples = append(samples, mantissa, exponent)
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
		s.Channel = sampleSigned
		s.Upper >>= 1
		s.Lower = -s.Upper
	case formats.UInt:
		s.Upper = 1
	case formats.SInt:
		s.Channel = sampleSigned
		s.Lower = math.MaxUint32 // -1
		s.Upper = 1
	case formats.Float:
		s.Channel = sampleFloat
		s.Upper = math.Float32bits(1)
		if signedFloat {
			s.Channel |= sampleSigned
			s.Lower = math.Float32bits(-1)
		}
	case formats.UNorm:
	}
	return s
}
