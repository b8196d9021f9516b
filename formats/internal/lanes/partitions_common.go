package lanes

// CommonHalves returns, for the 16 partitions of BC7 that serve most blocks, the members of the second subset.
func CommonHalves() [4][4]uint16 {
	return [4][4]uint16{
		{0xff00, 0xcccc, 0x8888, 0xf000},
		{0xfff0, 0xeeee, 0xffec, 0x3100},
		{0x008c, 0xc800, 0xfec8, 0xec80},
		{0xfe80, 0xecc8, 0x08ce, 0xf710},
	}
}

// halvesCommon is halvesFlat for CommonHalves. Since those are constants, the compiler of
// the kernels finds the sums that they share, which takes the place of a table.
//
//lanes:wide
func halvesCommon(p *Points, s *Scores, l lane) {
	var texels [4][4]moments
	var all moments
	for y := range 4 {
		for x := range 4 {
			point := p.at[4*y+x].at(twoChannels, l)
			texels[y][x] = moments{point, outer(point, point)}
			all = all.plus(texels[y][x])
		}
	}
	list := CommonHalves()
	for group := range 4 {
		for i := range 4 {
			second, count := sumOver(&texels, int(list[group][i]))
			along, across := second.split(1 / count)
			x, y := all.minus(second).split(1 / (16 - count))
			s.along[4*group+i][l], s.across[4*group+i][l] = along+x, p.outside[l]+across+y
		}
	}
}

// sumOver adds up the moments of some texels, in the order that Sums does, and counts them.
func sumOver(texels *[4][4]moments, members int) (sum moments, count float32) {
	for y := range 4 {
		var row moments
		for i := range 4 {
			if x := 3 - i; members&(1<<(4*y+x)) != 0 {
				row = texels[y][x].plus(row)
				count++
			}
		}
		sum = sum.plus(row)
	}
	return sum, count
}
