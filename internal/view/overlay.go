package view

import (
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
		mask := o.mask(label.Text)
		size := mask.Rect.Size()
		at := label.At.Sub(image.Pt([...]int{Centre: size.X / 2, Right: size.X, Left: 0}[label.Align], size.Y/2))
		colour := ink.Text
		if label.Strong {
			colour = ink.Strong
		}
		r := mask.Rect.Add(at).Intersect(label.Clip)
		draw.DrawMask(dst, r, image.NewUniform(colour), image.Point{}, mask, r.Min.Sub(at), draw.Over)
	}
	return nil
}

func drawBox(dst *image.RGBA, b Box, width int, ink Ink) {
	colour, parts := ink.Line, []image.Rectangle{b.Rect}
	if b.Role == Selection {
		colour = ink.Accent
	}
	if r := b.Rect; b.Role == Selection || b.Role == Gap {
		parts = []image.Rectangle{
			image.Rect(r.Min.X, r.Min.Y, r.Max.X, r.Min.Y+width), image.Rect(r.Min.X, r.Max.Y-width, r.Max.X, r.Max.Y),
			image.Rect(r.Min.X, r.Min.Y, r.Min.X+width, r.Max.Y), image.Rect(r.Max.X-width, r.Min.Y, r.Max.X, r.Max.Y),
		}
	}
	for _, part := range parts {
		draw.Draw(dst, part.Intersect(b.Clip), image.NewUniform(colour), image.Point{}, draw.Src)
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
