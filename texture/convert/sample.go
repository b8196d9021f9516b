package convert

import (
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// A sample is at most patchesAcross by patchesAcross squares of patchSide texels, whatever the size of the texture.
const (
	patchSide     = 8
	patchesAcross = 16
)

// sample is small squares from all over the top level, as they are seen. Squares show how neighbours differ.
type sample struct {
	format  formats.Format // that has the channels which are seen
	values  []formats.RGBA // as the format has them
	texels  []formats.RGBA // with each channel's range as 0 to 1, and finite
	patches []patch
	stats   [4]channelSpread // of texels
}

// patch is where a square lies among a sample's texels.
type patch struct{ first, width, height int }

type channelSpread struct{ mean, deviation float64 }

// SeenFormat returns a format with the channels that a texture shows.
func SeenFormat(t *texture.Texture) formats.Format {
	f := t.Desc().Format
	if t.Meta.Swizzle.Spares(f) {
		return f
	}
	return f.Wide()
}

// takeSample gives an empty one for a format that cannot be decoded, and with any error.
func takeSample(t *texture.Texture) (*sample, error) { return sampleAt(t, sampledAreas) }

// sampling picks the squares of a sample.
type sampling func(*texture.Texture) []texture.Area

func sampleAt(t *texture.Texture, pick sampling) (*sample, error) {
	s := &sample{format: SeenFormat(t)}
	if !t.Desc().Format.CanDecode() {
		return s, nil
	}
	read := Reader(t, 0, t.Meta.Swizzle)
	areas := pick(t)
	s.values = make([]formats.RGBA, 0, len(areas)*patchSide*patchSide)
	for _, a := range areas {
		first := len(s.values)
		s.values = s.values[:first+a.Dx()*a.Dy()]
		if err := read.Floats(s.values[first:], a.Surface, a.Rectangle); err != nil {
			return &sample{format: s.format}, err
		}
		s.patches = append(s.patches, patch{first: first, width: a.Dx(), height: a.Dy()})
	}
	s.scaleBy(ScaleOf(t.Desc().Format))
	return s, nil
}

// scaleBy derives the texels and their statistics from the values.
func (s *sample) scaleBy(scale Scale) {
	s.texels = make([]formats.RGBA, len(s.values))
	for i, value := range s.values {
		for c, v := range scale.ToUnit(value) {
			s.texels[i][c] = mip.Finite(v)
		}
	}
	for c := range s.stats {
		var sum, squares float64
		for _, t := range s.texels {
			v := float64(t[c])
			sum += v
			squares += float64(v * v)
		}
		s.stats[c] = spreadOf(sum, squares, float64(len(s.texels)))
	}
}

func spreadOf(sum, squares, count float64) channelSpread {
	mean := sum / max(count, 1)
	return channelSpread{mean, math.Sqrt(max(squares/max(count, 1)-float64(mean*mean), 0))}
}

// sampledAreas spreads rows of patches over all the surfaces of the top level.
func sampledAreas(t *texture.Texture) []texture.Area {
	return patchesOf(t.Desc(), patchesAcross, t.Meta.Missing)
}

func patchesOf(top texture.Desc, rows int, missing [texture.CubeFaces]bool) (areas []texture.Area) {
	across := (top.Width + patchSide - 1) / patchSide
	down := (top.Height + patchSide - 1) / patchSide
	planes := top.Layers * top.Faces() * top.Depth
	for _, row := range spread(down*planes, rows) {
		plane := row / down
		var s texture.Surface
		s.Slice = plane % top.Depth
		s.Face = texture.Face(plane / top.Depth % top.Faces())
		s.Layer = plane / top.Depth / top.Faces()
		if missing[s.Face] {
			continue
		}
		for _, column := range spread(across, patchesAcross) {
			r := image.Rect(0, 0, patchSide, patchSide).Add(image.Pt(column, row%down).Mul(patchSide))
			areas = append(areas, texture.Area{Surface: s, Rectangle: r.Intersect(top.Extent(0).Bounds())})
		}
	}
	return areas
}

// spread picks up to most of count places, evenly.
func spread(count, most int) []int {
	places := make([]int, min(count, most))
	for i := range places {
		places[i] = (2*i + 1) * count / (2 * len(places))
	}
	return places
}

// share returns how much of the sample passes a test.
func (s *sample) share(test func(formats.RGBA) bool) float64 {
	count := 0
	for _, t := range s.texels {
		if test(t) {
			count++
		}
	}
	return float64(count) / float64(max(len(s.texels), 1))
}

// eachSquare visits every two by two texels: top left, top right, bottom left and bottom right.
func (s *sample) eachSquare(visit func(a, b, c, d formats.RGBA)) {
	for _, p := range s.patches {
		for y := range p.height - 1 {
			row := s.texels[p.first+y*p.width:]
			for x := range p.width - 1 {
				visit(row[x], row[x+1], row[p.width+x], row[p.width+x+1])
			}
		}
	}
}

// apart returns the mean difference between two channels.
func (s *sample) apart(a, b formats.Channel) float64 {
	var sum float64
	for _, t := range s.texels {
		sum += float64(abs(t[a] - t[b]))
	}
	return sum / float64(max(len(s.texels), 1))
}

// isGrey allows for the tint that BC1's five and six bits give a grey.
func (s *sample) isGrey() bool {
	const tint = 0.015
	return IsGrey(s.format) || max(s.apart(formats.Red, formats.Green), s.apart(formats.Blue, formats.Green)) < tint
}

func (s *sample) correlation(a, b formats.Channel) float64 {
	var pairs correlator
	for _, t := range s.texels {
		pairs.add(float64(t[a]), float64(t[b]))
	}
	return pairs.result()
}

// isColourPicture reports tinted channels that rise and fall together, as light makes them. Packed maps do not.
func (s *sample) isColourPicture() bool {
	const together = 0.75
	return !s.isGrey() &&
		s.correlation(formats.Red, formats.Green) > together &&
		s.correlation(formats.Blue, formats.Green) > together
}

// correlator finds Pearson's correlation. Each product is rounded, so that every processor guesses the same.
type correlator struct{ count, x, y, xx, yy, xy float64 }

func (c *correlator) add(x, y float64) {
	c.count++
	c.x += x
	c.y += y
	c.xx += float64(x * x)
	c.yy += float64(y * y)
	c.xy += float64(x * y)
}

// result is 0 where either value is as good as constant.
func (c *correlator) result() float64 {
	const leastVariance = 1e-7
	count := max(c.count, 1)
	varianceX := (c.xx - c.x*c.x/count) / count
	varianceY := (c.yy - c.y*c.y/count) / count
	if min(varianceX, varianceY) < leastVariance {
		return 0
	}
	return (c.xy - c.x*c.y/count) / count / math.Sqrt(varianceX*varianceY)
}

func abs(v float32) float32 { return max(v, -v) }
