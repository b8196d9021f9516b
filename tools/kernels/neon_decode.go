package main

import "github.com/texelier/texelier/tools/kernels/neon"

// neonDecodeKernels writes for arm64 what decodeKernels does for amd64.
func neonDecodeKernels(file *neon.File) error {
	neonDecodeBC1Row(beginNEON(file, "decodeBC1RowAssembly", "dst, pitch, blocks, count"))
	neonMixBC7(beginNEON(file, "mixBC7Assembly",
		"dst, ends, weights, subsets, own, indices, width, loneIndices, loneWidth"))
	return nil
}

const everyByte = 0x0101010101010101

// neonDecodeBC1Row works out each block's palette in 16-bit channels, both ends side by side.
func neonDecodeBC1Row(f *neonFunction) {
	rows := [4]neon.R{f.word("dst"), f.general(), f.general(), f.general()}
	pitch, blocks := f.word("pitch"), f.word("blocks")
	var rowTexels [4]neon.V
	for y := range rows {
		if y > 0 {
			f.Line("ADD %v, %v, %v", pitch, rows[y-1], rows[y])
		}
		first := uint64(4*y) * everyByte
		rowTexels[y] = f.constant(first+0x0101010100000000, first+0x0303030302020202)
	}
	spread := f.constant(0x0100010001000100, 0x0302030203020302)
	// Each channel of RGB565 moves to end at bit 8, and a multiplication widens it to a byte.
	toPlace, fieldBits := f.twice(0x0000_0004_fffe_fff9), f.twice(0x0000_01f0_01f8_01f0)
	gain, opaque, third := f.twice(0x0000_4200_4100_4200), f.twice(0xff<<48), f.twice(0x2aab_2aab_2aab_2aab)
	// Each index moves to bits 2 and 3 of a byte, where it is the offset of its colour.
	indexBytes := f.constant(0x0505050504040404, 0x0707070706060606)
	indexShifts, indexBits := f.twice(0xfcfe0002_fcfe0002), f.twice(0x0c*everyByte)
	channels := f.twice(0x03020100_03020100)
	f.repeat("block", f.word("count"), func() {
		block, ends, swapped, three := f.vector(), f.vector(), f.vector(), f.vector()
		swap := func() { f.Line("VEXT $8, %[1]v.B16, %[1]v.B16, %v.B16", ends, swapped) }
		f.Line("FMOVD.P 8(%v), %s", blocks, block.F())
		f.lookUp(ends, block, spread)
		swap()
		// three is set in a block of three colours, whose first endpoint is not the greater.
		f.Do(neon.CMHS, neon.H8, three, swapped, ends)
		f.Line("VDUP %v.D[0], %v.D2", three, three)

		f.Do(neon.USHL, neon.H8, ends, ends, toPlace)
		f.Do(neon.AND, neon.B16, ends, ends, fieldBits)
		f.Do(neon.SQDMULH, neon.H8, ends, ends, gain)
		f.Do(neon.ORR, neon.B16, ends, ends, opaque)

		// The other two colours: the middle and transparent black, or the thirds.
		half, thirds, palette := f.vector(), f.vector(), f.vector()
		swap()
		f.Do(neon.URHADD, neon.H4, half, ends, swapped)
		f.Do(neon.ADD, neon.H8, thirds, ends, ends)
		f.Do(neon.ADD, neon.H8, thirds, thirds, swapped)
		f.Do(neon.SQRDMULH, neon.H8, thirds, thirds, third)
		f.Do(neon.BIT, neon.B16, thirds, half, three)
		f.Do(neon.UZP1, neon.B16, palette, ends, thirds)

		offsets, texels := f.vector(), f.vector()
		f.lookUp(offsets, block, indexBytes)
		f.Do(neon.USHL, neon.B16, offsets, offsets, indexShifts)
		f.Do(neon.AND, neon.B16, offsets, offsets, indexBits)
		for y, row := range rows {
			f.lookUp(texels, offsets, rowTexels[y])
			f.Do(neon.ORR, neon.B16, texels, texels, channels)
			f.lookUp(texels, palette, texels)
			f.storeNext(texels, row)
		}
	})
	f.end()
}

