package hdr

import (
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
)

// Losses returns a note for each kind of value in a picture that Write cannot store.
func Losses(im formats.Image) ([]texture.Note, error) {
	var negative [3]bool
	var nonFinite bool
	row := make([]formats.RGBA, im.Width)
	for y := range im.Height {
		if err := im.Decode(row, image.Rect(0, y, im.Width, y+1)); err != nil {
			return nil, err
		}
		for _, texel := range row {
			for c := range negative {
				value := float64(texel[c])
				negative[c] = negative[c] || value < 0
				nonFinite = nonFinite || math.IsNaN(value) || math.IsInf(value, 0)
			}
		}
	}
	var channels []string
	for c, name := range []string{"red", "green", "blue"} {
		if negative[c] {
			channels = append(channels, name)
		}
	}
	var notes texture.Meta
	if channels != nil {
		notes.NoteAs(texture.Change, "hdr-negative",
			"HDR holds no sign, so the negative values of %s become 0. EXR keeps them.", names.And(channels))
	}
	if nonFinite {
		notes.NoteAs(texture.Change, "hdr-nan", "HDR holds no NaN or infinity, so those values become finite.")
	}
	return notes.Notes, nil
}
