package lanes

// vec is a colour, or a direction among colours.
type vec struct{ r, g, b, a float32 }

func vecOf(v [4]float32) vec    { return vec{v[0], v[1], v[2], v[3]} }
func splat(v float32) vec       { return vec{v, v, v, v} }
func (v vec) array() [4]float32 { return [4]float32{v.r, v.g, v.b, v.a} }

// only sets the other channels to 0, which the compiler of the kernels then leaves out.
func (v vec) only(use channels) vec {
	var kept vec
	if use.has(0) {
		kept.r, kept.g = v.r, v.g
	}
	if use.has(2) {
		kept.b = v.b
	}
	if use.has(3) {
		kept.a = v.a
	}
	return kept
}

func (v vec) plus(w vec) vec  { return vec{v.r + w.r, v.g + w.g, v.b + w.b, v.a + w.a} }
func (v vec) minus(w vec) vec { return vec{v.r - w.r, v.g - w.g, v.b - w.b, v.a - w.a} }
func (v vec) sum() float32    { return (v.r + v.g) + (v.b + v.a) }
func (v vec) round() vec      { return vec{round(v.r), round(v.g), round(v.b), round(v.a)} }
func (v vec) floor() vec      { return vec{floor(v.r), floor(v.g), floor(v.b), floor(v.a)} }
func (v vec) sqrt() vec       { return vec{sqrt(v.r), sqrt(v.g), sqrt(v.b), sqrt(v.a)} }

// turned moves each channel down by one.
func (v vec) turned() vec { return vec{v.g, v.b, v.a, v.r} }

func (v vec) times(w vec) vec {
	return vec{float32(v.r * w.r), float32(v.g * w.g), float32(v.b * w.b), float32(v.a * w.a)}
}

func (v vec) scaled(by float32) vec { return v.times(splat(by)) }
func (v vec) dot(w vec) float32     { return v.times(w).sum() }

// exactly is times for products that need no rounding.
func (v vec) exactly(w vec) vec { return vec{v.r * w.r, v.g * w.g, v.b * w.b, v.a * w.a} }

func (v vec) exactDot(w vec, start float32) float32 {
	return start + v.r*w.r + v.g*w.g + v.b*w.b + v.a*w.a
}

// matrix is symmetric. near holds rg, gb, ba and ar.
type matrix struct {
	diagonal, near vec
	rb, ga         float32
}

// outer returns the products of the channels of a vector and a multiple of it.
func outer(v, multiple vec) matrix {
	return matrix{
		diagonal: v.times(multiple),
		near:     v.times(multiple.turned()),
		rb:       mul(v.r, multiple.b),
		ga:       mul(v.g, multiple.a),
	}
}

func exactOuter(v, multiple vec) matrix {
	return matrix{
		diagonal: v.exactly(multiple),
		near:     v.exactly(multiple.turned()),
		rb:       v.r * multiple.b,
		ga:       v.g * multiple.a,
	}
}

func (m matrix) plus(n matrix) matrix {
	return matrix{m.diagonal.plus(n.diagonal), m.near.plus(n.near), m.rb + n.rb, m.ga + n.ga}
}

func (m matrix) minus(n matrix) matrix {
	return matrix{m.diagonal.minus(n.diagonal), m.near.minus(n.near), m.rb - n.rb, m.ga - n.ga}
}

func (m matrix) times(n matrix) matrix {
	return matrix{m.diagonal.times(n.diagonal), m.near.times(n.near), mul(m.rb, n.rb), mul(m.ga, n.ga)}
}

func (m matrix) scaled(by float32) matrix { return m.times(matrix{splat(by), splat(by), by, by}) }

func (m matrix) rows() [4]vec {
	d, n := m.diagonal, m.near
	return [4]vec{{d.r, n.r, m.rb, n.a}, {n.r, d.g, n.g, m.ga}, {m.rb, n.g, d.b, n.b}, {n.a, m.ga, n.b, d.a}}
}

func (m matrix) apply(v vec) vec {
	rows := m.rows()
	return vec{rows[0].dot(v), rows[1].dot(v), rows[2].dot(v), rows[3].dot(v)}
}

// principal returns, at no particular length, the direction along which weighted errors spread most.
// It is power iteration from the widest channel.
func (m matrix) principal(weights vec, use channels) vec {
	rows, spreads := m.rows(), m.diagonal.times(weights).array()
	v, widest := rows[0], spreads[0]
	for c := range 3 {
		if use.has(c+1) && spreads[c+1] > widest {
			v, widest = rows[c+1], spreads[c+1]
		}
	}
	v = v.times(weights).scaled(1 / (widest + tiny))
	for range 2 {
		v = m.apply(v).times(weights)
	}
	return v
}

// split divides the spread into the part along the best line and the part across it. The sum of the products
// of the eigenvalues in pairs, over their own sum, is near the sum of the lesser ones.
func (m matrix) split() (along, across float32) {
	d := m.diagonal
	pairs := mul(d.r, d.g) + mul(d.r+d.g, d.b) + mul(d.r+d.g+d.b, d.a)
	total := d.r + d.g + d.b + d.a
	across = (pairs - (m.near.dot(m.near) + mul(m.rb, m.rb) + mul(m.ga, m.ga))) / (total + 1)
	return total - across, across
}
