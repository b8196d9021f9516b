package ui

import (
	"image"
	"image/draw"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"github.com/texelier/texelier/render"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
)

// What the menus, the tabs, the toolbar and the status bar take of the window's height.
const aboveViewport, belowViewport = 116, 29

// glimpse shows the window with just a texture in it, where the viewport is going to be. Building
// and painting the panels takes longer than that, and the viewer keeps the tiles for them.
func glimpse(w fyne.Window, p preferences, viewer *render.Viewer, t *texture.Texture) {
	raster := canvas.NewRaster(func(width, height int) image.Image {
		stage, out := stageOf(t), image.NewRGBA(image.Rect(0, 0, width, height))
		stage.Size, stage.Scale = out.Rect.Max, pixelScale(w.Canvas())
		quads, backdrop := (&view.Sheet{}).Layout(stage, texture.Surface{}).Quads, p.theme.backdrop(stage.Scale)
		if view.Columns(stage.Desc, 0) == 1 {
			quads = slices.DeleteFunc((&view.Single{}).Layout(stage, texture.Surface{}).Quads, func(q view.Quad) bool { return !q.Main })
		}
		side := view.Side{Source: view.Source{Texture: t}, Look: view.Display{Background: p.background}.Look(stage.Desc.Format.DefaultView(), t.Meta, backdrop)}
		if _, err := viewer.Draw(out, view.Frame{Sides: [2]view.Side{side}, Quads: quads}, nil); err != nil { // the viewport will say why
			draw.Draw(out, out.Rect, image.NewUniform(backdrop.Background), image.Point{}, draw.Src)
		}
		return out
	})
	raster.ScaleMode = canvas.ImageScalePixels
	beside := func(shown bool, width float32) float32 { return map[bool]float32{true: width + 5}[shown] }
	w.SetContent(container.New(layout.NewCustomPaddedLayout(aboveViewport, belowViewport, beside(p.showForm, formWidth), beside(p.showSide, sideWidth)), raster))
	w.Show()
}
