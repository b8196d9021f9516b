package lanes

// ASTCStretches is the ranges to try for the weights.
type ASTCStretches struct {
	Count int
	// Inward is how far the low and the high end move from the outermost values, in steps of the alphabet.
	Inward [4][2]float32
}

// astcSample is a value that is to be quantised, and how much it counts.
type astcSample struct{ value, mass Floats }

// astcStretchTexels rescales a partition's targets so that they fall near the alphabet's values,
// on a grid with a point for each texel.
//
//lanes:kernel
func astcStretchTexels(f *ASTCFit, grid *ASTCGrid, how *ASTCStretches, p *ASTCPart, w *ASTCPlane, l lane) {
	for i := range grid.Count {
		f.samples[i].value[l], f.samples[i].mass[l] = w.target[i][l], p.in[i][l]
	}
	scale, shift := f.stretch(grid, how, l)
	for i := range grid.Count {
		if p.in[i][l] > 0 {
			w.target[i][l] = mul(w.target[i][l], scale) + shift
		}
	}
}

// astcStretchPoints rescales a plane's points, and what pulls them, so that they fall near the alphabet's values.
//
//lanes:kernel
func astcStretchPoints(f *ASTCFit, grid *ASTCGrid, how *ASTCStretches, w *ASTCPlane, l lane) {
	for j := range grid.Count {
		n := &w.nodes[astcSelf+grid.Points[j].Corner]
		f.samples[j].value[l], f.samples[j].mass[l] = n.value[l], n.self[l]
	}
	scale, shift := f.stretch(grid, how, l)
	for j := range grid.Count {
		n := &w.nodes[astcSelf+grid.Points[j].Corner]
		n.value[l] = mul(n.value[l], scale) + shift
		n.pull[l] = mul(n.pull[l], scale) + mul(n.mass[l], shift)
	}
}

// stretch returns the scale and the shift with which the samples lose least in the alphabet.
// Each range is judged with the endpoints that least squares would then give it.
func (f *ASTCFit) stretch(grid *ASTCGrid, how *ASTCStretches, l lane) (scale, shift float32) {
	var total, sum, heaviest float32
	for j := range grid.Count {
		mass := f.samples[j].mass[l]
		total += mass
		sum += mul(mass, f.samples[j].value[l])
		heaviest = max(heaviest, mass)
	}
	share := 1 / (total + tiny)
	mean := mul(sum, share)
	low, high := float32(-0.01), float32(0.01)
	for j := range grid.Count {
		value := f.samples[j].value[l] - mean
		f.samples[j].value[l] = value
		if f.samples[j].mass[l] > mul(heaviest, 1.0/16) { // a point that hardly counts may lie anywhere
			low, high = min(low, value), max(high, value)
		}
	}
	alphabet := f.weightAlphabet(l)
	step := mul(high-low, min(mul(alphabet.slope, 1.0/astcTopWeight), 0.6))
	scale, shift = 1, mean
	var most float32
	for k := range how.Count {
		from := low + mul(step, how.Inward[k][0])
		gain := astcTopWeight / (high - mul(step, how.Inward[k][1]) - from)
		var weights, squares, products float32
		for j := range grid.Count {
			value := f.samples[j].value[l]
			weight := alphabet.snap(mul(value-from, gain))
			weighted := mul(weight, f.samples[j].mass[l])
			weights += weighted
			squares += mul(weighted, weight)
			products += mul(weighted, value)
		}
		middle := mul(weights, share)
		spread := max(squares-mul(weights, middle), total) + tiny
		if kept := mul(products, products) / spread; kept > most && products > tiny {
			most, scale, shift = kept, spread/max(products, tiny), middle
		}
	}
	return scale, shift - mul(mean, scale)
}
