package astc

import (
	"encoding/binary"
	"math/bits"
)

// uastcEveryByte repeats a byte through a word, when multiplied by it.
const uastcEveryByte = 0x0101010101010101

// uastcPattern says which texels lie on each line of a block, be that a subset or a plane.
type uastcPattern struct {
	members [mostPartitions - 1]uint16
	masks   [mostPartitions - 1][2]uint64 // the members' bytes in each half of the block
	subsets uint32                        // two bits for each texel
	gaps    [2]uint64                     // the bits that each half's weights are stored without
}

func (m *uastcMode) newPattern(seed int) (p uastcPattern) {
	var subsets [16]uint8
	assignSubsets(subsets[:], seed, m.partitions, 4)
	for i, subset := range subsets {
		p.subsets |= uint32(subset) << (2 * i)
		for plane := range m.planes {
			line := int(subset) + plane
			if p.members[line] == 0 {
				p.gaps[i/8] |= 1 << ((i%8*m.planes+plane+1)*m.weightBits - 1)
			}
			p.members[line] |= 1 << i
			p.masks[line][i/8] |= 255 << (i % 8 * 8)
		}
	}
	return p
}

// orient turns round each line whose first weight has its top bit set, since that bit is not stored.
func (f *uastcFit) orient() {
	v := f.variant
	if v == nil {
		return
	}
	p := &v.patterns[f.choice]
	for line := range v.lines {
		plane := line * (v.planes - 1)
		shares := &f.shares[plane]
		anchor := bits.TrailingZeros16(p.members[line])
		if uint8(shares[anchor>>3&1]>>(anchor&7*8)) < 32 {
			continue
		}
		for half, mask := range p.masks[line] {
			shares[half] = shares[half]&^mask | (64*uastcEveryByte-shares[half])&mask
		}
		subset, channels := line-plane, uint32(255)<<(8*f.lone())
		if plane == 0 {
			channels = ^channels
		}
		difference := (f.low[subset] ^ f.high[subset]) & channels
		f.low[subset] ^= difference
		f.high[subset] ^= difference
	}
}

// uastcEndCoding is how a mode stores endpoints: all the digits of their values, and then all the plain bits.
type uastcEndCoding struct {
	digits, plain        [256]uint8         // of the value that decodes to a byte
	places               [mostValues]uint64 // what each value's digit counts for
	plainBits, digitBits int                // of each value, and of all
	shifts               []uint8            // to the stored channels
}

func (m *uastcMode) newEndCoding() (c uastcEndCoding) {
	a := alphabetOf(m.levels)
	base, count := alphabets[a].base, 2*m.channels*m.partitions
	c.plainBits = alphabets[a].bits
	c.digitBits = a.size(count) - count*c.plainBits
	for code, value := range endValues[a][:m.levels] {
		c.digits[value], c.plain[value] = uint8(code>>c.plainBits), uint8(code&(1<<c.plainBits-1))
	}
	group := len(codePieces[base])
	for i := range count {
		c.places[i] = 1 << (a.size(i) - i*c.plainBits)
		if i%group != 0 {
			c.places[i] = c.places[i-1] * uint64(base)
		}
	}
	c.shifts = []uint8{0, 8, 16, 24}[:m.channels]
	if m.channels == 2 {
		c.shifts[1] = 24
	}
	return c
}

// uastcWriter fills a block from its lowest bit up.
type uastcWriter struct {
	bits128
	at uint
}

func (w *uastcWriter) put(v uint64, width int) {
	// A shift by 64 or more gives 0, and so does one by a count that has wrapped.
	w.low |= v << w.at
	w.high |= v>>(64-w.at) | v<<(w.at-64)
	w.at += uint(width)
}

func (e *uastcEncoder) packChunk(dst []byte) {
	var block bits128
	for b := range e.src {
		switch f := &e.fits[b]; {
		case f.variant != nil:
			block = f.pack()
		case b == 0 || e.src[b] != e.src[b-1]:
			block = uastcSolidBlock(e.src[b][0], e.batch.Weights)
		}
		binary.LittleEndian.PutUint64(dst[b*uastcBlockBytes:], block.low)
		binary.LittleEndian.PutUint64(dst[b*uastcBlockBytes+8:], block.high)
	}
}

func (f *uastcFit) pack() bits128 {
	v := f.variant
	var w uastcWriter
	w.put(uint64(v.code), v.codeBits)
	w.put(f.hints.field(v.uastcMode), v.hints)
	if v.planes == 1 {
		w.put(uint64(f.choice), v.patternBits)
	} else if v.channels != 2 {
		w.put(uint64(f.lone()), 2)
	}
	f.putEnds(&w)
	for half, gaps := range v.patterns[f.choice].gaps {
		ranks := uastcRanks(f.shares[0][half], v.weightBits) | uastcRanks(f.shares[1][half], v.weightBits)<<v.weightBits
		width := v.weightBits * v.planes
		w.put(uastcWithout(uastcSqueezed(ranks, width), gaps), 8*width-bits.OnesCount64(gaps))
	}
	return w.bits128
}

func (f *uastcFit) putEnds(w *uastcWriter) {
	c := &f.variant.ends
	var digits, plain uint64
	count := 0
	for subset := range f.variant.partitions {
		for _, shift := range c.shifts {
			low, high := uint8(f.low[subset]>>(shift&31)), uint8(f.high[subset]>>(shift&31))
			digits += uint64(c.digits[low])*c.places[count] + uint64(c.digits[high])*c.places[count+1]
			plain |= (uint64(c.plain[low]) | uint64(c.plain[high])<<(c.plainBits&63)) << (count * c.plainBits & 63)
			count += 2
		}
	}
	w.put(digits, c.digitBits)
	w.put(plain, count*c.plainBits)
}

// uastcRanks turns eight weights in 64ths, a byte each, into the values of some width that stand for them.
func uastcRanks(shares uint64, width int) uint64 {
	upperHalf := (shares + 31*uastcEveryByte) >> 6 & uastcEveryByte
	return (shares - upperHalf) >> ((6 - width) & 63) & ((1<<(width&63) - 1) * uastcEveryByte)
}

// uastcSqueezed moves the low bits of eight bytes together.
func uastcSqueezed(v uint64, width int) uint64 {
	spare := uint(8-width) & 7
	v = v&0x00ff00ff00ff00ff | v&0xff00ff00ff00ff00>>spare
	v = v&0x0000ffff0000ffff | v&0xffff0000ffff0000>>(2*spare)
	return v&0x00000000ffffffff | v&0xffffffff00000000>>(4*spare)
}

// uastcWithout closes up some bits, which must be 0.
func uastcWithout(v, gaps uint64) uint64 {
	for gaps != 0 {
		below := gaps&-gaps - 1
		v = v&below | v&^below>>1
		gaps = gaps & (gaps - 1) >> 1
	}
	return v
}
