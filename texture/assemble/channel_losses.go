package assemble

import (
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
)

// noteChannelLosses says what the target cannot hold of the one channel that is put into it.
// The picture's conversion does not know, since that goes to a format with room for all channels.
func (o *Overlay) noteChannelLosses() error {
	final := o.target.Final
	oneBit := o.Into == Alpha && final.OneBitAlpha()
	if !oneBit && final.Number() != formats.Float {
		return nil
	}
	low, high := convert.Limits(final)
	var soft, holes, clamped bool
	err := o.eachValue(func(v float32) {
		soft = soft || v > 0 && v < 1
		holes = holes || v < o.target.AlphaTest()
		clamped = clamped || v < low[0] || v > high[0]
	})
	if clamped {
		o.notes.NoteAs(texture.Change, "replace-clamped",
			"Some values of %s are clamped to the range of %v, %.10g to %.10g.",
			channelWords[o.Into], final, low[0], high[0])
	}
	if oneBit && soft {
		o.notes.NoteAs(texture.Change, "replace-soft-alpha",
			"%v has one bit of alpha, so each texel becomes clear or opaque.", final)
	}
	if oneBit && holes && final.Class() == formats.Compressed {
		o.notes.NoteAs(texture.Change, "replace-hidden",
			"The holes of %v are black, so the colour (red, green and blue) under them is lost.", final)
	}
	return err
}

var channelWords = [...]string{Red: "red", Green: "green", Blue: "blue", Alpha: "alpha"}

// eachValue visits the channel that is taken from the picture.
func (o *Overlay) eachValue(visit func(float32)) error {
	d := o.picture.Desc()
	row := make([]formats.RGBA, d.Width)
	for y := range d.Height {
		if err := o.picture.Decode(row, texture.Surface{}, image.Rect(0, y, d.Width, y+1)); err != nil {
			return err
		}
		for _, texel := range row {
			visit(texel[o.From.index()])
		}
	}
	return nil
}
