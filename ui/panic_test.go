package ui

import (
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

func TestAPanicInTheBackgroundIsAMessageAndTheTabGoesOn(t *testing.T) {
	d := newDesk(t)
	d.show(d.solid("a.dds", sample.Flat(rgba8, 16, 16), blue))
	d.session.InBackground(func() func() { panic("the reader is broken") })
	d.untilDialog("the reader is broken")
	d.press("Close")
	d.paintDot()
	if got := d.texel(top, 2, 2); got != ink8 {
		t.Errorf("the texel is %v", got)
	}
}

func TestAPanicWhileDrawingIsToldAndTheNextPictureIsDrawn(t *testing.T) {
	d := newDesk(t)
	tab := d.show(d.solid("a.dds", sample.Flat(rgba8, 16, 16), blue))
	broken, err := texture.Computed(tab.Desc, func(texture.Area) (formats.Image, error) {
		panic("the decoder is broken")
	})
	sample.Check(t, err)
	tab.Doc.Shown.Source.Texture = broken
	d.viewport.Redraw()
	d.until("it is told", func() bool { return strings.Contains(d.statusLine().Text, "the decoder is broken") })
	d.show(d.solid("b.dds", sample.Flat(rgba8, 16, 16), red)) // which waits for its picture
}
