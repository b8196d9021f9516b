package lobe

// term is a cluster, ready to be summed. The assembly knows its layout, and that of normals.
type term struct {
	centroid, variances, covariances vector
	energy                           float64
}

// set is a method, and no function that returns a term, because copying one is slow.
func (t *term) set(c *cluster) {
	t.centroid = c.centroid.unpack()
	t.variances = c.variances.unpack()
	t.covariances = c.covariances.unpack()
	t.energy = float64(c.energy)
}

// vectors is four of them side by side.
type vectors struct{ x, y, z line }

func (v *vectors) at(lane int) vector { return vector{v.x[lane], v.y[lane], v.z[lane]} }

func (v *vectors) set(lane int, to vector) {
	v.x[lane], v.y[lane], v.z[lane] = to.x, to.y, to.z
}

// normals is four directions, with the factors on a cluster's variances and covariances. One of zeros gets no light.
type normals struct{ directions, squares, products vectors }

func (n *normals) set(lane int, direction vector) {
	n.directions.set(lane, direction)
	n.squares.set(lane, direction.squares())
	n.products.set(lane, direction.products().times(2))
}

// sumPlain returns the weighted light of some clusters, each to second order about its centroid.
func (k kernel) sumPlain(terms []term, n *normals) (sums line) {
	for lane := range sums {
		normal, squares, products := n.directions.at(lane), n.squares.at(lane), n.products.at(lane)
		var sum float64
		for i := range terms {
			t := &terms[i]
			cosine := normal.dot(t.centroid)
			if cosine <= 0 {
				continue
			}
			variance := squares.dot(t.variances) + products.dot(t.covariances) // of the cosine
			inverse := 1 / k.denominator(cosine)
			steepness := k.slope * inverse
			curvature := mul(variance*steepness, 2+mul(3*cosine, steepness))
			sum += mul(t.energy*inverse*inverse, cosine+curvature)
		}
		sums[lane] = sum
	}
	return sums
}
