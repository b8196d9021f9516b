package colour

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/texelier/texelier/ui/internal/widgets"
)

// Swatch shows a colour: opaque on the left, and on the right with its alpha.
type Swatch struct {
	Root *fyne.Container

	colour color.NRGBA
	field  *canvas.Raster
}

// NewSwatch returns a swatch that covers a button, all but its rim.
func NewSwatch(button *widgets.Button) *Swatch {
	s := &Swatch{}
	s.field = newField(func(x, _ float64) color.NRGBA {
		c := s.colour
		if x < 0.5 {
			c.A = 255
		}
		return c
	})
	s.Root = container.NewStack(button, widgets.Inset(theme.Padding(), theme.Padding(), s.field))
	return s
}

// Set changes the colour, if that differs.
func (s *Swatch) Set(c color.NRGBA) {
	if c != s.colour {
		s.colour = c
		s.field.Refresh()
	}
}
