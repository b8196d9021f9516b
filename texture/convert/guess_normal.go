package convert

import (
	"math"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// The texels of a normal map give it away in four ways: its vectors have the length 1, they lean every way and so
// average to straight out, its spare channels hold a filler, and X and Y are the two slopes of one surface.

// likeness is how much texels look like a normal map.
type likeness uint8

const (
	unlike    likeness = iota
	doubtful           // some channels could be axes, in no packing that we know
	leaning            // they bear out a name or a mark, but lean to one side, or have unusual spare channels
	plausible          // they bear out a name or a mark
	evident            // they need neither
)

// normalFit is the packing that suits a sample best.
type normalFit struct {
	packing texture.Packing
	likeness
}

// fitNormals tries the packings, the commonest first.
func (s *sample) fitNormals() normalFit {
	if !s.format.Has(formats.Green) || len(s.texels) == 0 {
		return normalFit{texture.PackingXYZ, unlike}
	}
	s = s.asVectors()
	if !s.format.Has(formats.Blue) {
		return normalFit{texture.PackingXY, s.fitPlanar()}
	}
	best := normalFit{texture.PackingXYZ, unlike}
	for _, p := range texture.Packings()[1:] { // all but AutoPacking
		if fit := s.fit(p); fit > best.likeness {
			best = normalFit{p, fit}
		}
	}
	if best.likeness == unlike && s.centredChannels() >= 2 && !s.isGrey() {
		best.likeness = doubtful
	}
	return best
}

// asVectors returns the sample with signed floats brought to 0..1, where every other format has its vectors.
func (s *sample) asVectors() *sample {
	if s.format.Number() != formats.Float || !centredOnZero(s.values) {
		return s
	}
	scaled := *s
	scaled.scaleBy(signedFloats)
	return &scaled
}

// centredOnZero tells floats that are vectors from those that pack them into 0..1.
func centredOnZero(values []formats.RGBA) bool {
	const clearlyNegative = -0.05
	var sum float64
	for _, v := range values {
		if min(v[0], v[1], v[2]) < clearlyNegative {
			return true
		}
		sum += float64(mip.Finite(v[0])) + float64(mip.Finite(v[1]))
	}
	const halfPrecision = 0.002 // half floats can say the length 1 this closely
	offUnit := func(v formats.RGBA) bool { return abs(length(v)-1) > halfPrecision }
	return sum < 0.5*float64(len(values)) || !slices.ContainsFunc(values, offUnit)
}

func length(v formats.RGBA) float32 { return lengthOf(v[0], v[1], v[2]) }

func lengthOf(x, y, z float32) float32 {
	return float32(math.Sqrt(float64(float32(x*x) + float32(y*y) + float32(z*z))))
}

func (s *sample) fit(p texture.Packing) likeness {
	switch {
	case p.Uses(formats.Alpha) && !s.usesAlpha():
		return unlike
	case p == texture.PackingObject:
		return s.fitObjectSpace()
	case p.HasZ():
		return s.fitThreeAxes(p)
	}
	return s.fitTwoAxes(p)
}

// fitPlanar is for a format with two channels. Few things but normal maps are signed, or in BC5.
func (s *sample) fitPlanar() likeness {
	usualFormat := s.format.Number() == formats.SNorm || s.format.Class() == formats.Compressed
	switch {
	case !s.withinCircle(texture.PackingXY):
		return doubtful
	case s.isCentred(texture.PackingXY) && (usualFormat || s.areSlopes(texture.PackingXY)):
		return evident
	}
	return plausible
}

// fitTwoAxes is for a packing without Z, in a format that has spare channels.
func (s *sample) fitTwoAxes(p texture.Packing) likeness {
	centred := s.isCentred(p)
	signature := s.hasSignature(p)
	switch {
	case !s.withinCircle(p):
		return unlike
	case centred && signature && s.areSlopes(p):
		return evident
	case centred && !signature && p != texture.PackingXY && s.areSlopes(p):
		return leaning
	case !signature:
		return unlike
	case s.isGrey() && centred: // Y may have been copied to every channel, but a height map looks the same
		return doubtful
	case s.isGrey():
		return unlike
	case !centred:
		return leaning
	}
	return plausible
}

// hasSignature reports whether the spare channels hold what the tools that write a packing put there.
func (s *sample) hasSignature(p texture.Packing) bool {
	red, blue := formats.Red, formats.Blue
	switch p {
	case texture.PackingAG: // Unity multiplies X by red, so that is full; others clear it, or copy Y
		mayBeZ := s.stats[blue].mean > 0.5 && s.stats[blue].deviation > 0.01
		spareBlue := s.isFiller(blue) && !mayBeZ || s.copiesGreen(blue)
		return s.isFiller(red) && (spareBlue || s.stats[red].mean > 0.5) || s.isGrey()
	case texture.PackingGA:
		return s.copiesGreen(red) && !s.isGrey()
	default:
		emptyBlue := s.isFiller(blue) && s.stats[blue].mean < 0.5
		return emptyBlue && (!s.usesAlpha() || !s.isFiller(red) && !s.copiesGreen(red))
	}
}

// blockNoise is about how far block compression moves a channel, on average.
const blockNoise = 0.03

// isFiller reports a channel that is empty or full throughout.
func (s *sample) isFiller(c formats.Channel) bool {
	return s.stats[c].mean < blockNoise || s.stats[c].mean > 1-blockNoise
}

func (s *sample) copiesGreen(c formats.Channel) bool { return s.apart(c, formats.Green) < blockNoise }

func (s *sample) usesAlpha() bool {
	return s.format.Has(formats.Alpha) && s.share(func(t formats.RGBA) bool { return t[formats.Alpha] < 1 }) > 0
}

// withinCircle reports whether X and Y are mostly short enough for a vector of length 1.
func (s *sample) withinCircle(p texture.Packing) bool {
	const mostLength, leastShare = 1.1, 0.9
	vectors := mip.VectorsOf(p, false)
	return s.share(func(t formats.RGBA) bool { return length(vectors.Get(t)) < mostLength }) >= leastShare
}

// mostLean is how far from straight out a tangent-space map's mean may point, in X and Y together.
const mostLean = 0.25

func (s *sample) isCentred(p texture.Packing) bool {
	x, y := s.stats[p.Axes()[0]].mean, s.stats[p.Axes()[1]].mean
	return 2*(math.Abs(x-0.5)+math.Abs(y-0.5)) < mostLean
}

func (s *sample) centredChannels() (count int) {
	const slack = 0.06
	for _, channel := range s.stats {
		if math.Abs(channel.mean-0.5) < slack {
			count++
		}
	}
	return count
}

// areSlopes reports whether X changes downward as Y does to the right, or just the opposite. That holds for the slopes
// of any surface, and for nothing else that a texture commonly has. It also tells X from Y.
func (s *sample) areSlopes(p texture.Packing) bool {
	const leastSquares, leastCorrelation, mostAlike = 200, 0.3, 0.6
	x, y := p.Axes()[0], p.Axes()[1]
	var twist correlator
	s.eachSquare(func(a, b, c, d formats.RGBA) {
		twist.add(float64(c[x]+d[x]-a[x]-b[x]), float64(b[y]+d[y]-a[y]-c[y]))
	})
	return twist.count >= leastSquares &&
		math.Abs(twist.result()) > leastCorrelation &&
		math.Abs(s.correlation(x, y)) < mostAlike
}

// isBackground reports the black, mid grey or white that bakers leave between the islands of a normal map.
// The vector runs from -1 to 1.
func isBackground(normal formats.RGBA) bool {
	const slack = 0.07
	low, high := min(normal[0], normal[1], normal[2]), max(normal[0], normal[1], normal[2])
	const dark = -0.75 // filtering and JPEG smear black into the islands
	return high < dark || high-low < slack && (low > 1-slack || abs(low) < slack)
}

// IsOffLength reports a normal, from -1 to 1, that is no background and whose length is further than slack from 1.
func IsOffLength(normal formats.RGBA, slack float32) bool {
	return abs(length(normal)-1) > slack && !isBackground(normal)
}

// vectorCensus is shares of the texels that are no background.
type vectorCensus struct {
	foreground      float64 // of all texels
	unit, exact     float64 // have about the length 1, and have it closely
	outward, inward float64
	lean, meanZ     float64
	flatZ           channelSpread // of those that do not lean
}

func (s *sample) census(p texture.Packing) (c vectorCensus) {
	vectors := mip.VectorsOf(p, false)
	const roughly, closely = 0.12, 0.04 // from the length 1
	const outward, inward, flatLean = -0.05, -0.2, 0.2
	var count, x, y float64
	var flat correlator
	one := func(holds bool) float64 {
		if holds {
			return 1
		}
		return 0
	}
	for _, t := range s.texels {
		n := vectors.Get(t)
		if isBackground(n) {
			continue
		}
		count++
		x += float64(n[0])
		y += float64(n[1])
		c.meanZ += float64(n[2])
		c.unit += one(abs(length(n)-1) < roughly)
		c.exact += one(abs(length(n)-1) < closely)
		c.outward += one(n[2] > outward)
		c.inward += one(n[2] < inward)
		if abs(n[0])+abs(n[1]) < flatLean {
			flat.add(float64(n[2]), 0)
		}
	}
	c.foreground = count / float64(len(s.texels))
	count = max(count, 1)
	c.unit /= count
	c.exact /= count
	c.outward /= count
	c.inward /= count
	c.meanZ /= count
	c.lean = (math.Abs(x) + math.Abs(y)) / count
	c.flatZ = spreadOf(flat.x, flat.xx, flat.count)
	return c
}

// fitThreeAxes is for a packing with Z, in tangent space. The bare figures are shares of the census.
func (s *sample) fitThreeAxes(p texture.Packing) likeness {
	const leastForeground, leastZ, mostlyOutward = 0.1, 0.3, 0.6
	c := s.census(p)
	centred := c.lean < mostLean
	needsNoSlopes := p == texture.PackingXYZ && c.foreground > 0.5
	switch {
	case c.foreground < leastForeground, c.outward < 0.85:
		return unlike
	case centred && c.unit >= 0.8 && (needsNoSlopes || s.areSlopes(p)):
		return evident
	case centred && c.unit >= 0.6:
		return plausible
	case c.exact >= 0.9 && c.meanZ > leastZ:
		return leaning
	case s.isGrey(), !centred && c.meanZ < mostlyOutward:
		return unlike
	}
	return c.fitAnyLength(p)
}

// fitAnyLength is for normals of which only the lengths may be wrong. Data in blue would vary on its own.
func (c vectorCensus) fitAnyLength(p texture.Packing) likeness {
	const steadyZ = 0.1
	if p == texture.PackingXYZ && c.lean < mostLean && c.outward >= 0.95 && c.flatZ.deviation < steadyZ {
		return plausible
	}
	return doubtful
}

// fitObjectSpace looks for vectors of length 1 that point every way, inward too.
func (s *sample) fitObjectSpace() likeness {
	const leastDeviation = 0.1
	c := s.census(texture.PackingObject)
	varied := 0
	for _, channel := range s.stats[:3] {
		if channel.deviation > leastDeviation {
			varied++
		}
	}
	switch {
	case c.foreground < 0.1 || c.inward < 0.05 || varied == 0 || s.isGrey() || s.isColourPicture():
		return unlike
	case c.exact >= 0.95 && varied == 3:
		return evident
	case c.unit >= 0.9:
		return leaning
	}
	return unlike
}

// PackingFor returns the packing of a picture that is to go into a normal map. Texels that show no other are taken
// to have the map's own.
func PackingFor(picture *texture.Texture, own texture.Packing) (texture.Packing, error) {
	s, err := takeSample(picture)
	if err != nil {
		return own, err
	}
	fit := s.fitNormals()
	switch {
	case !s.format.Has(formats.Green):
		return own, nil
	case own.Uses(formats.Alpha) && s.usesAlpha() && s.fit(own) >= doubtful && fit.likeness < evident:
		return own, nil
	case fit.likeness >= leaning && (fit.packing != texture.PackingXYZ || own != texture.PackingObject):
		return fit.packing, nil
	}
	return own.In(s.format), nil
}

// Echoes marks the spare channels of a normal map that only copy its green. They have to follow when that changes.
func Echoes(t *texture.Texture, p texture.Packing) (echoes [4]bool, err error) {
	if !p.Uses(formats.Alpha) {
		return echoes, nil
	}
	s, err := takeSample(t)
	for c := range formats.Alpha {
		echoes[c] = !p.Uses(c) && s.copiesGreen(c)
	}
	return echoes, err
}
