package view

import (
	"cmp"
	"image"
	"image/color"
	"image/draw"
	"math"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// Ink is the colours of boxes and labels.
type Ink struct{ Text, Strong, Accent, Line color.RGBA }

// Overlay draws a layout's boxes and labels. The zero value is ready; it is not safe for concurrent use.
type Overlay struct {
	scale float64
	face  font.Face
	masks map[string]*image.Alpha
}

const (
	labelSize  = 11.5
	mostLabels = 2048
)

// Draw paints over a frame.
func (o *Overlay) Draw(dst *image.RGBA, l Layout, scale float64, ink Ink) error {
	if err := o.setScale(scale); err != nil {
		return err
	}
	for _, b := range l.Boxes {
		drawBox(dst, b, max(int(math.Round(scale)), 1), ink)
	}
	for _, label := range l.Labels {
		o.drawLabel(dst, label, ink)
	}
	return nil
}

var (
	black = color.RGBA{0, 0, 0, 255}
	white = color.RGBA{255, 255, 255, 255}
	shade = color.RGBA{0, 0, 0, 170}
)

func (o *Overlay) drawLabel(dst *image.RGBA, label Label, ink Ink) {
	mask := o.mask(label.Text)
	size := mask.Rect.Size()
	at := label.At.Sub(image.Pt([...]int{Centre: size.X / 2, Right: size.X, Left: 0}[label.Align], size.Y/2))
	r := mask.Rect.Add(at).Intersect(label.Clip)
	if r.Empty() || label.Text == "" {
		return
	}
	colour := [...]color.RGBA{Quiet: ink.Text, Strong: ink.Strong, Plate: white, Contrast: white}[label.Style]
	if label.Style == Plate {
		fill(dst, mask.Rect.Add(at).Inset(-int(3*o.scale)).Intersect(label.Clip), cmp.Or(label.Tint, shade))
	}
	if under := dst.RGBAAt(r.Min.X, r.Min.Y); label.Style >= Plate && 3*int(under.R)+6*int(under.G)+int(under.B) > 1200 {
		colour = black
	}
	draw.DrawMask(dst, r, image.NewUniform(colour), image.Point{}, mask, r.Min.Sub(at), draw.Over)
}

func fill(dst *image.RGBA, r image.Rectangle, colour color.RGBA) {
	draw.Draw(dst, r, image.NewUniform(colour), image.Point{}, draw.Over)
}

func drawBox(dst *image.RGBA, b Box, width int, ink Ink) {
	outline := func(r image.Rectangle, colour color.RGBA) {
		for _, side := range []image.Rectangle{
			image.Rect(r.Min.X, r.Min.Y, r.Max.X, r.Min.Y+width), image.Rect(r.Min.X, r.Max.Y-width, r.Max.X, r.Max.Y),
			image.Rect(r.Min.X, r.Min.Y, r.Min.X+width, r.Max.Y), image.Rect(r.Max.X-width, r.Min.Y, r.Max.X, r.Max.Y),
		} {
			fill(dst, side.Intersect(b.Clip), colour)
		}
	}
	colour := [...]color.RGBA{
		Selection: ink.Accent, Gap: ink.Line, Thumb: ink.Line, Rule: ink.Line, Handle: ink.Accent,
		TexelLine: {48, 48, 48, 96}, BlockLine: {190, 140, 0, 190}, Marquee: white, Pin: {255, 200, 0, 255}, Ring: white,
	}[b.Role]
	switch b.Role {
	case Selection, Gap:
		outline(b.Rect, colour)
	case Marquee, Pin:
		outline(b.Rect.Inset(-width), black)
		outline(b.Rect, colour)
	case Ring:
		drawRing(dst, b, width, black)
		drawRing(dst, b, 0, colour)
	default:
		fill(dst, b.Rect.Intersect(b.Clip), colour)
	}
}

func drawRing(dst *image.RGBA, b Box, grown int, colour color.RGBA) {
	middle, radius := b.Rect.Min.Add(b.Rect.Size().Div(2)), float64(b.Rect.Dx()/2+grown)
	steps := min(8*radius, 1<<14)
	for i := 0.0; i < steps; i++ {
		y, x := math.Sincos(2 * math.Pi * i / steps)
		if p := middle.Add(image.Pt(int(math.Round(x*radius)), int(math.Round(y*radius)))); p.In(b.Clip) {
			dst.SetRGBA(p.X, p.Y, colour)
		}
	}
}

func (o *Overlay) setScale(scale float64) error {
	if o.face != nil && o.scale == scale {
		return nil
	}
	parsed, err := opentype.Parse(goregular.TTF)
	if err != nil {
		return err
	}
	o.scale, o.masks = scale, nil
	o.face, err = opentype.NewFace(parsed, &opentype.FaceOptions{Size: labelSize * scale, DPI: 72, Hinting: font.HintingFull})
	return err
}

func (o *Overlay) mask(text string) *image.Alpha {
	if mask := o.masks[text]; mask != nil {
		return mask
	}
	if o.masks == nil || len(o.masks) >= mostLabels {
		o.masks = map[string]*image.Alpha{}
	}
	metrics := o.face.Metrics()
	mask := image.NewAlpha(image.Rect(0, 0, font.MeasureString(o.face, text).Ceil()+1, (metrics.Ascent + metrics.Descent).Ceil()))
	(&font.Drawer{Dst: mask, Src: image.Opaque, Face: o.face, Dot: fixed.P(0, metrics.Ascent.Ceil())}).DrawString(text)
	o.masks[text] = mask
	return mask
}
