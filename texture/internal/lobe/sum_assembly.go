//go:build amd64 || arm64

package lobe

import "github.com/texelier/texelier/internal/simd"

//go:noescape
func sumAssembly(sums *line, normals *normals, terms *term, count int, alphaSquared, slope float64)

// sum does what sumPlain does, to the bit.
func (k kernel) sum(terms []term, n *normals) (sums line) {
	if !simd.Assembly() || len(terms) == 0 {
		return k.sumPlain(terms, n)
	}
	sumAssembly(&sums, n, &terms[0], len(terms), k.alphaSquared, k.slope)
	return sums
}
