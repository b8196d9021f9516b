package lobe

import "github.com/texelier/texelier/texture"

// tileSide is the side of the tiles that workers take.
const tileSide = 64

// gatherer sums a pyramid's light into tiles of one level. It keeps its buffers, and is for one worker.
type gatherer struct {
	*pyramid
	kernel kernel
	result *channel

	// waiting is a stack: each tile on the way down has pushed the clusters that it leaves to its parts.
	waiting   []part
	opened    [2][]part // by turns, a round's clusters and the next one's
	estimates []estimate
	taken     []term
}

// run makes the texels of a tile.
func (g *gatherer) run(t tile) {
	g.waiting = g.waiting[:0]
	for face := range uint8(texture.CubeFaces) {
		at := cell{face: face, height: uint8(g.top)}
		if c := g.stored(at); c.energy > 0 {
			g.waiting = append(g.waiting, part{*c, at})
		}
	}
	g.descend(&t, g.waiting)
}

// descend adds the clusters that a tile can take, and leaves the others to its quarters.
func (g *gatherer) descend(t *tile, clusters []part) {
	mark := len(g.waiting)
	g.choose(t, clusters)
	g.addTaken(t)
	left := g.waiting[mark:]
	if len(left) == 0 {
		t.write(g.result.faces[t.face], g.result.size)
		return
	}
	step := mostSamples
	if t.isExact() {
		step = 1
	}
	for _, rows := range t.rows.halves(step) {
		for _, columns := range t.columns.halves(step) {
			if rows.samples() > 0 && columns.samples() > 0 {
				quarter := t.part(columns, rows)
				g.descend(&quarter, left)
			}
		}
	}
	g.waiting = g.waiting[:mark]
}

// choose sorts clusters into those that are taken and those that wait, and opens those that are too coarse.
// It works in rounds, since each opening raises the floor against which the errors are judged.
func (g *gatherer) choose(t *tile, clusters []part) {
	// A cluster that is much smaller than the tile waits rather than opens: a smaller tile has a higher floor.
	const smallestToOpen = 0.125
	cone, exact := t.cone(g.result.size), t.isExact()
	settled := t.leastSum()
	g.taken = g.taken[:0]
	for round := 0; len(clusters) > 0; round++ {
		t.floor = larger(t.floor, settled+g.estimateAll(clusters, cone))
		opened := g.opened[round%2][:0]
		for i := range clusters {
			c, e := &clusters[i], &g.estimates[i]
			fine := c.height == 0 || e.asWhole <= t.floor
			smooth := exact || e.interpolated <= t.floor
			radius := float64(c.radius)
			switch {
			case e.hidden:
			case fine && smooth:
				g.taken = append(g.taken, term{})
				g.taken[len(g.taken)-1].set(&c.cluster)
				settled += e.least
			case !fine && (radius >= cone.radius || smooth && radius >= smallestToOpen*cone.radius):
				opened = g.appendParts(opened, c.cell)
			default:
				g.waiting = append(g.waiting, *c)
				settled += e.least
			}
		}
		g.opened[round%2] = opened
		clusters = opened
	}
}

// estimateAll fills in the estimates, and returns the least that the clusters add to any texel.
func (g *gatherer) estimateAll(clusters []part, of cone) (least float64) {
	g.estimates = g.estimates[:0]
	for i := range clusters {
		e := g.kernel.estimate(&clusters[i].cluster, of)
		g.estimates = append(g.estimates, e)
		least += e.least
	}
	return least
}

func (g *gatherer) addTaken(t *tile) {
	if len(g.taken) == 0 {
		return
	}
	for x := range t.columns.samples() {
		u := coordinate(t.columns.place(x), g.result.size)
		var column normals
		for y := range t.rows.samples() {
			column.set(y, frames[t.face].direction(u, coordinate(t.rows.place(y), g.result.size)))
		}
		for y, sum := range g.kernel.sum(g.taken, &column) {
			t.sums[x][y] += sum
		}
	}
}
