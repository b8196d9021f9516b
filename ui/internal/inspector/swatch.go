package inspector

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/ui/internal/app/session"
)

// look is what it takes to make a colour of a texture's stored values.
type look struct {
	format        formats.Format
	swizzle       texture.Swizzle
	premultiplied bool
}

func lookOf(t *session.Tab) look {
	l := look{format: t.Holding.Format}
	if shown := t.Doc.Shown.Texture; shown != nil {
		l.swizzle = shown.Meta.Swizzle
		l.premultiplied = shown.Premultiplied()
	}
	return l
}

// colourOf returns a texel as it is meant to be seen, before any view setting.
func (l look) colourOf(r view.Readout) color.NRGBA {
	seen := l.swizzle.Apply(convert.ScaleOf(r.Format).ToUnit(r.Value))
	if convert.IsGrey(r.Format) && l.swizzle.Identity() {
		seen[formats.Green], seen[formats.Blue] = seen[formats.Red], seen[formats.Red]
	}
	if alpha := seen[formats.Alpha]; l.premultiplied && alpha > 0 {
		for c := range formats.Alpha {
			seen[c] /= alpha
		}
	}
	if convert.IsLight(r.Format) {
		seen = srgb.EncodeColor(seen)
	}
	return color.NRGBA{R: toByte(seen[0]), G: toByte(seen[1]), B: toByte(seen[2]), A: toByte(seen[3])}
}

// toByte gives 0 for a NaN.
func toByte(unit float32) uint8 {
	if unit > 0 {
		return uint8(min(unit, 1)*255 + 0.5)
	}
	return 0
}

// swatch shows a colour: solid on the left, and with its alpha over a chequerboard on the right.
type swatch struct {
	root           fyne.CanvasObject
	solid, blended *canvas.Rectangle
}

func newSwatch() *swatch {
	s := &swatch{solid: canvas.NewRectangle(color.Transparent), blended: canvas.NewRectangle(color.Transparent)}
	frame := canvas.NewRectangle(color.Transparent)
	frame.StrokeColor = color.Gray{Y: 0x80}
	frame.StrokeWidth = 1
	solidHalf := container.New(leftHalf{}, s.solid)
	s.root = container.NewStack(canvas.NewRasterWithPixels(chequer), s.blended, solidHalf, frame)
	return s
}

// chequer is a see-through grey, which suits either theme.
func chequer(x, y, width, _ int) color.Color {
	const across = 8
	side := max(width/across, 1)
	if (x/side+y/side)%2 == 0 {
		return color.NRGBA{R: 0x80, G: 0x80, B: 0x80, A: 0x60}
	}
	return color.NRGBA{}
}

func (s *swatch) show(c color.NRGBA) {
	fill(s.blended, c)
	c.A = 255
	fill(s.solid, c)
}

func (s *swatch) clear() {
	fill(s.blended, color.Transparent)
	fill(s.solid, color.Transparent)
}

func fill(r *canvas.Rectangle, c color.Color) {
	if r.FillColor != c {
		r.FillColor = c
		r.Refresh()
	}
}

// leftHalf lays objects over the left half of their container.
type leftHalf struct{}

func (leftHalf) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

func (leftHalf) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	for _, o := range objects {
		o.Resize(fyne.NewSize(size.Width/2, size.Height))
	}
}