// fieldTables returns the offset of the constants that take 16 packed fields apart. For each width from 2 to 4 bits
// there are four: the byte where each field starts and the next, and how far to shift those to have it at the top.
func fieldTables(file *neon.File) int {
	var tables []neon.Vector
	for width := 2; width <= 4; width++ {
		var four [4]neon.Vector
		for texel := range 16 {
			at := texel * width
			up := 8 - width - at%8
			for i, entry := range [4]int{at / 8, at/8 + 1, up, up + 8} {
				four[i][texel/8] |= uint64(uint8(entry)) << (texel % 8 * 8)
			}
		}
		tables = append(tables, four[:]...)
	}
	return file.Table(tables)
}

// neonMixBC7 interpolates a block's texels, a channel to a register.
func neonMixBC7(f *neonFunction) {
	dst, ends, weights := f.word("dst"), f.word("ends"), f.word("weights")
	tables, scratch := fieldTables(f.File), f.row(4)
	// shares looks up the weight of each texel.
	shares := func(indices, width string) neon.V {
		bits, at, share := f.word(width), f.general(), f.vector()
		f.Line("FMOVD %s, %s", f.places[indices], share.F())
		f.Line("ADD %v<<6, %v, %v", bits, f.pool, at)
		f.Line("ADD $%d, %v", tables-2*4*neon.VectorBytes, at)
		f.Line("VLD1 (%v), %s", at, list(scratch, 4, "B16"))
		for i := range neon.V(2) {
			f.lookUp(scratch+i, share, scratch+i)
			f.Do(neon.USHL, neon.B16, scratch+i, scratch+i, scratch+2+i)
		}
		f.Do(neon.ORR, neon.B16, share, scratch, scratch+1)
		f.Line("SUB $8, %v, %v", bits, at)
		f.Line("VDUP %v, %v.B16", at, scratch)
		f.Do(neon.USHL, neon.B16, share, share, scratch)
		f.LoadEntry(scratch, weights, bits)
		f.lookUp(share, scratch, share)
		return share
	}
	// The bytes of both endpoints of each subset, in the order R, B, G, A.
	colors := f.row(3)
	f.Line("VLD1 (%v), %s", ends, list(colors, 3, "B16"))
	f.Do(neon.UZP1, neon.B16, colors, colors, colors+1)
	f.Do(neon.UZP1, neon.B16, colors+1, colors+2, colors+2)
	first, second := f.vector(), f.vector()
	f.Do(neon.UZP1, neon.S4, first, colors, colors+1)
	f.Do(neon.UZP2, neon.S4, second, colors, colors+1)

	subset := f.vector() // as the offset of its colours
	f.Line("FMOVD %s, %s", f.places["subsets"], subset.F())
	f.lookUp(subset, subset, f.constant(0x0101010100000000, 0x0303030302020202))
	f.Do(neon.USHL, neon.B16, subset, subset, f.twice(0xfcfe0002_fcfe0002))
	f.Do(neon.AND, neon.B16, subset, subset, f.twice(0x0c*everyByte))

	share, own := shares("indices", "width"), f.word("own")
	one, whole, texels := f.twice(everyByte), f.twice(64*everyByte), f.row(4)
	rest, low, high := f.vector(), f.vector(), f.vector()
	// mix takes the share and the rest for each channel in turn from weigh.
	mix := func(weigh func(channel neon.V) neon.V) {
		for i, channel := range []neon.V{0, 2, 1, 3} {
			if i > 0 {
				f.Do(neon.ADD, neon.B16, subset, subset, one)
			}
			weight := weigh(channel)
			f.lookUp(low, first, subset)
			f.lookUp(high, second, subset)
			for _, half := range []neon.Lanes{neon.B8, neon.B16} {
				f.Do(neon.UMULL, half, scratch, low, rest)
				f.Do(neon.UMLAL, half, scratch, high, weight)
				f.Narrow(half, texels+channel, scratch, 6)
			}
		}
		f.Line("VST4 %s, (%v)", list(texels, 4, "B16"), dst)
		f.end()
	}
	f.Line("CBNZ %v, planes", own)
	f.Do(neon.SUB, neon.B16, rest, whole, share)
	mix(func(neon.V) neon.V { return share })

	f.Label("planes")
	lone, owned, chosen := shares("loneIndices", "loneWidth"), f.vector(), f.vector()
	f.Line("FMOVD %v, %s", own, owned.F())
	mix(func(channel neon.V) neon.V {
		f.Line("VDUP %v.B[%d], %v.B16", owned, uint8(channel), chosen)
		f.Do(neon.BSL, neon.B16, chosen, lone, share)
		f.Do(neon.SUB, neon.B16, rest, whole, chosen)
		return chosen
	})
}
