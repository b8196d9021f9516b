package lanes

// BC7Mode is the widths of the fields of a BC7 block, in bits.
type BC7Mode struct {
	// Header is the bits below the partition or the rotation, and Selector those above it.
	Header, HeaderBits, ChoiceBits uint32
	Selector, SelectorBits         uint32
	// Color and Alpha are for a channel of an endpoint. Parity is 1 if its code has one more, lowest bit,
	// and Parities is how many of those a subset stores.
	Color, Alpha, Parity, Parities uint32
	// Widths is for a rank of the colour, and of the lone channel in modes 4 and 5.
	Widths [2]uint32
	// Opaque is the bits to set in every endpoint.
	Opaque uint32
}

// BC7Blocks is fitted lines, and the blocks that they make.
type BC7Blocks struct {
	// Lines is one for each subset, or the colour and then the lone channel.
	Lines [3]Fit
	// Divisions is a [BC7Division] for each lane, a word at a time.
	Divisions [2]WideWords
	// Members has a bit for each texel of each subset.
	Members [3]WideWords

	// Bits is the blocks, lowest word first.
	Bits [4]WideWords
	// Cost is the sum over the lines.
	Cost WideFloats
}

// BC7Division is a partition or a rotation. For a rotation, the first word is just its number.
type BC7Division [2]uint32

// NewBC7Division takes its number, and the members and the anchor of each subset.
func NewBC7Division(number uint8, members [3]uint16, anchors [3]uint8) BC7Division {
	return BC7Division{
		uint32(number) | uint32(anchors[1])<<8 | uint32(anchors[2])<<12,
		uint32(members[1]) | uint32(members[2])<<16,
	}
}

func (p *BC7Blocks) number(l lane) uint32 { return p.Divisions[0][l] & 0xff }

func (p *BC7Blocks) anchor(subset int, l lane) uint32 {
	if subset == 0 {
		return 0
	}
	return p.Divisions[0][l] >> (4 + 4*subset) & 15
}

// bc7Divide finds the members of each subset.
//
//lanes:wide
func bc7Divide(p *BC7Blocks, l lane) {
	second, third := p.Divisions[1][l]&0xffff, p.Divisions[1][l]>>16
	p.Members[0][l], p.Members[1][l], p.Members[2][l] = 0xffff^second^third, second, third
}

// bitString is a block that is filled from its highest field down.
type bitString [4]uint32

// prepend puts a value of n bits, at most 32, below what has been written.
func (s bitString) prepend(v, n uint32) bitString {
	rest := 32 - n
	return bitString{s[0]<<n | v, s[1]<<n | s[0]>>rest, s[2]<<n | s[1]>>rest, s[3]<<n | s[2]>>rest}
}

func lowBits(n uint32) uint32 { return 1<<n - 1 }

// rankFields is a field for each of the first eight texels, and for each of the others.
type rankFields [2]uint32

// fieldsOf sets all bits in the fields of some texels.
func fieldsOf(members, width uint32) (fields rankFields) {
	gap := width - 1
	fours, twos := uint32(1)<<(gap<<2+4), uint32(1)<<(gap<<1+2) // the lowest bits of texels 4 and 2
	pairs := (twos + 1) * (fours + 1)
	for half := range 2 {
		// The bits move apart in fours, in twos, and singly.
		v := members >> (8 * half) & 0xff
		v = v&15 | v>>4<<(width<<2)
		v = (v | v<<(gap<<1)) & (pairs<<1 | pairs)
		v = (v | v<<gap) & (pairs<<width | pairs)
		fields[half] = v<<width - v
	}
	return fields
}

// topBit returns the highest bit of one texel's field.
func topBit(texel, width uint32) rankFields {
	bit := uint32(1) << ((texel&7+1)*width - 1)
	if texel&8 == 0 {
		return rankFields{bit, 0}
	}
	return rankFields{0, bit}
}

// withoutBit closes the gap that a clear bit leaves. For no bit, it changes nothing.
func withoutBit(v, bit uint32) uint32 { return v - (v&-bit)>>1 }

// anchored returns a line, turned round if its anchor's rank has the top bit, which is not stored.
func (f *Fit) anchored(members, top rankFields, l lane) (low, high uint32, ranks rankFields) {
	low, high = f.Low[l], f.High[l]
	ranks = rankFields{f.Ranks[0][l], f.Ranks[1][l]}
	if ranks[0]&top[0]|ranks[1]&top[1] == 0 {
		return low, high, ranks
	}
	return high, low, rankFields{ranks[0] ^ members[0], ranks[1] ^ members[1]}
}

