package ui

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
)

func TestTheFormOfANewTextureNeedsNoScrolling(t *testing.T) {
	d := newDesk(t)
	doc := d.session.Current().Doc
	scrolls := allOf[*container.Scroll](d.form.Root)
	column := scrolls[len(scrolls)-1] // the others are those of its entries
	for _, size := range []fyne.Size{{Width: 1280, Height: 720}, {Width: 1240, Height: 680}} {
		d.Resize(size.SubtractWidthHeight(0, 26)) // the menu bar, which the test driver does not draw
		for _, api := range []creation.API{creation.D3D9, creation.D3D9Ex, creation.D3D11} {
			for _, kind := range []texture.Kind{texture.Kind2D, texture.KindCube, texture.KindVolume} {
				s := doc.Settings
				s.Request = creation.Default(api).WithKind(kind)
				s.Request.Width, s.Request.Height = 8, 8
				doc.Apply(s)
				d.settle()
				if needs, has := column.Content.MinSize().Height, column.Size().Height; needs > has {
					t.Errorf("%v on %v at %v needs a height of %v, and has %v", kind, api, size, needs, has)
				}
			}
		}
	}
}
