package lanes

// The endpoint modes that a fit is given. Each but the first and the scaled ones has a twin, one higher,
// that stores the second endpoint as an offset from the first.
const (
	astcGrey       = 0
	astcGreyAlpha  = 4
	astcScaled     = 6
	astcDirect     = 8
	astcScaledFull = 10 // with alpha
	astcDirectFull = 12
)

// astcStored is a partition's endpoints as a block holds them.
type astcStored struct {
	Mode Words
	// Values are bytes of the alphabet: the even ones of the format's list, and the odd ones.
	Values [2]colors
}

func (s *astcStored) take(from *astcStored, l lane) {
	s.Mode[l] = from.Mode[l]
	for i := range 2 {
		s.Values[i].set(from.Values[i].at(rgba, l), rgba, l)
	}
}

// astcCoding is one way to store a partition's endpoints.
type astcCoding struct {
	even, odd colors
	low, high colors // as they decode
	cost      Floats // the error that it adds
}

// astcCurve is one lane of an astcBowl, for the first and the second endpoint as they are stored.
type astcCurve struct{ first, second, firsts, both, seconds float32 }

func (b *astcBowl) at(swapped bool, l lane) astcCurve {
	if swapped {
		return astcCurve{b.high[l], b.low[l], b.highs[l], b.both[l], b.lows[l]}
	}
	return astcCurve{b.low[l], b.high[l], b.lows[l], b.both[l], b.highs[l]}
}

func (k astcCurve) cost(first, second float32) float32 {
	a, b := first-k.first, second-k.second
	return mul(a, mul(a, k.firsts)+mul(b+b, k.both)) + mul(mul(b, b), k.seconds)
}

// bestFirst is where the first endpoint belongs, given that the second must be a byte.
func (k astcCurve) bestFirst() float32 {
	return k.first - mul(clamp(k.second, 0, 255)-k.second, k.both/k.firsts)
}

func (k astcCurve) bestSecond(first float32) float32 {
	return k.second - mul(first-k.first, k.both/k.seconds)
}

// astcPair is a channel of two endpoints.
type astcPair struct {
	even, odd     float32 // as stored
	from, to      float32 // before blue contraction and clamping
	first, second float32 // as they decode
	cost          float32
}

// astcForm is how a pair is stored. Kernels name constant ones.
type astcForm struct{ offset, contracted bool }

// expand returns what blue contraction turns into v.
func (how astcForm) expand(v, blue float32) float32 {
	if how.contracted {
		return v + v - blue + 0.5
	}
	return v
}

func (how astcForm) decode(v, blue float32) float32 {
	if how.contracted {
		v = floor(mul(v+blue, 0.5))
	}
	if how.offset {
		return clamp(v, 0, 255)
	}
	return v
}

// store quantises the first endpoint, and then the second so that it makes up for that.
func (k astcCurve) store(a astcAlphabet, how astcForm, blue astcPair) (p astcPair) {
	want := how.expand(k.bestFirst(), blue.from)
	var top float32 // the bit of an offset's base that the odd value holds
	if how.offset {
		if want > 127.5 {
			top = 128
		}
		p.even = a.snap(mul(want-top, 2) + 0.5)
		p.from = top + floor(mul(p.even, 0.5))
	} else {
		p.even = a.snap(want)
		p.from = p.even
	}
	p.first = how.decode(p.from, blue.from)
	want = how.expand(k.bestSecond(p.first), blue.to)
	if how.offset {
		step := clamp(want-p.from, -32, 31)
		if step < -0.5 {
			step += 64
		}
		p.odd = a.snap(top + clamp(step+step+0.5, 0, 127))
		step = floor(mul(p.odd-top, 0.5))
		if step > 31 {
			step -= 64
		}
		p.to = p.from + step
	} else {
		p.odd = a.snap(want)
		p.to = p.odd
	}
	p.second = how.decode(p.to, blue.to)
	p.cost = k.cost(p.first, p.second)
	return p
}

// storeAlpha is store for the alpha of a partition, which is 255 in a mode that has none.
func (p *ASTCPart) storeAlpha(a astcAlphabet, offset, swapped bool, l lane) astcPair {
	pair := p.bowls[3].at(swapped, l).store(a, astcForm{offset: offset}, astcPair{})
	if mode := p.Mode[l]; mode == astcGrey || mode == astcScaled || mode == astcDirect {
		pair.first, pair.second, pair.cost = 255, 255, 0
	}
	return pair
}

// astcEnds is one lane of an astcCoding.
type astcEnds struct {
	even, odd, low, high vec
	cost                 float32
}

func (c *astcCoding) set(e astcEnds, use channels, l lane) {
	c.even.set(e.even, use, l)
	c.odd.set(e.odd, use, l)
	c.low.set(e.low, use, l)
	c.high.set(e.high, use, l)
	c.cost[l] = e.cost
}

