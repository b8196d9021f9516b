package bc

import "math"

// perCode is the fixed-point unit of a channel: in 35ths of an endpoint's step,
// both sevenths and fifths are whole.
const perCode = 35

// A channelBlock is the input for a BC4 block or the alpha half of a BC3 block.
// Signed values are moved up so that codes start at 0.
type channelBlock struct {
	values  [16]int64
	lo, hi  int64 // of values
	top     int64 // the highest code
	rounded bool  // whether the decoder rounds to whole codes
}

// A channelMode is the number of steps from one endpoint to the other.
type channelMode int64

const (
	sixValues   channelMode = 5 // and both ends of the range
	eightValues channelMode = 7
)

type channelFit struct {
	lo, hi  int64 // codes
	mode    channelMode
	indices uint64
	cost    int64 // squared error
}

func encodeAlpha(t *Texels, q Quality) uint64 {
	b := channelBlock{top: 255, rounded: true}
	for i := range t {
		b.values[i] = int64(t[i][3]) * perCode
	}
	return b.fit(q).pack(0)
}

func encodeChannel(f *Floats, channel int, signed bool, q Quality) uint64 {
	b, zero := channelBlock{top: 255}, int64(0)
	if signed {
		b.top, zero = 254, 127
	}
	// A float32 times so small a number is exact in float64, so it does not
	// matter whether the processor fuses the multiplication and the addition.
	scale, offset := float64((b.top-zero)*perCode), float64(zero*perCode)+0.5
	for i := range f {
		switch v := float64(f[i][channel]); {
		case v >= 1:
			b.values[i] = b.top * perCode
		case v > -1:
			b.values[i] = max(int64(v*scale+offset), 0)
		case math.IsNaN(v):
			b.values[i] = zero * perCode
		}
	}
	return b.fit(q).pack(zero)
}

func (f channelFit) pack(zero int64) uint64 {
	e0, e1 := f.hi, f.lo
	if f.mode == sixValues {
		e0, e1 = e1, e0
	}
	return uint64(uint8(e0-zero)) | uint64(uint8(e1-zero))<<8 | f.indices<<16
}

func (b *channelBlock) fit(q Quality) channelFit {
	lo, hi := b.values[0], b.values[0]
	for _, v := range &b.values {
		lo, hi = min(lo, v), max(hi, v)
	}
	b.lo, b.hi = lo, hi
	if lo == hi && lo%perCode == 0 {
		return channelFit{lo: lo / perCode, hi: lo / perCode, mode: sixValues}
	}
	best := b.enclose(lo, hi, eightValues)
	if best.cost == 0 || q == Fast && lo != hi {
		return best
	}
	six := b.encloseInner()
	if q != Best && six.cost > 2*best.cost {
		return b.descend(best)
	}
	best, six = b.descend(best), b.descend(six)
	if q == Best {
		best, six = b.scan(best), b.scan(six)
	}
	if six.cost < best.cost {
		return six
	}
	return best
}

// enclose fits the nearest codes that have lo..hi between them.
func (b *channelBlock) enclose(lo, hi int64, mode channelMode) channelFit {
	return b.evaluate(lo/perCode, (hi+perCode-1)/perCode, mode)
}

// encloseInner fits six values to the texels that the ends of the range do not serve.
func (b *channelBlock) encloseInner() channelFit {
	margin := (b.hi - b.lo) / 16
	lo, hi := b.hi, b.lo
	for _, v := range &b.values {
		if v > margin && v < b.top*perCode-margin {
			lo, hi = min(lo, v), max(hi, v)
		}
	}
	return b.enclose(min(lo, hi), hi, sixValues)
}

// descend moves the endpoints in ever smaller strides while the error falls.
func (b *channelBlock) descend(best channelFit) channelFit {
	for stride := (best.hi-best.lo)/24 + 1; stride > 0 && best.cost > 0; {
		before := best.cost
		for _, move := range neighbours[:4] {
			b.try(&best, best.lo+move[0]*stride, best.hi+move[1]*stride)
		}
		if best.cost == before {
			stride /= 2
		}
	}
	return best
}

// scan tries a grid of endpoints around a fit, to leave a local minimum.
func (b *channelBlock) scan(from channelFit) channelFit {
	const reach = 5
	best, stride := from, (from.hi-from.lo)/32+1
	for i := int64(-reach); i <= reach && best.cost > 0; i++ {
		for j := int64(-reach); j <= reach; j++ {
			b.try(&best, from.lo+i*stride, from.hi+j*stride)
		}
	}
	return b.descend(best)
}

// try replaces best if these codes are better and keep the ends of the range exact.
func (b *channelBlock) try(best *channelFit, lo, hi int64) {
	if lo < 0 || lo >= hi || hi > b.top {
		return
	}
	if best.mode == eightValues && (b.lo == 0 && lo != 0 || b.hi == b.top*perCode && hi != b.top) {
		return
	}
	if f := b.evaluate(lo, hi, best.mode); f.cost < best.cost {
		*best = f
	}
}

// The index of each step from the low endpoint to the high one.
var (
	sixIndices   = [8]uint64{0, 2, 3, 4, 5, 1}
	eightIndices = [8]uint64{1, 7, 6, 5, 4, 3, 2, 0}
)

// evaluate gives each texel its nearest decoded value.
func (b *channelBlock) evaluate(lo, hi int64, mode channelMode) channelFit {
	order, step := &eightIndices, (hi-lo)*(perCode/int64(eightValues))
	if mode == sixValues {
		order, step = &sixIndices, (hi-lo)*(perCode/int64(sixValues))
	}
	var palette [8]int64
	for i := range palette {
		palette[i] = lo*perCode + int64(i)*step
		if b.rounded {
			palette[i] = (palette[i] + perCode/2) / perCode * perCode
		}
	}
	r := newRuler(lo*perCode, hi*perCode, int64(mode))
	var indices uint64
	var cost int64
	for _, v := range &b.values {
		rank := r.rank(v) & 7
		miss := v - palette[rank]
		nearest := uint64(miss*miss)<<3 | order[rank]
		if mode == sixValues {
			toTop := b.top*perCode - v
			nearest = min(nearest, uint64(v*v)<<3|6, uint64(toTop*toTop)<<3|7)
		}
		indices = indices>>3 | nearest&7<<45
		cost += int64(nearest >> 3)
	}
	return channelFit{lo, hi, mode, indices, cost}
}
