package basis

import (
	"math"
	"math/bits"
)

// exchange says how many bits an error is worth.
//
// The price of a bit follows the error that the texture will have anyway, so that a smooth picture is not flattened
// and a noisy one does not grow. The same error shows more in a smooth block, where it is worth more.
type exchange struct {
	price   float32 // the weighted squared error for a bit, in a typical block
	typical float32 // the roughness of that
	weights weights
}

// roughness is about the error that a codebook leaves a block with.
func (s *site) roughness() float32 { return float32(s.ideal*0.45) + float32(s.energy*0.15) }

// smoothestBlock returns the error of a block whose every value is off by 1.
func smoothestBlock(w weights) float32 { return float32(16 * w.sum()) }

func newExchange(tiles []*tile, w weights, price float32) exchange {
	var sum float64
	for _, t := range tiles {
		sum += t.roughness
	}
	typical := float32(sum/float64(max(detailedBlocks(tiles), 1))) + smoothestBlock(w)/4
	// Smooth textures are small anyway, so their bits are cheaper still.
	const usualRoughness = 80 // in smoothest blocks
	price *= min(max(sqrt(sqrt(typical/smoothestBlock(w)/usualRoughness)), 0.7), 1.1)
	return exchange{price: typical * price, typical: typical, weights: w}
}

// appraise sets the worth of each site.
func (x exchange) appraise(t *tile) {
	const mostMasking = 2
	for p, sites := range t.sites {
		for i := range sites {
			smoothness := x.typical / (sites[i].roughness() + smoothestBlock(x.weights))
			masking := min(max(sqrt(smoothness), 1), mostMasking)
			sites[i].worth = masking * x.weights.of(plane(p)) / x.price
		}
	}
}

// demandUnit is the demand of a block in which an error of 1 is worth a bit.
const demandUnit = 1 << 24

// demand is a site's worth as a whole number, whose sums are the same in any order.
func (s *site) demand() int64 { return int64(float32(s.worth*demandUnit)) + 1 }

func sqrt(v float32) float32 { return float32(math.Sqrt(float64(v))) }

// log2 is within 0.01 for a count of at least 1, and the same on every processor.
func log2(count int) float32 {
	whole := bits.Len(uint(count)) - 1
	part := float32(count)/float32(uint(1)<<whole) - 1
	return float32(whole) + part + float32(0.345*part*(1-part))
}

// bitsFor returns what a symbol takes that comes a number of times in a total.
func bitsFor(count, total int) float32 { return max(log2(total+1)-log2(max(count, 1)), 0) }