// storeColours stores both endpoints in one form. A decoder takes the brighter colour first to mean blue
// contraction, so it also reports whether the order is the one that the form needs.
func (p *ASTCPart) storeColours(a astcAlphabet, how astcForm, use channels, l lane) (e astcEnds, inOrder bool) {
	b := p.bowls[2].at(how.contracted, l).store(a, astcForm{offset: how.offset}, astcPair{})
	r := p.bowls[0].at(how.contracted, l).store(a, how, b)
	g := p.bowls[1].at(how.contracted, l).store(a, how, b)
	var opacity astcPair
	if use.has(3) {
		opacity = p.storeAlpha(a, how.offset, how.contracted, l)
	}
	e = astcEnds{
		even: vec{r.even, g.even, b.even, opacity.even},
		odd:  vec{r.odd, g.odd, b.odd, opacity.odd},
		low:  vec{r.first, g.first, b.first, opacity.first},
		high: vec{r.second, g.second, b.second, opacity.second},
		cost: r.cost + g.cost + b.cost + opacity.cost,
	}
	darkens := r.to+g.to+b.to < r.from+g.from+b.from
	if how.contracted {
		e.low, e.high = e.high, e.low
		return e, darkens
	}
	return e, !darkens
}

// astcDirectRGB stores a partition's endpoints as two colours, with blue contraction where that is better.
// It comes before the other modes, and sets every lane.
//
//lanes:kernel
func astcDirectRGB(f *ASTCFit, p *ASTCPart, l lane) { p.storeDirect(f, rgb, l) }

// astcDirectRGBA is astcDirectRGB with alpha.
//
//lanes:kernel
func astcDirectRGBA(f *ASTCFit, p *ASTCPart, l lane) { p.storeDirect(f, rgba, l) }

func (p *ASTCPart) storeDirect(f *ASTCFit, use channels, l lane) {
	a := f.endAlphabet(l)
	e, inOrder := p.storeColours(a, astcForm{}, use, l)
	if !inOrder { // the weights will have to turn round too
		e = astcEnds{even: e.odd, odd: e.even, low: e.high, high: e.low, cost: mul(e.cost, 2) + p.count[l]}
	}
	p.plain.set(e, use, l)
	p.shifted.cost[l] = huge
	e, inOrder = p.storeColours(a, astcForm{contracted: true}, use, l)
	if inOrder && e.cost < p.plain.cost[l] {
		p.plain.set(e, use, l)
	}
}

// astcOffsetRGB stores a partition's endpoints as a colour and an offset, where that can be done.
//
//lanes:kernel
func astcOffsetRGB(f *ASTCFit, p *ASTCPart, l lane) { p.storeOffset(f, rgb, l) }

// astcOffsetRGBA is astcOffsetRGB with alpha.
//
//lanes:kernel
func astcOffsetRGBA(f *ASTCFit, p *ASTCPart, l lane) { p.storeOffset(f, rgba, l) }

func (p *ASTCPart) storeOffset(f *ASTCFit, use channels, l lane) {
	a := f.endAlphabet(l)
	e, inOrder := p.storeColours(a, astcForm{offset: true}, use, l)
	if !inOrder {
		e.cost = huge
	}
	p.shifted.set(e, use, l)
	e, inOrder = p.storeColours(a, astcForm{offset: true, contracted: true}, use, l)
	if inOrder && e.cost < p.shifted.cost[l] {
		p.shifted.set(e, use, l)
	}
}

// astcScaledRGB stores a partition's endpoints as a colour and a darker shade of it, in the lanes with that mode.
//
//lanes:kernel
func astcScaledRGB(f *ASTCFit, p *ASTCPart, l lane) { p.storeScaled(f, rgb, l) }

// astcScaledRGBA is astcScaledRGB with alpha.
//
//lanes:kernel
func astcScaledRGBA(f *ASTCFit, p *ASTCPart, l lane) { p.storeScaled(f, rgba, l) }

// astcCurves is the curves of red, green and blue, low endpoint first.
type astcCurves [3]astcCurve

func (p *ASTCPart) curves(l lane) astcCurves {
	return astcCurves{p.bowls[0].at(false, l), p.bowls[1].at(false, l), p.bowls[2].at(false, l)}
}

// bestColour returns the high endpoint that suits a scale. The low one is rounded down, and so loses a half.
func (k astcCurves) bestColour(scale float32) (high [3]float32) {
	for c := range 3 {
		first, second := mul(scale, k[c].firsts)+k[c].both, mul(scale, k[c].both)+k[c].seconds
		best := (mul(first, k[c].first+0.5) + mul(second, k[c].second)) / (mul(first, scale) + second)
		high[c] = clamp(best, 0, 255)
	}
	return high
}

