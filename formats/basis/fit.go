package basis

import (
	"encoding/binary"
	"math"
	"sync"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// Quality trades encoding time, and in a codebook also size, for accuracy.
type Quality uint8

// The qualities.
const (
	Normal Quality = iota
	Fast
	Best
)

// Options steer the encoders.
type Options struct {
	Quality Quality
	// Alpha has each block followed by one whose green is the alpha.
	Alpha bool
	// Weights is how much each channel's squared error counts. Zeros mean equally.
	Weights [4]float32
}

// A plane is what one slice holds.
type plane int

const (
	colourPlane plane = iota
	alphaPlane
)

func (o Options) planes() plane {
	if o.Alpha {
		return 2
	}
	return 1
}

// weights is Options.Weights with those of the colour as small whole numbers, which keep the kernels' sums exact.
type weights struct {
	colour [3]int
	alpha  float32 // beside that of all the colour
}

func (o Options) weights() (w weights) {
	const heaviest = 8
	given := o.Weights
	most := max(given[0], given[1], given[2])
	if !(most > 0) {
		given, most = [4]float32{1, 1, 1, max(given[3], 1)}, 1
	}
	for c := range w.colour {
		w.colour[c] = max(int(math.Round(float64(given[c]/most*heaviest))), 1)
	}
	w.alpha = min(max(given[3]/most*heaviest, 1), 32*heaviest) / float32(w.sum())
	return w
}

func (w weights) sum() int { return w.colour[0] + w.colour[1] + w.colour[2] }

// of returns how much the errors of a plane count.
func (w weights) of(p plane) float32 {
	if p == alphaPlane {
		return w.alpha
	}
	return 1
}

func (w weights) floats() [4]float32 {
	return [4]float32{float32(w.colour[0]), float32(w.colour[1]), float32(w.colour[2]), 1}
}

// EncodeBlocks encodes each block on its own, as well as the format allows. That is for a few blocks of a texture:
// they pack to several times the size of what Encode makes, and a file has room for only so many.
func EncodeBlocks(dst []byte, src []Texels, o Options) {
	f := newFitter(o.weights(), o.Quality)
	step := int(o.planes()) * blockBytes
	var sites [lanes.Width]site
	for first := 0; first < len(src); first += lanes.Width {
		batch := sites[:min(lanes.Width, len(src)-first)]
		for p := range o.planes() {
			for i := range batch {
				batch[i].load(&src[first+i], p)
			}
			f.fit(batch, p)
			for i := range batch {
				batch[i].put(dst[(first+i)*step+int(p)*blockBytes:])
			}
		}
	}
}

// A site is a block of one plane while it is encoded.
type site struct {
	block
	texels [16]uint32 // red in the lowest byte; alpha is grey
	solid  bool
	// pinned is set where the block stays as it is, as for alpha that is wholly opaque or clear.
	pinned bool

	// What the fit on its own has found:
	ideal  float32 // the weighted squared error
	energy float32 // the same, were the brightness flat
	square float32 // the same, were it black
	shades [16]float32
	tint   tint

	// For the search in a codebook:
	worth     float32  // the bits for a weighted squared error of 1
	shortlist [4]int32 // of patterns, the likeliest first
}

func (s *site) load(texels *Texels, p plane) {
	var differences uint32
	for i := range texels {
		packed := binary.LittleEndian.Uint32(texels[i][:])
		if p == alphaPlane {
			packed = packed >> 24 * 0x010101
		}
		s.texels[i] = packed & 0xffffff
		differences |= s.texels[i] ^ s.texels[0]
	}
	s.solid = differences == 0
	s.pinned = s.solid && p == alphaPlane && (s.texels[0] == 0 || s.texels[0] == 0xffffff)
}

// channels returns a texel's red, green and blue.
func (s *site) channels(texel int) (r, g, b int) {
	packed := int(s.texels[texel])
	return packed & 0xff, packed >> 8 & 0xff, packed >> 16
}

// A fitter finds the block that suits each site on its own.
type fitter struct {
	weights weights
	plans   [2]lanes.ETC1SPlan // by plane
	batch   lanes.Batch
	found   lanes.ETC1SFit

	lastSolid site
}

func newFitter(w weights, q Quality) *fitter {
	f := &fitter{weights: w}
	f.batch.Weights = f.weights.floats()
	for p := range f.plans {
		f.plans[p] = newPlan(q, plane(p))
	}
	return f
}

func newPlan(q Quality, p plane) (plan lanes.ETC1SPlan) {
	var starts []lanes.ETC1SStart
	for i := range intensities {
		intensity := float32(i)
		starts = append(starts, lanes.ETC1SStart{Intensity: intensity, Settle: 1})
		if q == Best || q == Normal && p == alphaPlane {
			starts = append(starts, lanes.ETC1SStart{Intensity: intensity, Middle: 1, Settle: 1})
		}
	}
	// Clamping lets the largest steps reach both black and white, but only from the middle.
	starts = append(starts, lanes.ETC1SStart{Intensity: 7, Middle: 1})

	grey := func(by, intensity float32) lanes.ETC1SMove {
		return lanes.ETC1SMove{Red: by, Green: by, Blue: by, Intensity: intensity}
	}
	moves := []lanes.ETC1SMove{grey(1, 0), grey(-1, 0)}
	if q != Fast {
		moves = append(moves, grey(1, 1), grey(-1, 1), grey(2, 0), grey(-2, 0))
	}
	if q == Best {
		moves = append(moves, grey(1, -1), grey(-1, -1), grey(3, 1), grey(-3, 1), grey(1, 0), grey(-1, 0))
	}
	if q != Fast && p == colourPlane { // alpha stays grey, since transcoders read it from any channel
		moves = append(moves, []lanes.ETC1SMove{{Red: 1}, {Red: -1}, {Green: 1}, {Green: -1}, {Blue: 1}, {Blue: -1}}...)
	}
	plan.StartCount = copy(plan.Starts[:], starts)
	plan.MoveCount = copy(plan.Moves[:], moves)
	return plan
}

// fit fills in the sites, which are loaded.
func (f *fitter) fit(sites []site, p plane) {
	var waiting [lanes.Width]*site
	count := 0
	for i := range sites {
		if sites[i].solid {
			f.fitSolid(&sites[i])
			continue
		}
		waiting[count] = &sites[i]
		count++
		if count == lanes.Width {
			f.fitBatch(waiting[:], p)
			count = 0
		}
	}
	if count > 0 {
		f.fitBatch(waiting[:count], p)
	}
}

func (f *fitter) fitBatch(sites []*site, p plane) {
	for l, s := range sites {
		for i, texel := range &s.texels {
			f.batch.Packed[i][l] = texel
		}
	}
	lanes.Unpack(&f.batch, len(sites))
	lanes.Etc1sFitBlock(&f.batch, &f.plans[p], &f.found)
	for l, s := range sites {
		s.block = block{endpoint(f.found.Endpoint[l]), pattern(f.found.Pattern[l])}
		s.ideal, s.square = f.found.Cost[l], f.found.Square[l]
		var energy float32
		for i := range s.shades {
			s.shades[i] = f.found.Shades[i][l]
			energy += float32(s.shades[i] * s.shades[i])
		}
		s.energy = energy * float32(f.weights.sum())
		s.tint = tintOf(s)
	}
}

// nearestCodes has, by intensity and selector, the code that comes nearest to each value.
var nearestCodes = sync.OnceValue(func() *[8][4][256]uint8 {
	var codes [8][4][256]uint8
	for intensity := range codes {
		for selector := range codes[intensity] {
			code := 0
			for value := range 256 {
				for code < 31 && 2*value > shade(code, intensity, selector)+shade(code+1, intensity, selector) {
					code++
				}
				codes[intensity][selector][value] = uint8(code)
			}
		}
	}
	return &codes
})

// fitSolid tries every intensity and selector.
func (f *fitter) fitSolid(s *site) {
	if f.lastSolid.solid && f.lastSolid.texels[0] == s.texels[0] {
		f.lastSolid.pinned = s.pinned
		*s = f.lastSolid
		return
	}
	r, g, b := s.channels(0)
	codes := nearestCodes()
	least := math.MaxInt
	for intensity := range intensities {
		for selector := range 4 {
			var rgb [3]int
			cost := 0
			for c, value := range [3]int{r, g, b} {
				rgb[c] = int(codes[intensity][selector][value])
				miss := shade(rgb[c], intensity, selector) - value
				cost += f.weights.colour[c] * miss * miss
			}
			if cost < least {
				least = cost
				s.block = block{newEndpoint(rgb, intensity), flat(selector)}
			}
		}
	}
	s.ideal, s.energy, s.shades, s.tint = float32(len(s.texels)*least), 0, [16]float32{}, tintOf(s)
	w := f.weights.colour
	s.square = float32(len(s.texels) * (w[0]*r*r + w[1]*g*g + w[2]*b*b))
	f.lastSolid = *s
}
