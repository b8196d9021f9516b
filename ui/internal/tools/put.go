package tools

import (
	"context"
	"fmt"
	"image"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Putting a picture on a surface: from a file, or from the clipboard.

// ChoosePicture asks for a file to put on the selected surface.
func (p *Panel) ChoosePicture(t *session.Tab) {
	p.host.ChooseFile("Put a Picture on "+t.Desc.Name(t.Selected), func(path string) { p.PutFile(t, path) })
}

// PutFile reads a picture, and previews it on the selected surface.
func (p *Panel) PutFile(t *session.Tab, path string) {
	p.host.InBackground(func() func() {
		picture, err := file.Open(path)
		if err == nil {
			err = picture.Own() // nothing closes it, so it must not hold a file
		}
		return func() { p.put(t, picture, path, err) }
	})
}

// Paste previews the clipboard's picture on the selected surface.
func (p *Panel) Paste(t *session.Tab) {
	t.Doc.Run("Pasting", func(context.Context, texture.Progress) func() { // after a copy that is still under way
		picture, err := p.host.Clipboard.Get()
		return func() { p.put(t, picture, "", err) }
	})
}

// put starts the preview of a picture. Without a path it is a paste, which keeps its size.
func (p *Panel) put(t *session.Tab, picture *texture.Texture, path string, err error) {
	if err != nil {
		p.host.Ask("Cannot put that picture", wording.Sentence(err))
		return
	}
	if t != p.host.Editor.Current() || !t.HasPicture() {
		return
	}
	put := &putting{picture: picture, path: path, copiedFrom: p.box.CopiedFrom}
	put.links = path != "" && t.Doc.Settings.Content == document.Pictures && !t.HasSelection()
	if !put.links && !p.host.Editor.MayEdit(t, func() { p.put(t, picture, path, nil) }) {
		return
	}
	name := "Put a Picture"
	if path == "" {
		name = "Paste"
	}
	size := view.SizeName(picture.Desc().Extent(0))
	hint := fmt.Sprintf("%s onto %s. Drag it to move it", size, t.Desc.Name(t.Selected))
	p.begin(t, trial{name: name, hint: hint, addRows: put.begin})
}

// putting is a picture on its way onto a surface.
type putting struct {
	*adjustment
	picture    *texture.Texture
	path       string // "" for a paste
	copiedFrom image.Point
	links      bool // the texture is made of linked pictures, and this can be one more

	placement assemble.Placement
	bounds    image.Rectangle // what it is fitted to, before it is moved
}

func (p *putting) begin(a *adjustment) {
	p.adjustment = a
	p.bounds = a.Area.Rectangle
	a.Reach = session.OneSurface
	a.Movable = true
	a.Instead = p.link
	if p.path == "" {
		p.placePaste()
	}
	if p.picture.Desc().Extent(0).Bounds().Size() != p.bounds.Size() {
		p.addFitRow()
	}
	p.addChannelRows()
	p.addOffsetRows()
	a.Make = p.operation
}

// placePaste puts a paste where it was copied from, unless there is a selection or it would stick out.
func (p *putting) placePaste() {
	whole := p.Desc.Whole(p.Area.Surface).Rectangle
	at := p.copiedFrom
	if p.Tab.HasSelection() || !p.picture.Desc().Extent(0).Bounds().Add(at).In(whole) {
		at = p.bounds.Min
	}
	p.placement.Fit = assemble.Corner
	p.bounds = whole
	p.Left, p.Top = float64(at.X), float64(at.Y)
}

func (p *putting) operation() edit.Operation {
	placement := p.placement
	area := texture.Area{Surface: p.Area.Surface, Rectangle: p.bounds.Add(image.Pt(int(p.Left), int(p.Top)))}
	return func(ctx context.Context, s edit.State, _ edit.Scope, progress texture.Progress) (edit.State, error) {
		return s.Replace(ctx, area, p.picture, placement, progress)
	}
}

// link adds the picture to the texture's links, and reports whether it could. A link has no offset.
func (p *putting) link() bool {
	if !p.links || p.Left != 0 || p.Top != 0 {
		return false
	}
	source := assemble.Source{File: p.path, Place: assemble.PlaceOf(p.Desc, p.Area.Surface), Placement: p.placement}
	settings := p.Tab.Doc.Settings
	settings.Links = settings.Links.With(source)
	p.Tab.Doc.Apply(settings)
	return true
}

var fitNames = map[assemble.Fit]string{
	assemble.Stretch: "Stretch",
	assemble.Contain: "Fit inside",
	assemble.Cover:   "Cover and crop",
	assemble.Centre:  "Own size, centred",
	assemble.Corner:  "Own size, top left",
}

func (p *putting) addFitRow() {
	widgets.AddSetting(p.Rows, widgets.Setting[assemble.Fit]{
		Label: "Fit", Hint: "What to do about the different size", Values: assemble.Fits(),
		Name: func(f assemble.Fit) string { return fitNames[f] },
		At:   func(*session.Tab) *assemble.Fit { return &p.placement.Fit },
	})
}

func (p *putting) addChannelRows() {
	channels := []assemble.Channel{assemble.AllChannels, assemble.Red, assemble.Green, assemble.Blue, assemble.Alpha}
	add := func(label, hint, all string, at *assemble.Channel) {
		names := map[assemble.Channel]string{
			assemble.AllChannels: all,
			assemble.Red:         "Red", assemble.Green: "Green", assemble.Blue: "Blue", assemble.Alpha: "Alpha",
		}
		widgets.AddSetting(p.Rows, widgets.Setting[assemble.Channel]{
			Label: label, Hint: hint, Values: channels,
			Name: func(c assemble.Channel) string { return names[c] },
			At:   func(*session.Tab) *assemble.Channel { return at },
		})
	}
	add("Into", "The other channels stay as they are", "All channels", &p.placement.Into)
	p.When(func(*session.Tab) bool { return p.placement.Into != assemble.AllChannels }, func() {
		add("From", "The picture's channel", "The same, or grey", &p.placement.From)
	})
}

func (p *putting) addOffsetRows() {
	add := func(label string, most int, at *float64) {
		p.Number(widgets.Number{
			Label: label, Hint: "In texels", Low: -float64(most), High: float64(most), Step: 1,
			At: func(*session.Tab) *float64 { return at },
		})
	}
	whole := p.Desc.Whole(p.Area.Surface)
	add("Left", whole.Dx(), &p.Left)
	add("Top", whole.Dy(), &p.Top)
}
