package pvr

import (
	"fmt"
	"slices"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// A header lists the channels of an uncompressed format. Equal ones of whole bytes are in the order of memory, and any
// others share a word and are listed from its highest bits down. The lists here always start at the lowest bits.

// channel is a letter, of which x is padding, and a width.
type channel struct {
	letter byte
	bits   int
}

func (c channel) String() string { return fmt.Sprintf("%s%d", printable(c.letter), c.bits) }

func printable(letter byte) string { return strings.Trim(fmt.Sprintf("%+q", letter), "'") }

const mostChannels = 4

func isArray(channels []channel) bool {
	return !slices.ContainsFunc(channels, func(c channel) bool { return c.bits != channels[0].bits || c.bits%8 != 0 })
}

// turned goes from the header's order to ours, and back.
func turned(channels []channel) []channel {
	channels = slices.Clone(channels)
	if !isArray(channels) {
		slices.Reverse(channels)
	}
	return channels
}

func (p pixelFormat) channels() (channels []channel) {
	for i := range mostChannels {
		if c := (channel{letter: byte(p >> (8 * i)), bits: int(byte(p >> (32 + 8*i)))}); c.bits > 0 {
			channels = append(channels, c)
		}
	}
	return turned(channels)
}

// pixelsOf returns 0 for channels that a header has no room for.
func pixelsOf(channels []channel) (p pixelFormat) {
	if len(channels) > mostChannels {
		return 0
	}
	for i, c := range turned(channels) {
		p |= pixelFormat(c.letter)<<(8*i) | pixelFormat(c.bits)<<(32+8*i)
	}
	return p
}

// channelsOf lists a format's fields and the gaps between them.
func channelsOf(f formats.Format) (channels []channel) {
	letters := "rgba"
	switch {
	case f.Luminance():
		letters = "lgba"
	case f == formats.S8Uint:
		letters = "s"
	case f.Class() == formats.Depth:
		letters = "ds"
	}
	at := 0
	for _, field := range f.Fields() {
		if field.Shift > at {
			channels = append(channels, channel{'x', field.Shift - at})
		}
		channels = append(channels, channel{letters[field.Channel], field.Bits})
		at = field.Shift + field.Bits
	}
	if size := 8 * f.Block().Bytes; at > 0 && at < size {
		channels = append(channels, channel{'x', size - at})
	}
	return channels
}

// shownChannels is channelsOf with each letter that of the place where a swizzle shows the channel.
func shownChannels(f formats.Format, swizzle texture.Swizzle) []channel {
	channels := channelsOf(f)
	if swizzle.Identity() {
		return channels
	}
	for i, c := range channels {
		switch at := strings.IndexByte(string(swizzle), c.letter); {
		case at < 0:
			channels[i].letter = 'x'
		case at == 0 && swizzle.Grey():
			channels[i].letter = 'l'
		default:
			channels[i].letter = "rgba"[at]
		}
	}
	return channels
}

// fromChannels prefers a named format, then bit masks, and then a format with the channels in another order.
func fromChannels(channels []channel, number formats.Number) (formats.Format, texture.Swizzle, error) {
	for i, c := range channels {
		if c.letter == 'i' { // intensity
			channels[i].letter = 'l'
		}
	}
	if f, ok := namedFormat(channels, number); ok {
		return f, "", nil
	}
	if f, ok := maskedFormat(channels, number); ok {
		return f, "", nil
	}
	if f, swizzle, ok := swizzledFormat(channels, number); ok {
		return f, swizzle, nil
	}
	return 0, "", fmt.Errorf("%w: the channels %v in this channel type", texture.ErrUnsupported, turned(channels))
}

func namedFormat(channels []channel, number formats.Number) (formats.Format, bool) {
	for _, f := range formats.All() {
		plain := f.Class() == formats.Plain || f.Class() == formats.Depth
		if plain && !f.SRGB() && !f.Typeless() && slices.Equal(channelsOf(f), channels) && readsAs(f, number) {
			return f, true
		}
	}
	return formats.Unknown, false
}

// readsAs reports whether all of a format's channels are of one kind, apart from any stencil.
func readsAs(f formats.Format, number formats.Number) bool {
	return !slices.ContainsFunc(f.Fields(), func(field formats.Field) bool {
		stencil := f.Class() == formats.Depth && field.Number == formats.UInt
		return field.Number != number && !stencil
	})
}

// colourOf returns the channel that a letter stands for.
func colourOf(letter byte) (formats.Channel, bool) {
	if letter == 'l' {
		return formats.Red, true
	}
	i := strings.IndexByte("rgba", letter)
	return formats.Channel(i), i >= 0
}

func maskedFormat(channels []channel, number formats.Number) (formats.Format, bool) {
	if number != formats.UNorm && number != formats.SNorm {
		return formats.Unknown, false
	}
	var m formats.Masks
	for _, c := range channels {
		to, known := colourOf(c.letter)
		switch {
		case c.letter == 'x':
		case !known || m.Channel[to] != 0 || m.Bits+c.bits > 32:
			return formats.Unknown, false
		default:
			m.Channel[to] = uint32(uint64(1)<<c.bits-1) << m.Bits
			m.Signed[to] = number == formats.SNorm
			m.Luminance = m.Luminance || c.letter == 'l'
		}
		m.Bits += c.bits
	}
	if m.Luminance && m.Channel[formats.Green]|m.Channel[formats.Blue] != 0 {
		return formats.Unknown, false
	}
	f, err := formats.FromMasks(m)
	return f, err == nil
}

func swizzledFormat(channels []channel, number formats.Number) (formats.Format, texture.Swizzle, bool) {
	swizzle := []byte("0001")
	inOrder := slices.Clone(channels)
	for i, c := range channels {
		inOrder[i].letter = "rgba"[i]
		to, known := colourOf(c.letter)
		switch {
		case c.letter == 'l':
			copy(swizzle, strings.Repeat("rgba"[i:i+1], 3))
		case known:
			swizzle[to] = "rgba"[i]
		case c.letter != 'x':
			return formats.Unknown, "", false
		}
	}
	f, ok := namedFormat(inOrder, number)
	return f, texture.Swizzle(swizzle), ok
}
