package formats

import (
	"cmp"
	"encoding/binary"
	"strings"
)

// The vocabulary that the table is written in.

// part is a field before its place is known.
type part struct {
	Field
	padding bool
	typed   bool // it has a Number of its own, not that of its format
}

// The parts of a texel, by their width: the four channels, unused bits, and stencil.

func r(bits int) part       { return part{Field: Field{Channel: Red, Bits: bits}} }
func g(bits int) part       { return part{Field: Field{Channel: Green, Bits: bits}} }
func b(bits int) part       { return part{Field: Field{Channel: Blue, Bits: bits}} }
func a(bits int) part       { return part{Field: Field{Channel: Alpha, Bits: bits}} }
func x(bits int) part       { return part{Field: Field{Bits: bits}, padding: true} }
func stencil(bits int) part { return g(bits).as(UInt) }

func (p part) as(n Number) part {
	p.Number, p.typed = n, true
	return p
}

var (
	red  = [4]bool{Red: true}
	rg   = [4]bool{Red: true, Green: true}
	rgb  = [4]bool{Red: true, Green: true, Blue: true}
	rgba = [4]bool{true, true, true, true}
)

// place lays parts end to end.
func place(n Number, parts []part) (fields []Field, bytes int) {
	shift := 0
	for _, p := range parts {
		if !p.typed {
			p.Number = n
		}
		p.Shift = shift
		shift += p.Bits
		if !p.padding {
			fields = append(fields, p.Field)
		}
	}
	return fields, shift / 8
}

func channelsOf(fields []Field) (channels [4]bool) {
	for _, f := range fields {
		channels[f.Channel] = true
	}
	return channels
}

// ofFields returns the row of a format whose texel is independent bit fields.
func ofFields(fields []Field, bytes int) row {
	first := fields[0]
	for _, f := range fields {
		if f.Channel < first.Channel {
			first = f
		}
	}
	return row{
		block: Block{1, 1, bytes}, number: first.Number,
		fields: fields, channels: channelsOf(fields), codec: fieldCodec(fields),
	}
}

func plain(n Number, parts ...part) row { return ofFields(place(n, parts)) }

func luminance(parts ...part) row { return plain(UNorm, parts...).with(traitLuminance) }

func depth(parts ...part) row {
	info := plain(UNorm, parts...)
	info.class = Depth
	return info
}

func blocks(width, height, bytes int, n Number, channels [4]bool, c codec) row {
	info := row{block: Block{width, height, bytes}, class: Compressed, number: n, channels: channels, codec: c}
	if n == SNorm {
		info.traits |= traitSigned
	}
	return info
}

// These two rows take their layout from another, in link.

func typeless(view Format) row { return row{view: view, traits: traitTypeless} }
func srgbOf(twin Format) row   { return row{twin: twin, traits: traitSRGB} }

func (info row) with(t trait) row {
	info.traits |= t
	return info
}

// in puts the format in a typeless family.
func (info row) in(family Format) row {
	info.family = family
	return info
}

func (info row) named(name string) row {
	info.name = name
	return info
}

func (info row) inD3D9(name string, value uint32) row {
	info.d3d9 = Code{name, value}
	return info
}

func (info row) inDXGI(name string, value uint32) row {
	info.dxgi = Code{name, value}
	return info
}

func (info row) inVulkan(name string, value uint32) row {
	info.vulkan = Code{name, value}
	return info
}

func fourCC(code string) uint32 { return binary.LittleEndian.Uint32([]byte(code)) }

// link completes the rows that borrow another's layout, and names each row.
func link(rows [formatCount]row) [formatCount]row {
	for i := range rows {
		info := &rows[i]
		switch {
		case info.traits&traitTypeless != 0:
			info.borrow(&rows[info.view])
			info.family = Format(i)
		case info.traits&traitSRGB != 0:
			twin := &rows[info.twin]
			info.borrow(twin)
			twin.twin = Format(i)
			if info.dxgi.Name != "" {
				info.family = twin.family
			}
		}
		vulkanName := strings.Replace(info.vulkan.Name, "_BLOCK", "", 1)
		info.name = cmp.Or(info.name, info.dxgi.Name, info.d3d9.Name, vulkanName)
	}
	return rows
}

func (info *row) borrow(from *row) {
	info.block, info.class, info.number = from.block, from.class, from.number
	info.channels, info.fields, info.leastBlocks = from.channels, from.fields, from.leastBlocks
	if info.codec.decode8 == nil { // ASTC decodes differently under the sRGB label
		info.codec = from.codec
	}
	info.traits |= from.traits
}
