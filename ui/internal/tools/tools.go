// Package tools is the Edit page and what it starts: painting and selecting with the mouse, operations that are
// tried with a preview, and putting a picture on a surface.
package tools

import (
	"context"
	"image"
	"math"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/clipboard"
	"github.com/texelier/texelier/ui/internal/viewport"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Editor is the part of the session that decides about edits.
type Editor interface {
	Current() *session.Tab
	SetTool(*session.Tab, session.Tool)
	MayEdit(t *session.Tab, retry func()) bool
	MayAdjust(t *session.Tab, retry func()) bool
	Edit(*session.Tab, document.Edit)
	Adjustment() *session.Adjustment
	BeginAdjustment(*session.Adjustment)
	KeepAdjustment(*session.Tab)
}

// Host is what the tools need of the window.
type Host struct {
	Editor       Editor
	Rows         widgets.Host
	Clipboard    *clipboard.Clipboard
	ChooseFile   func(title string, chosen func(path string))
	Ask          func(title, text string, answers ...session.Answer)
	InBackground func(work func() (then func()))
	Failed       func(error)
}

// Panel works the tools of a toolbox.
type Panel struct {
	host  Host
	box   *session.Toolbox
	begun *adjustment // the last, which may be over
}

// New returns a panel whose page is yet to be built.
func New(box *session.Toolbox, host Host) *Panel { return &Panel{host: host, box: box} }

// Use presses the current tool on a quad. It returns nil when there is nothing to drag.
func (p *Panel) Use(t *session.Tab, q view.Quad, pressed image.Point) *viewport.Gesture {
	on := target{Quad: q, extent: t.Desc.Extent(q.Surface.Level)}
	switch p.box.Tool {
	case session.SelectTool:
		return selectRectangle(t, on, pressed)
	case session.PickerTool:
		pick := func(_, to image.Point) { p.pickColour(t, q.Surface, on.texel(to).Min) }
		pick(pressed, pressed)
		return &viewport.Gesture{Move: pick}
	case session.FillTool:
		p.flood(t, q.Surface, on.texel(pressed).Min)
		return nil
	default:
		return p.paint(t, on, pressed)
	}
}

// target is a surface on screen that a tool was pressed on.
type target struct {
	view.Quad
	extent texture.Extent
}

// place returns where a pixel lies on the surface as it is seen, in texels. That may be outside it.
func (on target) place(pixel image.Point) edit.Point {
	x, y := on.Seen(on.extent, pixel)
	return edit.Point{X: x, Y: y}
}

// texel returns the surface's texel that is nearest to a pixel.
func (on target) texel(pixel image.Point) image.Rectangle {
	at := on.place(pixel)
	x := min(max(int(math.Floor(at.X)), 0), on.extent.Width-1)
	y := min(max(int(math.Floor(at.Y)), 0), on.extent.Height-1)
	return image.Rect(x, y, x+1, y+1)
}

func selectRectangle(t *session.Tab, on target, pressed image.Point) *viewport.Gesture {
	t.Selection = texture.Area{}
	return &viewport.Gesture{Move: func(_, to image.Point) {
		unchanged := t.Desc.CheckSurface(on.Surface) == nil && t.Desc.Extent(on.Surface.Level) == on.extent
		if unchanged {
			t.Selection = texture.Area{Surface: on.Surface, Rectangle: on.texel(pressed).Union(on.texel(to))}
		}
	}}
}

func (p *Panel) flood(t *session.Tab, surface texture.Surface, from image.Point) {
	ink, tolerance := p.box.Ink(t), float32(p.box.Tolerance)
	apply := func(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
		return s.Flood(ctx, surface, from, tolerance, ink, progress)
	}
	p.host.Editor.Edit(t, document.Edit{Name: "Fill", On: &surface, Apply: apply})
}

func (p *Panel) paint(t *session.Tab, on target, pressed image.Point) *viewport.Gesture {
	if !p.host.Editor.MayEdit(t, func() {}) {
		return nil
	}
	stroke := t.Doc.Stroke(p.box.Tool.String(), on.Surface, edit.Brush{
		Ink:     p.box.Ink(t),
		Size:    p.box.Size,
		Soft:    p.box.Tool == session.BrushTool,
		Opacity: float32(p.box.Opacity),
		Wrap:    t.Mode == session.SurfaceMode && t.Single.Tiled,
		Cross:   t.Shows(view.Cross),
	})
	stroke.To(on.place(pressed))
	return &viewport.Gesture{
		Move: func(_, to image.Point) { stroke.To(on.place(to)) },
		End:  func(bool) { stroke.End() },
	}
}

func (p *Panel) pickColour(t *session.Tab, s texture.Surface, at image.Point) {
	state := t.Doc.Now().State
	p.host.InBackground(func() func() {
		value, err := state.Pick(s, at)
		return func() {
			if err != nil {
				p.host.Failed(err)
				return
			}
			for c, v := range value {
				p.box.Colour[c] = float64(v)
			}
			p.host.Rows.RefreshView()
		}
	})
}
