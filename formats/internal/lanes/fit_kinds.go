package lanes

// Each kind of endpoints has two kernels. One improves a fit, as its Search says. The other settles for
// one round without a stretch, and does not find the cost.

// fitRGB improves a fit of colour.
//
//lanes:wide
func fitRGB(b *Batch, s *Line, how *Search, f *Fit, l lane) {
	f.search(b, s, how, rgb, ownParity, l)
}

// settleRGB is the quick way of fitRGB.
//
//lanes:wide
func settleRGB(b *Batch, s *Line, how *Search, f *Fit, l lane) {
	f.settle(b, s, how, rgb, ownParity, l)
}

// fitAlpha improves a fit of alpha.
//
//lanes:wide
func fitAlpha(b *Batch, s *Line, how *Search, f *Fit, l lane) {
	f.search(b, s, how, alpha, ownParity, l)
}

// settleAlpha is the quick way of fitAlpha.
//
//lanes:wide
func settleAlpha(b *Batch, s *Line, how *Search, f *Fit, l lane) {
	f.settle(b, s, how, alpha, ownParity, l)
}

// fitParityRGB improves a fit of colour with a parity bit for each endpoint.
//
//lanes:wide
func fitParityRGB(b *Batch, s *Line, how *Search, f *Fit, l lane) {
	f.search(b, s, how, rgb, anyParity, l)
}

// settleParityRGB is the quick way of fitParityRGB.
//
//lanes:wide
func settleParityRGB(b *Batch, s *Line, how *Search, f *Fit, l lane) {
	f.settle(b, s, how, rgb, anyParity, l)
}

// fitSharedRGB improves a fit of colour with one parity bit for both endpoints.
//
//lanes:wide
func fitSharedRGB(b *Batch, s *Line, how *Search, f *Fit, l lane) {
	f.search(b, s, how, rgb, sameParity, l)
}

// settleSharedRGB is the quick way of fitSharedRGB.
//
//lanes:wide
func settleSharedRGB(b *Batch, s *Line, how *Search, f *Fit, l lane) {
	f.settle(b, s, how, rgb, sameParity, l)
}

// fitOddRGB improves a fit of colour whose parity bits are set.
//
//lanes:wide
func fitOddRGB(b *Batch, s *Line, how *Search, f *Fit, l lane) {
	f.search(b, s, how, rgb, oddParity, l)
}

// settleOddRGB is the quick way of fitOddRGB.
//
//lanes:wide
func settleOddRGB(b *Batch, s *Line, how *Search, f *Fit, l lane) {
	f.settle(b, s, how, rgb, oddParity, l)
}

// fitParityRGBA improves a fit of colour and alpha with a parity bit for each endpoint.
//
//lanes:wide
func fitParityRGBA(b *Batch, s *Line, how *Search, f *Fit, l lane) {
	f.search(b, s, how, rgba, anyParity, l)
}

// settleParityRGBA is the quick way of fitParityRGBA.
//
//lanes:wide
func settleParityRGBA(b *Batch, s *Line, how *Search, f *Fit, l lane) {
	f.settle(b, s, how, rgba, anyParity, l)
}