// bestScale returns the scale that suits a high endpoint.
func (k astcCurves) bestScale(high [3]float32) float32 {
	above, below := float32(0), float32(tiny)
	for c := range 3 {
		above += mul(high[c], mul(k[c].firsts, k[c].first+0.5)-mul(k[c].both, high[c]-k[c].second))
		below += mul(mul(high[c], high[c]), k[c].firsts)
	}
	return clamp(above/below, 0, 255.0/256)
}

func (p *ASTCPart) storeScaled(f *ASTCFit, use channels, l lane) {
	a, k := f.endAlphabet(l), p.curves(l)
	high := [3]float32{clamp(k[0].second, 0, 255), clamp(k[1].second, 0, 255), clamp(k[2].second, 0, 255)}
	high = k.bestColour(mul(a.snap(mul(k.bestScale(high), 256)), 1.0/256))
	for c := range 3 {
		high[c] = a.snap(high[c])
	}
	scale := a.snap(mul(k.bestScale(high), 256))
	e := astcEnds{even: vec{r: high[0], g: high[2]}, odd: vec{r: high[1], g: scale}}
	e.high = vec{r: high[0], g: high[1], b: high[2]}
	e.low = e.high.scaled(mul(scale, 1.0/256)).floor()
	if use.has(3) {
		opacity := p.storeAlpha(a, false, false, l)
		e.even.b, e.odd.b, e.low.a, e.high.a = opacity.even, opacity.odd, opacity.first, opacity.second
	}
	if p.Mode[l] == astcScaled || p.Mode[l] == astcScaledFull {
		p.plain.set(e, use, l)
		p.shifted.cost[l] = huge
	}
}

// astcGreys stores a partition's endpoints as two greys, with or without alpha, in the lanes with those modes.
//
//lanes:kernel
func astcGreys(f *ASTCFit, p *ASTCPart, l lane) {
	a, k := f.endAlphabet(l), p.curves(l)
	var grey astcCurve
	for c := range 3 {
		grey.first += mul(k[c].first, k[c].firsts)
		grey.second += mul(k[c].second, k[c].seconds)
		grey.firsts += k[c].firsts
		grey.both += k[c].both
		grey.seconds += k[c].seconds
	}
	grey.first /= grey.firsts
	grey.second /= grey.seconds
	if p.Mode[l] == astcGrey {
		level := grey.store(a, astcForm{}, astcPair{})
		p.plain.set(astcGreyEnds(level, astcPair{first: 255, second: 255}), rgba, l)
		p.shifted.cost[l] = huge
	}
	if p.Mode[l] == astcGreyAlpha {
		plain, offset := astcForm{}, astcForm{offset: true}
		opacity := p.bowls[3].at(false, l)
		p.plain.set(astcGreyEnds(grey.store(a, plain, astcPair{}), opacity.store(a, plain, astcPair{})), rgba, l)
		p.shifted.set(astcGreyEnds(grey.store(a, offset, astcPair{}), opacity.store(a, offset, astcPair{})), rgba, l)
	}
}

func astcGreyEnds(level, opacity astcPair) astcEnds {
	return astcEnds{
		even: vec{r: level.even, g: opacity.even},
		odd:  vec{r: level.odd, g: opacity.odd},
		low:  vec{level.first, level.first, level.first, opacity.first},
		high: vec{level.second, level.second, level.second, opacity.second},
		cost: level.cost + opacity.cost,
	}
}

// astcChoose starts a round: each partition takes its mode or the twin, all alike unless they may differ.
//
//lanes:kernel
func astcChoose(f *ASTCFit, l lane) {
	var gains float32
	for i := range f.PartCount {
		gains += f.Part[i].plain.cost[l] - f.Part[i].shifted.cost[l]
	}
	for i := range f.PartCount {
		p := &f.Part[i]
		gain := gains
		if f.Mixable[l] == 1 {
			gain = p.plain.cost[l] - p.shifted.cost[l]
		}
		e, mode := p.plain.at(l), p.Mode[l]
		if gain > 0 {
			e, mode = p.shifted.at(l), mode+1
		}
		p.chosen.Mode[l] = mode
		p.chosen.Values[0].set(e.even, rgba, l)
		p.chosen.Values[1].set(e.odd, rgba, l)
		p.low.set(e.low, rgba, l)
		p.high.set(e.high, rgba, l)
	}
	f.measured[l] = 0
}

func (c *astcCoding) at(l lane) astcEnds {
	return astcEnds{c.even.at(rgba, l), c.odd.at(rgba, l), c.low.at(rgba, l), c.high.at(rgba, l), c.cost[l]}
}
