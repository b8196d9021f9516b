package viewport

import (
	"context"
	"image"
	"image/draw"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/thumbnail"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// FirstFrame returns a sketch of a texture as a viewport will first show it, for a window that has neither its
// panels nor our OpenGL context yet.
func FirstFrame(c fyne.Canvas, p *session.Preferences, t *texture.Texture) fyne.CanvasObject {
	raster := canvas.NewRaster(func(width, height int) image.Image {
		out := image.NewRGBA(image.Rect(0, 0, width, height))
		stage := stageOf(t)
		stage.Size = out.Rect.Max
		stage.Scale = widgets.PixelScale(c)
		backdrop := themeOf(p).Backdrop(stage.Scale)
		look := view.Display{Background: p.Background}.Look(stage.Desc.Format.DefaultView(), t.Meta, backdrop)
		sketch(out, t, firstQuads(stage), look)
		return out
	})
	raster.ScaleMode = canvas.ImageScalePixels
	return raster
}

func firstQuads(stage view.Stage) []view.Quad {
	if view.Columns(stage.Desc, 0) != 1 {
		return new(view.Sheet).Layout(stage, texture.Surface{}).Quads
	}
	quads := new(view.Single).Layout(stage, texture.Surface{}).Quads
	return slices.DeleteFunc(quads, func(q view.Quad) bool { return !q.Main })
}

// sketch fills a picture with the background, and some quads of a texture.
func sketch(out *image.RGBA, t *texture.Texture, quads []view.Quad, look view.Look) {
	draw.Draw(out, out.Rect, image.NewUniform(look.Background), image.Point{}, draw.Src)
	for _, q := range quads {
		// The painter will say why something cannot be drawn.
		_ = panics.Catch(func() error { return thumbnail.Sketch(context.Background(), out, t, q, look) })
	}
}

// standIn returns what shows until the painter has drawn a texture, so that a first frame does not blink.
func (pic *picture) standIn(size image.Point) image.Image {
	out := image.NewRGBA(image.Rectangle{Max: size})
	side := pic.frame.Sides[0]
	var quads []view.Quad
	if side.Source.Resource == nil && pic.sketch == nil {
		quads = slices.DeleteFunc(slices.Clone(pic.frame.Quads), func(q view.Quad) bool { return q.Other })
	}
	sketch(out, side.Source.Texture, quads, side.Look)
	pic.drawSketch(out)
	return out
}

func (pic *picture) drawSketch(out *image.RGBA) {
	for _, q := range pic.frame.Quads {
		if pic.sketch != nil && q.Main {
			thumbnail.Stretch(out, q.Rect.Pixels(), q.Clip, pic.sketch, pic.frame.Sides[0].Look.Backdrop)
		}
	}
}
