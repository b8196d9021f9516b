package session

import (
	"slices"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
)

// KeptTab is a file or a folder that was open, and how it was being looked at. Choices are stored by name.
type KeptTab struct {
	Path  string `json:"path"`
	Front bool   `json:"front,omitempty"`

	Mode     string  `json:"mode,omitempty"`
	Shape    string  `json:"shape,omitempty"`
	Surface  [4]int  `json:"surface"` // layer, face, level and slice
	Hidden   [4]bool `json:"hiddenChannels"`
	Exposure float64 `json:"exposure,omitempty"`
	Tiled    bool    `json:"tiled,omitempty"`
}

// keepTabs notes the tabs for the next run. A run that opened nothing leaves those of the one before.
func (s *Session) keepTabs() {
	var kept []KeptTab
	for _, t := range s.tabs {
		switch {
		case t.Doc == nil:
			kept = append(kept, KeptTab{Path: t.Folder.Location(), Front: t == s.front})
		case t.Doc.Path != "":
			at := t.Selected
			kept = append(kept, KeptTab{
				Path: t.Doc.Path, Front: t == s.front, Mode: t.Mode.String(), Shape: t.Space.Shape.String(),
				Surface: [4]int{at.Layer, int(at.Face), at.Level, at.Slice},
				Hidden:  t.Display.Hidden, Exposure: t.Display.Exposure, Tiled: t.Single.Tiled,
			})
		}
	}
	if len(kept) > 0 {
		s.Prefs.LastTabs = kept
	}
}

// HasLastTabs reports whether an earlier run left tabs to reopen.
func (s *Session) HasLastTabs() bool { return len(s.Prefs.LastTabs) > 0 }

// Reopen opens the tabs of the last run with their views. Files that are gone are listed, as for any opening.
func (o *Opener) Reopen() {
	s, kept := o.Session, o.Session.Prefs.LastTabs
	var paths []string
	for _, k := range kept {
		paths = append(paths, k.Path)
	}
	o.OpenThen(paths, func() {
		for _, k := range kept {
			t := s.find(func(t *Tab) bool { return t.holds(k.Path) })
			if t != nil && t.Doc != nil {
				k.restore(t)
			}
			if t != nil && k.Front {
				s.Select(t)
			}
		}
		s.Refresh()
	})
}

// restore takes only what suits the texture, which may have changed since.
func (k KeptTab) restore(t *Tab) {
	for mode, name := range modeNames {
		if name == k.Mode && mode != CompareMode { // which would start encoding unasked
			t.Mode = mode
		}
	}
	t.Display.Hidden, t.Display.Exposure = k.Hidden, k.Exposure
	t.Single.Tiled = k.Tiled
	d := t.Doc.Settings.Request.Desc()
	shapes := view.Shapes(d.Kind)
	if at := slices.IndexFunc(shapes, func(s view.Shape) bool { return s.String() == k.Shape }); at >= 0 {
		t.SetShape(shapes[at])
	}
	var at texture.Surface
	at.Layer, at.Face, at.Level, at.Slice = k.Surface[0], texture.Face(k.Surface[1]), k.Surface[2], k.Surface[3]
	if t.HasTexture() && t.Doc.Shown.Texture.Desc().CheckSurface(at) == nil {
		t.Selected = at
	}
}
