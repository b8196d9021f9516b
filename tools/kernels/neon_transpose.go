package main

import "github.com/texelier/texelier/tools/kernels/neon"

// neonGatherKernel writes for arm64 what gatherKernel does for amd64: eight blocks, four at a time.
func neonGatherKernel(file *neon.File) error {
	const texelPitch = 16 * 4 // a word for each lane of a batch
	f := beginNEON(file, "gatherAssembly", "dst, blocks")
	dst, blocks, groups, block := f.word("dst"), f.word("blocks"), f.general(), f.general()
	f.Line("MOVD $2, %v", groups)
	f.repeat("group", groups, func() {
		var rows [4]neon.V // the first of each block's four
		for i := range rows {
			f.Line("MOVD.P 8(%v), %v", blocks, block)
			rows[i] = f.loadNextFour(block)
		}
		front, back, column := f.vector(), f.vector(), f.vector()
		evenAndOdd := []neon.Op{neon.UZP1, neon.UZP2}
		for y := range neon.V(4) {
			for low, first := range evenAndOdd {
				f.Do(first, neon.S4, front, rows[0]+y, rows[1]+y)
				f.Do(first, neon.S4, back, rows[2]+y, rows[3]+y)
				for high, second := range evenAndOdd {
					f.Do(second, neon.S4, column, front, back)
					f.Line("FMOVQ %s, %d(%v)", column.F(), (4*int(y)+2*high+low)*texelPitch, dst)
				}
			}
		}
		f.Line("ADD $%d, %v", neon.VectorBytes, dst)
	})
	f.end()
	return nil
}
