package bc

import (
	"encoding/binary"
	"math/bits"
)

// A bc7Mode gives the widths of the fields of a block, in the order stored.
type bc7Mode struct {
	subsets                       uint8
	partition, rotation, selector uint8
	color, alpha                  uint8
	parity                        uint8 // 1 if endpoints have an extra lowest bit, the P-bit
	shared                        uint8 // 1 if both endpoints of a subset use the same P-bit
	index, index2                 uint8
}

var bc7Modes = [8]bc7Mode{
	0: {subsets: 3, partition: 4, color: 4, parity: 1, index: 3},
	1: {subsets: 2, partition: 6, color: 6, parity: 1, shared: 1, index: 3},
	2: {subsets: 3, partition: 6, color: 5, index: 2},
	3: {subsets: 2, partition: 6, color: 7, parity: 1, index: 2},
	4: {subsets: 1, rotation: 2, selector: 1, color: 5, alpha: 6, index: 2, index2: 3},
	5: {subsets: 1, rotation: 2, color: 7, alpha: 8, index: 2, index2: 2},
	6: {subsets: 1, color: 7, alpha: 7, parity: 1, index: 4},
	7: {subsets: 2, partition: 6, color: 5, alpha: 5, parity: 1, index: 2},
}

// Colours are held in four 16-bit lanes of a uint64, so that one multiplication
// interpolates all channels. In the order R, B, G, A one shift packs them.
const (
	laneR, laneB, laneG, laneA = 0, 16, 32, 48

	colorLanes = 1<<laneR | 1<<laneG | 1<<laneB
	allLanes   = colorLanes | 1<<laneA
)

// rotatedLane is the lane that trades places with alpha, by rotation.
var rotatedLane = [4]uint8{laneA, laneR, laneG, laneB}

// DecodeBC7 decodes a 16-byte BC7 block. The reserved mode gives transparent
// black.
func DecodeBC7(dst *Texels, block []byte) {
	r := newBitReader(block)
	number := uint8(bits.TrailingZeros8(block[0]))
	if number == 8 { // reserved
		*dst = Texels{}
		return
	}
	mode := &bc7Modes[number]
	// A mode has a partition or a rotation and selector, never both.
	header, r := r.skip(number + 1).take(mode.partition + mode.rotation + mode.selector)
	var ends [8]uint64
	r = mode.readEndpoints(ends[:2*mode.subsets], r)
	if mode.index2 != 0 {
		mode.decodeTwoPlanes(dst, &ends, header, r)
		return
	}
	var part partition
	switch mode.subsets {
	case 2:
		part = twoSubsets[header]
	case 3:
		part = threeSubsets[header]
	}
	mixSubsets(dst, &ends, part.subsets, plane{part.indices(r.lo, mode.index), mode.index})
}

// plane is 16 indices of one width.
type plane struct {
	indices uint64
	width   uint8
}

// readEndpoints fills ends with 8-bit colours and returns the rest of the block.
func (m *bc7Mode) readEndpoints(ends []uint64, r bitReader) bitReader {
	n := uint8(len(ends))
	red, r := r.take(n * m.color)
	green, r := r.take(n * m.color)
	blue, r := r.take(n * m.color)
	alpha, r := r.take(n * m.alpha)
	parity, r := r.take(n * m.parity >> m.shared)
	mask, step := lowBits(m.color), m.color&63
	for i := range ends {
		p := parity >> (i >> (m.shared & 1) & 7) & 1 // this endpoint's P-bit
		color := red&mask<<laneR | green&mask<<laneG | blue&mask<<laneB
		red, green, blue = red>>step, green>>step, blue>>step
		a := uint64(0xff)
		if m.alpha != 0 {
			a = widenLanes(alpha&lowBits(m.alpha)<<(m.parity&1)|p, m.alpha+m.parity)
			alpha >>= m.alpha & 63
		}
		ends[i] = widenLanes(color<<(m.parity&1)|p*colorLanes, m.color+m.parity) | a<<laneA
	}
	return r
}

// widenLanes takes each lane from width to 8 bits by repeating its top bits.
func widenLanes(v uint64, width uint8) uint64 {
	v <<= (8 - width) & 63
	return (v | v>>(width&63)) & (0xff * allLanes)
}

// laneLine returns the terms of start + weight*slope, the rounded interpolation
// in 64ths. Lanes of slope borrow from each other, which the sum undoes.
func laneLine(e0, e1 uint64) (start, slope uint64) { return e0<<6 + 32*allLanes, e1 - e0 }

// packLanes turns lanes of 64ths into four bytes, red lowest.
func packLanes(v uint64) uint32 {
	v = v >> 6 & (0xff * allLanes)
	return uint32(v | v>>24)
}

// mixSubsetsPlain takes the two endpoints of each subset, and spoils them.
func mixSubsetsPlain(dst *Texels, lines *[8]uint64, subsets uint32, p plane) {
	for i := 0; i < 6; i += 2 {
		lines[i], lines[i+1] = laneLine(lines[i], lines[i+1])
	}
	weight, mask := &weights[p.width], lowBits(p.width)&15
	for i := range dst {
		s := subsets & 3 * 2
		v := lines[s] + lines[s+1]*uint64(weight[p.indices&mask])
		binary.LittleEndian.PutUint32(dst[i][:], packLanes(v))
		p.indices >>= p.width & 63
		subsets >>= 2
	}
}

// decodeTwoPlanes finishes modes 4 and 5, where one channel has indices of its own.
func (m *bc7Mode) decodeTwoPlanes(dst *Texels, ends *[8]uint64, header uint64, r bitReader) {
	color := plane{partition{}.indices(r.lo, m.index), m.index}
	scalar := plane{partition{}.indices(r.skip(16*m.index-1).lo, m.index2), m.index2}
	const selectorBit, rotationBits = 4, 3
	if header&selectorBit != 0 {
		color, scalar = scalar, color
	}
	// Rotating the two endpoints spares rotating 16 texels.
	lane := rotatedLane[header&rotationBits] & 63
	ends[0], ends[1] = swapWithAlpha(ends[0], lane), swapWithAlpha(ends[1], lane)
	mixPlanes(dst, ends, 0xff<<lane, color, scalar)
}

// mixPlanesPlain has the scalar plane serve the lane that own marks.
func mixPlanesPlain(dst *Texels, ends *[8]uint64, own uint64, color, scalar plane) {
	start, slope := laneLine(ends[0], ends[1])
	scalarSlope := ends[1]&own - ends[0]&own
	slope -= scalarSlope

	colorWeight, colorMask := &weights[color.width], lowBits(color.width)&15
	scalarWeight, scalarMask := &weights[scalar.width], lowBits(scalar.width)&15
	for i := range dst {
		v := start + slope*uint64(colorWeight[color.indices&colorMask])
		v += scalarSlope * uint64(scalarWeight[scalar.indices&scalarMask])
		binary.LittleEndian.PutUint32(dst[i][:], packLanes(v))
		color.indices >>= color.width & 63
		scalar.indices >>= scalar.width & 63
	}
}

func swapWithAlpha(v uint64, lane uint8) uint64 {
	diff := (v>>lane ^ v>>laneA) & 0xff
	return v ^ diff<<lane ^ diff<<laneA
}
