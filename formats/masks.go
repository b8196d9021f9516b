package formats

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
)

// Masks describes a texel of up to 32 bits by a bit mask per channel, as DDS and BMP files do.
type Masks struct {
	Bits      int       // 8, 16, 24 or 32
	Channel   [4]uint32 // 0 for an absent channel
	Signed    [4]bool
	Luminance bool
}

// A format made from masks carries them in its own value: per channel 5 bits of
// shift, 6 of width and a sign, then the texel's size and the luminance flag.
const (
	maskedBit       Format = 1 << 63
	maskedLuminance Format = 1 << 52
	maskedBytesAt          = 48
	maskedFieldBits        = 12
	maskedWidthAt          = 5 // in a channel's field
	maskedSignAt           = 11
)

// FromMasks returns the table's format with those masks, or else a format of
// its own that works like any other but has no name in any API.
func FromMasks(m Masks) (Format, error) {
	if err := m.check(); err != nil {
		return Unknown, err
	}
	f := maskedBit | Format(m.Bits/8)<<maskedBytesAt
	for c, mask := range m.Channel {
		if mask == 0 {
			m.Signed[c] = false
			continue
		}
		field := bits.TrailingZeros32(mask) | bits.OnesCount32(mask)<<maskedWidthAt
		if m.Signed[c] {
			field |= 1 << maskedSignAt
		}
		f |= Format(field) << (maskedFieldBits * c)
	}
	if m.Luminance {
		f |= maskedLuminance
	}
	for _, known := range All() {
		if other, ok := known.Masks(); ok && other == m && !known.SRGB() && !known.Typeless() {
			return known, nil
		}
	}
	return f, nil
}

func (m Masks) check() error {
	if m.Bits < 8 || m.Bits > 32 || m.Bits%8 != 0 {
		return fmt.Errorf("formats: %d bits a texel, but bit masks need 8, 16, 24 or 32", m.Bits)
	}
	var used uint32
	for _, mask := range m.Channel {
		run := mask >> (bits.TrailingZeros32(mask) % 32)
		switch {
		case run&(run+1) != 0:
			return fmt.Errorf("formats: bit mask %#x has a gap", mask)
		case bits.Len32(mask) > m.Bits:
			return fmt.Errorf("formats: bit mask %#x does not fit %d bits", mask, m.Bits)
		case mask&used != 0:
			return fmt.Errorf("formats: bit mask %#x overlaps another", mask)
		}
		used |= mask
	}
	if used == 0 {
		return fmt.Errorf("formats: every bit mask of a %d-bit texel is 0", m.Bits)
	}
	return nil
}

// Masks returns the format's bit masks, if it is normalised colour of at most 32 bits.
func (f Format) Masks() (Masks, bool) {
	info := f.row()
	if info.class != Plain || info.fields == nil || info.block.Bytes > 4 {
		return Masks{}, false
	}
	m := Masks{Bits: 8 * info.block.Bytes, Luminance: f.Luminance()}
	for _, field := range info.fields {
		if field.Number != UNorm && field.Number != SNorm {
			return Masks{}, false
		}
		m.Channel[field.Channel] = field.maxCode() << field.Shift
		m.Signed[field.Channel] = field.Number == SNorm
	}
	return m, true
}

// maskedRow builds the row of a format that FromMasks made.
func maskedRow(f Format) *row {
	bytes := int(f >> maskedBytesAt & 7)
	var fields []Field
	for c := range Alpha + 1 {
		packed := int(f >> (maskedFieldBits * c) & (1<<maskedFieldBits - 1))
		field := Field{Channel: c, Shift: packed & 31, Bits: packed >> maskedWidthAt & 63}
		if packed>>maskedSignAt != 0 {
			field.Number = SNorm
		}
		if field.Shift+field.Bits > min(8*bytes, 32) {
			return &table[Unknown]
		}
		if field.Bits > 0 {
			fields = append(fields, field)
		}
	}
	if fields == nil {
		return &table[Unknown]
	}
	slices.SortFunc(fields, func(p, q Field) int { return p.Shift - q.Shift })
	info := ofFields(fields, bytes)
	if f&maskedLuminance != 0 {
		info.traits |= traitLuminance
	}
	info.name = maskedName(&info)
	return &info
}

// maskedName names fields from the highest bit down, as Direct3D 9 does, after a
// prefix that keeps the name from reading as a DXGI one.
func maskedName(info *row) string {
	var name strings.Builder
	name.WriteString("MASKS_")
	top := 8 * info.block.Bytes
	for _, f := range slices.Backward(info.fields) {
		if gap := top - f.Shift - f.Bits; gap > 0 {
			fmt.Fprintf(&name, "X%d", gap)
		}
		letters := "RGBA"
		if f.Number == SNorm {
			letters = "UVWQ"
		} else if info.traits&traitLuminance != 0 {
			letters = "LGBA"
		}
		fmt.Fprintf(&name, "%c%d", letters[f.Channel], f.Bits)
		top = f.Shift
	}
	if top > 0 {
		fmt.Fprintf(&name, "X%d", top)
	}
	return name.String()
}
