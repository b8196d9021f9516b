package session

import (
	"image"
	"math"
	"slices"

	"github.com/texelier/texelier/texture/edit"
)

// Tool is what the left button does on a surface.
type Tool uint8

// The tools, in the strip's order.
const (
	MoveTool Tool = iota
	PencilTool
	BrushTool
	EraserTool
	FillTool
	PickerTool
	SelectTool
)

// ToolCount is how many tools there are.
const ToolCount = SelectTool + 1

var toolFacts = [...]struct {
	name string
	key  rune
	hint string
}{
	MoveTool:   {"Move", 'v', "Drag to pan, click to pin a texel"},
	PencilTool: {"Pencil", 'd', "Paints whole texels. Space+drag pans"},
	BrushTool:  {"Brush", 's', "Paints with a soft edge. Space+drag pans"},
	EraserTool: {"Eraser", 'x', "Clears alpha, or without alpha the other channels"},
	FillTool:   {"Fill", 'k', "Fills the texels that are joined to one and like it"},
	PickerTool: {"Picker", 'i', "Takes a texel's value as the colour"},
	SelectTool: {"Select", 'm', "Drag a rectangle to copy, or to keep edits within it"},
}

func (t Tool) String() string { return toolFacts[t].name }

// Key returns the letter that picks the tool.
func (t Tool) Key() rune { return toolFacts[t].key }

// About says what the tool does.
func (t Tool) About() string { return toolFacts[t].hint }

// HasTip reports whether the tool makes strokes of a size.
func (t Tool) HasTip() bool { return t == PencilTool || t == BrushTool || t == EraserTool }

// Paints reports whether the tool lays the colour down.
func (t Tool) Paints() bool { return t == PencilTool || t == BrushTool || t == FillTool }

// HasColour reports whether the colour is among the tool's settings.
func (t Tool) HasColour() bool { return t.Paints() || t == PickerTool }

// Toolbox is the tools' state, which is the same for every tab.
type Toolbox struct {
	Tool       Tool
	Colour     [4]float64 // as texels hold it: 0 to 1 over a channel's range, or any float
	Channels   [4]bool    // those that the tools change
	Size       float64    // in texels
	Opacity    float64
	Tolerance  float64
	CopiedFrom image.Point // where a paste goes without a selection
}

func newToolbox() Toolbox {
	return Toolbox{
		Colour:    [4]float64{1, 0, 1, 1},
		Channels:  [4]bool{true, true, true, true},
		Size:      8,
		Opacity:   1,
		Tolerance: 0.05,
	}
}

// Ink returns what the tool lays down on a tab, held within its selection.
func (b *Toolbox) Ink(t *Tab) edit.Ink {
	ink := edit.Ink{Erase: b.Tool == EraserTool}
	for c := range ink.Color {
		ink.Color[c] = float32(b.Colour[c])
		ink.Locked[c] = !b.Channels[c]
	}
	if t.HasSelection() {
		ink.Within = t.Selection.Rectangle
	}
	return ink
}

// MostRecentColours is how many colours are remembered.
const MostRecentColours = 12

// RememberColour puts the colour first among the recent ones, if the tool paints with it.
func (s *Session) RememberColour() {
	colour := s.Tools.Colour
	if !s.Tools.Tool.Paints() || slices.ContainsFunc(colour[:], isNotFinite) { // which JSON cannot hold
		return
	}
	others := slices.DeleteFunc(slices.Clone(s.Prefs.RecentColours), func(c [4]float64) bool { return c == colour })
	s.Prefs.RecentColours = append([][4]float64{colour}, others[:min(len(others), MostRecentColours-1)]...)
}

func isNotFinite(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }

// ChooseColour opens the colour's settings. A tool that has none gives way to the pencil.
func (s *Session) ChooseColour(t *Tab) {
	if s.Tools.Tool.HasColour() {
		s.ShowPage(EditPage)
	} else {
		s.SetTool(t, PencilTool)
	}
}
