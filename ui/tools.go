package ui

import (
	"context"
	"fmt"
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/modal"
)

// tool is what the left button does on a surface.
type tool uint8

const (
	moveTool tool = iota
	pencilTool
	brushTool
	eraserTool
	fillTool
	pickerTool
	selectTool
)

var toolFacts = [...]struct {
	name string
	key  rune
	hint string
}{
	moveTool:   {"Move", 'v', "Drag to pan, click to pin a texel"},
	pencilTool: {"Pencil", 'd', "Paints whole texels. Space+drag pans"},
	brushTool:  {"Brush", 's', "Paints with a soft edge. Space+drag pans"},
	eraserTool: {"Eraser", 'x', "Clears alpha, or without alpha the other channels"},
	fillTool:   {"Fill", 'k', "Fills the texels that are joined to one and like it"},
	pickerTool: {"Picker", 'i', "Takes a texel's value as the colour"},
	selectTool: {"Select", 'm', "Drag a rectangle to copy, or to keep edits within it"},
}

func (t tool) String() string { return toolFacts[t].name }
func (t tool) hasTip() bool   { return t >= pencilTool && t <= eraserTool }

// toolbox is the same for every tab.
type toolbox struct {
	tool                     tool
	colour                   [4]float64
	channels                 [4]bool
	size, opacity, tolerance float64
	copiedFrom               image.Point // where a paste goes without a selection
}

func newToolbox() toolbox {
	return toolbox{colour: [4]float64{1, 0, 1, 1}, channels: [4]bool{true, true, true, true}, size: 8, opacity: 1, tolerance: 0.05}
}

func (b toolbox) ink(t *tab) edit.Ink {
	ink := edit.Ink{Erase: b.tool == eraserTool}
	for c := range ink.Color {
		ink.Color[c], ink.Locked[c] = float32(b.colour[c]), !b.channels[c]
	}
	if t.hasSelection() {
		ink.Within = t.selection.Rectangle
	}
	return ink
}

func (w *window) setTool(t *tab, to tool) {
	if w.tools.tool = to; to == moveTool {
		return
	}
	if t.mode == compareMode || t.mode == spaceMode && !t.shows(view.Cross) {
		t.mode = surfaceMode
	}
	w.side.open(editPage)
}

// useTool presses the current tool on a quad. It returns nil when there is nothing to drag.
func (w *window) useTool(t *tab, q view.Quad, pressed image.Point) *gesture {
	box, e := w.tools, t.desc.Extent(q.Surface.Level)
	place := func(p image.Point) edit.Point { x, y := q.Seen(e, p); return edit.Point{X: x, Y: y} }
	texel := func(p image.Point) image.Rectangle {
		at := place(p)
		return view.Texel{At: image.Pt(min(max(int(math.Floor(at.X)), 0), e.Width-1), min(max(int(math.Floor(at.Y)), 0), e.Height-1))}.Rect()
	}
	switch box.tool {
	case selectTool:
		t.selection = texture.Area{}
		return &gesture{move: func(_, to image.Point) {
			if t.desc.CheckSurface(q.Surface) == nil && t.desc.Extent(q.Surface.Level) == e {
				t.selection = texture.Area{Surface: q.Surface, Rectangle: texel(pressed).Union(texel(to))}
			}
		}}
	case pickerTool:
		w.pickColour(t, q.Surface, texel(pressed).Min)
		return &gesture{move: func(_, to image.Point) { w.pickColour(t, q.Surface, texel(to).Min) }}
	case fillTool:
		ink := box.ink(t)
		w.edit(t, document.Edit{Name: "Fill", On: &q.Surface, Apply: func(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
			return s.Flood(ctx, q.Surface, texel(pressed).Min, float32(box.tolerance), ink, progress)
		}})
		return nil
	default:
	}
	if !w.mayEdit(t, func() {}) {
		return nil
	}
	stroke := t.doc.Stroke(box.tool.String(), q.Surface, edit.Brush{
		Ink: box.ink(t), Size: box.size, Soft: box.tool == brushTool, Opacity: float32(box.opacity), Wrap: t.mode == surfaceMode && t.single.Tiled,
	})
	stroke.To(place(pressed))
	return &gesture{move: func(_, to image.Point) { stroke.To(place(to)) }, end: func(bool) { stroke.End() }}
}

func (w *window) pickColour(t *tab, s texture.Surface, at image.Point) {
	state := t.doc.Now().State
	w.inBackground(func() func() {
		value, err := state.Pick(s, at)
		return func() {
			if err != nil {
				w.status.fail(err)
				return
			}
			for c, v := range value {
				w.tools.colour[c] = float64(v)
			}
			w.refreshView()
		}
	})
}

// mayEdit reports whether texels can be changed now. If not it says why, and once the artist has cleared the way calls retry.
func (w *window) mayEdit(t *tab, retry func()) bool {
	state := t.doc.Now().State
	switch f := state.Texture.Desc().Format; {
	case !f.CanDecode():
		w.message("This texture cannot be edited", fmt.Sprintf("Texelier cannot decode %v.", f))
	case state.Check() != nil:
		to := state.Suggest()
		w.message("This format cannot be edited", fmt.Sprintf("Texelier reads %v but cannot write it. Convert the texture to %v, and edit that?", f, to),
			modal.Button{Label: "Cancel"}, modal.Button{Label: "Convert to " + to.String(), Default: true, Pressed: func() {
				t.doc.Edit(conversionTo(to))
				t.doc.After(func() {
					if t == w.current && t.doc.Now().State.Check() == nil {
						retry()
					}
				})
			}})
	case t.doc.IsRecipe() && t.doc.Settings.Content == document.Pictures && !t.unlinks:
		w.message("Edit the texels?", "A recipe holds no texels. Once you edit them, this texture no longer follows its pictures, and is saved as a texture. Undo links it again.",
			modal.Button{Label: "Cancel"}, modal.Button{Label: "Edit", Default: true, Pressed: func() { t.unlinks = true; retry() }})
	default:
		return true
	}
	return false
}

func conversionTo(f formats.Format) document.Edit {
	return document.Edit{Name: "Convert to " + f.String(), Apply: func(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
		d := s.Texture.Desc()
		d.Format = f
		return s.Reform(ctx, d, s.Settings, progress)
	}}
}

func (w *window) edit(t *tab, what document.Edit) {
	if w.mayEdit(t, func() { w.edit(t, what) }) {
		t.doc.Edit(what)
	}
}

func (w *window) askAboutLevels(t *tab) {
	if !t.doc.Asking || w.viewport.gesture != nil || w.hasDialog() {
		return
	}
	t.doc.Asking = false
	w.message("Should the smaller levels follow?",
		"They came with the texture, and may have been made by hand. If they follow, only the part under each edit is made anew.",
		modal.Button{Label: "Keep Them", Pressed: func() { t.doc.Answer(false) }},
		modal.Button{Label: "Follow", Default: true, Pressed: func() { t.doc.Answer(true) }})
}