// bc7PackWhole packs blocks of one subset.
//
//lanes:wide
func bc7PackWhole(m *BC7Mode, p *BC7Blocks, l lane) { p.packSubsets(m, 1, l) }

// bc7PackHalves packs blocks of two subsets.
//
//lanes:wide
func bc7PackHalves(m *BC7Mode, p *BC7Blocks, l lane) { p.packSubsets(m, 2, l) }

// bc7PackThirds packs blocks of three subsets.
//
//lanes:wide
func bc7PackThirds(m *BC7Mode, p *BC7Blocks, l lane) { p.packSubsets(m, 3, l) }

func (p *BC7Blocks) packSubsets(m *BC7Mode, subsets int, l lane) {
	width := m.Widths[0]
	var low, high [3]uint32
	var tops [3]rankFields
	var ranks rankFields
	for s := range subsets {
		members := rankFields{lowBits(width << 3), lowBits(width << 3)}
		if subsets > 1 {
			members = fieldsOf(p.Members[s][l], width)
		}
		tops[s] = topBit(p.anchor(s, l), width)
		from, to, own := p.Lines[s].anchored(members, tops[s], l)
		low[s], high[s] = from|m.Opaque, to|m.Opaque
		ranks = rankFields{ranks[0] | own[0], ranks[1] | own[1]}
	}
	firstBits := width<<3 - 1 // of the first eight indices
	for half := range 2 {
		a, b := tops[1][half], tops[2][half]
		ranks[half] = withoutBit(withoutBit(ranks[half], max(a, b)), min(a, b))
	}
	for s := range 2 {
		firstBits -= min(tops[s+1][0], 1)
	}
	block := bitString{ranks[1]}.prepend(withoutBit(ranks[0], tops[0][0]), firstBits)

	var parities, length uint32
	for s := range subsets {
		parities |= (low[s]&1 | high[s]&1<<1) & lowBits(m.Parities) << length
		length += m.Parities
	}
	block = block.prepend(parities, length)
	p.finish(m, m.prependEnds(block, low, high, subsets), subsets, l)
}

// bc7PackPlanes packs blocks in which a channel has a line to itself.
//
//lanes:wide
func bc7PackPlanes(m *BC7Mode, p *BC7Blocks, l lane) {
	var low, high [3]uint32
	var ranks [2]rankFields
	widths := m.Widths
	for plane := range 2 {
		all, top := lowBits(widths[plane]<<3), topBit(0, widths[plane])
		from, to, own := p.Lines[plane].anchored(rankFields{all, all}, top, l)
		low[0] |= from
		high[0] |= to
		ranks[plane] = rankFields{withoutBit(own[0], top[0]), own[1]}
	}
	if m.Selector != 0 { // the coarser ranks always come first
		ranks[0], ranks[1] = ranks[1], ranks[0]
		widths[0], widths[1] = widths[1], widths[0]
	}
	block := bitString{ranks[1][1]}.prepend(ranks[1][0], widths[1]<<3-1)
	block = block.prepend(ranks[0][1], widths[0]<<3).prepend(ranks[0][0], widths[0]<<3-1)
	p.finish(m, m.prependEnds(block, low, high, 1), 2, l)
}

// prependEnds writes the endpoints a channel at a time, without their parity bits.
func (m *BC7Mode) prependEnds(block bitString, low, high [3]uint32, subsets int) bitString {
	sizes := [4]uint32{m.Color, m.Color, m.Color, m.Alpha}
	for i := range 4 {
		c := 3 - i
		size, shift := sizes[c], m.Parity+uint32(8*c)
		var field, length uint32
		for s := range subsets {
			pair := low[s]>>shift&lowBits(size) | high[s]>>shift&lowBits(size)<<size
			field |= pair << length
			length += size << 1
		}
		block = block.prepend(field, length)
	}
	return block
}

// finish writes the header, and stores a block with its cost.
func (p *BC7Blocks) finish(m *BC7Mode, block bitString, lines int, l lane) {
	header := (m.Selector<<m.ChoiceBits|p.number(l))<<m.HeaderBits | m.Header
	block = block.prepend(header, m.SelectorBits+m.ChoiceBits+m.HeaderBits)
	var cost float32
	for i := range lines {
		cost += p.Lines[i].Cost[l]
	}
	for i := range 4 {
		p.Bits[i][l] = block[i]
	}
	p.Cost[l] = cost
}
