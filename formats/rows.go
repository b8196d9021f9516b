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
	padding, typed bool
}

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
	w := plain(UNorm, parts...)
	w.class = Depth
	return w
}

func blocks(width, height, bytes int, n Number, channels [4]bool, c codec) row {
	w := row{block: Block{width, height, bytes}, class: Compressed, number: n, channels: channels, codec: c}
	if n == SNorm {
		w.traits |= traitSigned
	}
	return w
}

func typeless(view Format) row { return row{view: view, traits: traitTypeless} }
func srgbOf(twin Format) row   { return row{twin: twin, traits: traitSRGB} }

func (w row) with(t trait) row                       { w.traits |= t; return w }
func (w row) in(family Format) row                   { w.family = family; return w }
func (w row) named(name string) row                  { w.name = name; return w }
func (w row) inD3D9(name string, value uint32) row   { w.d3d9 = Code{name, value}; return w }
func (w row) inDXGI(name string, value uint32) row   { w.dxgi = Code{name, value}; return w }
func (w row) inVulkan(name string, value uint32) row { w.vulkan = Code{name, value}; return w }

func fourCC(code string) uint32 { return binary.LittleEndian.Uint32([]byte(code)) }

// link completes the rows that borrow another's layout, and names each row.
func link(rows [formatCount]row) [formatCount]row {
	for i := range rows {
		w := &rows[i]
		switch {
		case w.traits&traitTypeless != 0:
			w.borrow(&rows[w.view])
			w.family = Format(i)
		case w.traits&traitSRGB != 0:
			twin := &rows[w.twin]
			w.borrow(twin)
			twin.twin = Format(i)
			if w.dxgi.Name != "" {
				w.family = twin.family
			}
		}
		w.name = cmp.Or(w.name, w.dxgi.Name, w.d3d9.Name, strings.Replace(w.vulkan.Name, "_BLOCK", "", 1))
	}
	return rows
}

func (w *row) borrow(from *row) {
	w.block, w.class, w.number = from.block, from.class, from.number
	w.channels, w.fields, w.leastBlocks = from.channels, from.fields, from.leastBlocks
	if w.codec.decode8 == nil { // ASTC decodes differently under the sRGB label
		w.codec = from.codec
	}
	w.traits |= from.traits
}
