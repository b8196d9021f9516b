package ui

import (
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/app/document"
)

// Putting a picture on a surface: from a file, or from the clipboard.

func (w *window) importPicture(t *tab) {
	w.choose("Put a Picture on "+t.desc.Name(t.selected), false, func(paths []string) { w.putFile(t, paths[0]) })
}

func (w *window) putFile(t *tab, path string) {
	w.inBackground(func() func() {
		picture, err := file.Open(path)
		if err == nil {
			err = picture.Own() // nothing closes it, so it must not hold a file
		}
		return func() { w.put(t, picture, path, err) }
	})
}

func (w *window) paste(t *tab) {
	t.doc.Run("Pasting", func(context.Context, texture.Progress) func() { // after a copy that is still under way
		picture, err := w.clipboard.Get()
		return func() { w.put(t, picture, "", err) }
	})
}

// put starts the preview of a picture. Without a path it is a paste, which keeps its size.
func (w *window) put(t *tab, picture *texture.Texture, path string, err error) {
	if err != nil {
		w.message("Cannot put that picture", sentence(err))
	}
	links := path != "" && t.doc.Settings.Content == document.Pictures && !t.hasSelection()
	if err != nil || t != w.current || !t.hasPicture() || !links && !w.mayEdit(t, func() { w.put(t, picture, path, nil) }) {
		return
	}
	hint := fmt.Sprintf("%s onto %s. Drag it to move it", view.SizeName(picture.Desc().Extent(0)), t.desc.Name(t.selected))
	w.begin(t, operation{name: map[bool]string{false: "Paste", true: "Put a Picture"}[path != ""], hint: hint, begin: func(a *adjustment) func() edit.Operation {
		p, bounds := a.addPlacement(picture, path == "")
		a.instead = func() bool {
			if links = links && a.left == 0 && a.top == 0; links {
				s := t.doc.Settings
				s.Links = s.Links.With(assemble.Source{File: path, Place: assemble.PlaceOf(a.desc, a.area.Surface), Placement: *p})
				t.doc.Apply(s)
			}
			return links
		}
		return func() edit.Operation {
			placement, area := *p, texture.Area{Surface: a.area.Surface, Rectangle: bounds.Add(image.Pt(int(a.left), int(a.top)))}
			return func(ctx context.Context, s edit.State, _ edit.Scope, progress texture.Progress) (edit.State, error) {
				return s.Replace(ctx, area, picture, placement, progress)
			}
		}
	}})
}

func (a *adjustment) addPlacement(picture *texture.Texture, pasted bool) (*assemble.Placement, image.Rectangle) {
	p, bounds, size := &assemble.Placement{}, a.area.Rectangle, picture.Desc().Extent(0).Bounds()
	whole := a.desc.Whole(a.area.Surface).Rectangle
	if a.reach, a.movable = oneSurface, true; pasted {
		at := a.w.tools.copiedFrom
		if a.tab.hasSelection() || !size.Add(at).In(whole) {
			at = bounds.Min
		}
		p.Fit, bounds, a.left, a.top = assemble.Corner, whole, float64(at.X), float64(at.Y)
	}
	if size.Size() != bounds.Size() {
		names := [...]string{assemble.Stretch: "Stretch", assemble.Contain: "Fit inside", assemble.Cover: "Cover and crop", assemble.Centre: "Own size, centred", assemble.Corner: "Own size, top left"}
		addSetting(a.rows, setting[assemble.Fit]{"Fit", "What to do about the different size", assemble.Fits(), func(f assemble.Fit) string { return names[f] }, func(*tab) *assemble.Fit { return &p.Fit }})
	}
	channels := []assemble.Channel{assemble.AllChannels, assemble.Red, assemble.Green, assemble.Blue, assemble.Alpha}
	name := func(all string) func(assemble.Channel) string {
		return func(c assemble.Channel) string { return [...]string{all, "Red", "Green", "Blue", "Alpha"}[c] }
	}
	addSetting(a.rows, setting[assemble.Channel]{"Into", "The other channels stay as they are", channels, name("All channels"), func(*tab) *assemble.Channel { return &p.Into }})
	a.when(func(*tab) bool { return p.Into != assemble.AllChannels }, func() {
		addSetting(a.rows, setting[assemble.Channel]{"From", "The picture's channel", channels, name("The same, or grey"), func(*tab) *assemble.Channel { return &p.From }})
	})
	a.number(number{label: "Left", hint: "In texels", low: -float64(whole.Dx()), high: float64(whole.Dx()), step: 1, at: func(*tab) *float64 { return &a.left }})
	a.number(number{label: "Top", hint: "In texels", low: -float64(whole.Dy()), high: float64(whole.Dy()), step: 1, at: func(*tab) *float64 { return &a.top }})
	return p, bounds
}

// linkPicture asks for the picture of one of the links, or with -1 for one that fills every surface.
func (w *window) linkPicture(index int) {
	w.onTab(func(t *tab) {
		w.choose("Link a Picture", false, func(paths []string) {
			s, sources := t.doc.Settings, slices.Clone(t.doc.Settings.Links.List())
			if index >= 0 && index < len(sources) {
				sources[index].File = paths[0]
			} else {
				sources = []assemble.Source{{File: paths[0]}}
			}
			if s.Content, s.Links = document.Pictures, (&document.Links{Sources: sources}); w.isOpen(t) {
				t.doc.Apply(s)
			}
		})
	})()
}
