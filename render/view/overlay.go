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

// Ink is the colours of boxes and labels that follow the window's theme.
type Ink struct {
	Text   color.RGBA // of Quiet labels
	Strong color.RGBA // of Strong labels
	Accent color.RGBA // of Selection and Handle boxes
	Line   color.RGBA // of Gap, Thumb and Rule boxes
}

// Overlay draws a layout's boxes and labels, and keeps rendered text for the next frame.
// The zero value is ready; it is not safe for concurrent use.
type Overlay struct {
	scale float64
	face  font.Face
	masks map[string]*image.Alpha
}

const (
	labelSize       = 11.5 // in interface units
	platePadding    = 3    // likewise
	maxCachedLabels = 2048
)

var (
	black           = color.RGBA{0, 0, 0, 255}
	white           = color.RGBA{255, 255, 255, 255}
	plateColour     = color.RGBA{0, 0, 0, 170}
	texelLineColour = color.RGBA{48, 48, 48, 96}
	blockLineColour = color.RGBA{190, 140, 0, 190}
	pinColour       = color.RGBA{255, 200, 0, 255}
)

// Draw paints the boxes and then the labels over a frame, at the stage's scale.
// It fails only if the built-in font cannot be set at that scale.
func (o *Overlay) Draw(dst *image.RGBA, l Layout, scale float64, ink Ink) error {
	if err := o.setScale(scale); err != nil {
		return err
	}
	lineWidth := max(int(math.Round(scale)), 1)
	inset := image.NewRGBA(l.Covered)
	draw.Draw(inset, l.Covered, dst, l.Covered.Min, draw.Src)
	for _, b := range l.Boxes {
		drawBox(dst, b, lineWidth, ink)
	}
	for _, label := range l.Labels {
		o.drawLabel(dst, label, ink)
	}
	if !l.Covered.Empty() {
		draw.Draw(dst, l.Covered, inset, l.Covered.Min, draw.Src)
		drawOutline(dst, l.Covered, dst.Rect, lineWidth, ink.Line)
	}
	return nil
}

// corner returns the top left corner of a label whose text has some size.
func (label Label) corner(size image.Point) image.Point {
	corner := label.At.Sub(size.Div(2))
	switch label.Align {
	case Left:
		corner.X = label.At.X
	case Right:
		corner.X = label.At.X - size.X
	}
	return corner
}

func (o *Overlay) drawLabel(dst *image.RGBA, label Label, ink Ink) {
	mask := o.mask(label.Text)
	corner := label.corner(mask.Rect.Size())
	whole := mask.Rect.Add(corner)
	r := whole.Intersect(label.Clip)
	if r.Empty() || label.Text == "" {
		return
	}
	if label.Style == Plate {
		plate := whole.Inset(-int(platePadding * o.scale))
		fill(dst, plate.Intersect(label.Clip), cmp.Or(label.Tint, plateColour))
	}
	colour := ink.textColour(label.Style, dst.RGBAAt(r.Min.X, r.Min.Y))
	draw.DrawMask(dst, r, image.NewUniform(colour), image.Point{}, mask, r.Min.Sub(corner), draw.Over)
}

func (ink Ink) textColour(style Style, under color.RGBA) color.RGBA {
	switch {
	case style == Quiet:
		return ink.Text
	case style == Strong:
		return ink.Strong
	case isBright(under):
		return black
	}
	return white
}

// isBright compares a rough luma, in tenths, with a middle grey's.
func isBright(c color.RGBA) bool { return 3*int(c.R)+6*int(c.G)+int(c.B) > 10*120 }

func fill(dst *image.RGBA, r image.Rectangle, colour color.RGBA) {
	draw.Draw(dst, r, image.NewUniform(colour), image.Point{}, draw.Over)
}

func (ink Ink) boxColour(role Role) color.RGBA {
	switch role {
	case Selection, Handle:
		return ink.Accent
	case Gap, Thumb, Rule:
		return ink.Line
	case TexelLine:
		return texelLineColour
	case BlockLine:
		return blockLineColour
	case Pin:
		return pinColour
	default:
		return white
	}
}

// drawBox edges in black the marks that must show on any picture.
func drawBox(dst *image.RGBA, b Box, width int, ink Ink) {
	colour := ink.boxColour(b.Role)
	switch b.Role {
	case Selection, Gap:
		drawOutline(dst, b.Rect, b.Clip, width, colour)
	case Marquee, Pin:
		drawOutline(dst, b.Rect.Inset(-width), b.Clip, width, black)
		drawOutline(dst, b.Rect, b.Clip, width, colour)
	case Ring:
		drawRing(dst, b, width, black)
		drawRing(dst, b, 0, colour)
	default:
		fill(dst, b.Rect.Intersect(b.Clip), colour)
	}
}

// drawOutline draws lines along the inside of r.
func drawOutline(dst *image.RGBA, r, clip image.Rectangle, width int, colour color.RGBA) {
	for _, side := range []image.Rectangle{
		image.Rect(r.Min.X, r.Min.Y, r.Max.X, r.Min.Y+width),
		image.Rect(r.Min.X, r.Max.Y-width, r.Max.X, r.Max.Y),
		image.Rect(r.Min.X, r.Min.Y, r.Min.X+width, r.Max.Y),
		image.Rect(r.Max.X-width, r.Min.Y, r.Max.X, r.Max.Y),
	} {
		fill(dst, side.Intersect(clip), colour)
	}
}

// drawRing plots the circle inside a box, with a radius grown by some pixels.
func drawRing(dst *image.RGBA, b Box, grown int, colour color.RGBA) {
	const maxSteps = 1 << 14
	centre := middle(b.Rect)
	radius := float64(b.Rect.Dx()/2 + grown)
	steps := min(8*radius, maxSteps) // more than one to each pixel of the way round
	for i := 0.0; i < steps; i++ {
		y, x := math.Sincos(2 * math.Pi * i / steps)
		p := centre.Add(image.Pt(int(math.Round(x*radius)), int(math.Round(y*radius))))
		if p.In(b.Clip) {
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
	o.scale = scale
	o.masks = nil
	options := opentype.FaceOptions{Size: labelSize * scale, DPI: 72, Hinting: font.HintingFull}
	o.face, err = opentype.NewFace(parsed, &options)
	return err
}

// mask returns a text's coverage, from the cache if it can. A full cache starts afresh.
func (o *Overlay) mask(text string) *image.Alpha {
	if mask := o.masks[text]; mask != nil {
		return mask
	}
	if o.masks == nil || len(o.masks) >= maxCachedLabels {
		o.masks = map[string]*image.Alpha{}
	}
	metrics := o.face.Metrics()
	width := font.MeasureString(o.face, text).Ceil() + 1
	height := (metrics.Ascent + metrics.Descent).Ceil()
	mask := image.NewAlpha(image.Rect(0, 0, width, height))
	drawer := font.Drawer{Dst: mask, Src: image.Opaque, Face: o.face, Dot: fixed.P(0, metrics.Ascent.Ceil())}
	drawer.DrawString(text)
	o.masks[text] = mask
	return mask
}
