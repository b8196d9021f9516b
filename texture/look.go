package texture

import (
	"image"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/shade"
)

// Flip is the axes along which texels are stored backwards: right to left, bottom to top, or back to front.
type Flip uint8

// The axes.
const (
	FlipX Flip = 1 << iota
	FlipY
	FlipZ
)

// Mirror maps a rectangle of a surface between stored order and seen order.
func (f Flip) Mirror(r image.Rectangle, e Extent) image.Rectangle {
	if f&FlipX != 0 {
		r.Min.X, r.Max.X = e.Width-r.Max.X, e.Width-r.Min.X
	}
	if f&FlipY != 0 {
		r.Min.Y, r.Max.Y = e.Height-r.Max.Y, e.Height-r.Min.Y
	}
	return r
}

// Swizzle names, for red, green, blue and alpha, the stored channel or the
// constant that it shows: four of "rgba01". Any other value changes nothing.
type Swizzle string

// Valid reports whether s is four of "rgba01".
func (s Swizzle) Valid() bool { return len(s) == 4 && strings.Trim(string(s), "rgba01") == "" }

// Identity reports whether s changes nothing.
func (s Swizzle) Identity() bool { return !s.Valid() || s == "rgba" }

// Source returns the stored channel that c shows, or else its constant.
func (s Swizzle) Source(c formats.Channel) (from formats.Channel, constant float32, isChannel bool) {
	if s.Identity() {
		return c, 0, true
	}
	if i := strings.IndexByte("rgba", s[c]); i >= 0 {
		return formats.Channel(i), 0, true
	}
	return 0, float32(s[c] - '0'), false
}

// KeepsAlone reports whether s leaves a format with just one channel as it is.
func (s Swizzle) KeepsAlone(only formats.Channel) bool {
	var stored formats.RGBA
	stored[formats.Alpha] = 1
	stored[only] = 0.5 // unlike either constant
	return s.Apply(stored) == stored
}

// Spares reports whether s leaves every texel of a format as it is.
func (s Swizzle) Spares(f formats.Format) bool {
	stored := formats.RGBA{formats.Alpha: 1}
	for c := range formats.Alpha + 1 {
		if f.Has(c) {
			stored[c] = float32(2 + c) // unlike the constants and each other
		} else if f.Luminance() && c != formats.Alpha {
			stored[c] = stored[formats.Red]
		}
	}
	return s.Apply(stored) == stored
}

// Store is the inverse of Apply. Channels that are not shown come from old,
// and one that is shown as grey gets the luma.
func (s Swizzle) Store(seen, old formats.RGBA) formats.RGBA {
	if s.Identity() {
		return seen
	}
	if s.Grey() {
		grey := shade.Luma(seen)
		seen = formats.RGBA{grey, grey, grey, seen[formats.Alpha]}
	}
	was := s.Apply(old)
	for c := range formats.Alpha + 1 {
		if to, _, isChannel := s.Source(c); isChannel && seen[c] != was[c] {
			old[to] = seen[c]
		}
	}
	return old
}

// Same reports whether two swizzles do the same.
func (s Swizzle) Same(other Swizzle) bool { return s == other || s.Identity() && other.Identity() }

// Grey reports whether red, green and blue show the same.
func (s Swizzle) Grey() bool { return s.Valid() && s[0] == s[1] && s[0] == s[2] }

// Apply returns a texel as it is meant to be seen.
func (s Swizzle) Apply(stored formats.RGBA) (seen formats.RGBA) {
	for c := range formats.Alpha + 1 {
		from, constant, isChannel := s.Source(c)
		seen[c] = constant
		if isChannel {
			seen[c] = stored[from]
		}
	}
	return seen
}

// Then returns the swizzle that does s and then next.
func (s Swizzle) Then(next Swizzle) Swizzle {
	if s.Identity() {
		return next
	}
	both := []byte(s)
	for c := range formats.Alpha + 1 {
		if from, _, isChannel := next.Source(c); isChannel {
			both[c] = s[from]
		} else {
			both[c] = next[c]
		}
	}
	return Swizzle(both)
}
