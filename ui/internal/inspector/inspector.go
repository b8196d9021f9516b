// Package inspector is the Inspect page: the texel under the pointer and the pinned one, the selected level's
// histogram and statistics, every level's figures, and what is known of the file.
package inspector

import (
	"cmp"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/viewport"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Host is what the inspector needs of the window.
type Host struct {
	Probes func() viewport.Probes
	Theme  func() widgets.Theme
	Say    func(text string)
}

// Inspector makes the page, and keeps its texels up to date between refreshes.
type Inspector struct {
	host            Host
	pointed, pinned *texelCard // nil until the page is built
	look            look       // of the texture that shows
}

// New returns an inspector whose page is yet to be built.
func New(host Host) *Inspector { return &Inspector{host: host} }

// AddRows builds the page.
func (p *Inspector) AddRows(r *widgets.Rows) {
	p.pointed = newTexelCard(r.Hint, "Texel", "Point at one, and click to pin it")
	p.pinned = newTexelCard(r.Hint, "Pinned", "")
	r.Add("", p.pointed.root, func(t *session.Tab) {
		p.look = lookOf(t)
		p.ShowTexels()
	})
	r.When(func(t *session.Tab) bool { return t.Pin != nil }, func() {
		r.Rule()
		r.Add("", p.pinned.root, nil)
		r.Add("", widgets.Evenly(
			r.Button("Copy", "Copy the pinned texel's values as text", func(*session.Tab) { p.CopyTexel() }),
			r.Button("Unpin", "Shift+arrows move the pin, and Esc takes it out", func(t *session.Tab) { t.Pin = nil }),
		), nil)
	})
	r.When(hasStatistics, func() {
		r.Rule()
		addChannelRows(r, p.host.Theme)
	})
	r.When((*session.Tab).HasTexture, func() {
		r.Rule()
		addLevelRows(r)
		r.Rule()
		addFileRows(r)
	})
	r.Text(theme.ColorNameWarning, notesText)
	r.Text(widgets.QuietText, remarksText)
}

func hasStatistics(t *session.Tab) bool {
	return t.HasPicture() && t.Doc.Shown.Animation != creation.SceneAnimation
}

// ShowTexels shows the texels that were read last.
func (p *Inspector) ShowTexels() {
	if p.pointed == nil {
		return
	}
	read := p.host.Probes()
	p.pointed.show(read.Pointed, p.look)
	p.pinned.show(read.Pinned, p.look)
}

// texelText is a texel for the clipboard.
func texelText(p *viewport.Probe) string {
	stored := strings.Split(p.Bytes(), "\n")
	label := "bytes"
	switch {
	case p.Stored == nil:
		label = ""
	case p.Format.Block().Width > 1:
		label = "block"
	}
	return strings.Join([]string{
		p.Name,
		fmt.Sprintf("%-21s%s", fmt.Sprintf("x %d  y %d", p.At.X, p.At.Y), p.Hex()),
		p.Lines(),
		fmt.Sprintf("%-7s%s", label, stored[0]),
		fmt.Sprintf("%-7s%s", "", stored[1]),
	}, "\n")
}

// CopyTexel puts the values of the pinned texel, or else of the one under the pointer, on the clipboard.
func (p *Inspector) CopyTexel() {
	probes := p.host.Probes()
	read := cmp.Or(probes.Pinned, probes.Pointed)
	if read == nil {
		p.host.Say("Point at a texel, or pin one, to copy it.")
		return
	}
	fyne.CurrentApp().Clipboard().SetContent(strings.TrimSpace(texelText(read)) + "\n")
	p.host.Say("Copied the texel's values.")
}

// Survey has a tab's levels measured in the background, but only once its picture is whole, which matters more.
// post gets each result on the way, to run on the UI goroutine.
func Survey(t *session.Tab, pictureIsWhole bool, post func(report func())) {
	chain := document.Chain{
		Texture:   t.Doc.Now().State.Texture,
		Layer:     t.Selected.Layer,
		Face:      t.Selected.Face,
		Threshold: float32(t.Display.Threshold),
	}
	if chain.Texture == nil || !chain.Texture.Desc().Format.CanDecode() || t.Levels.Has(chain) {
		return
	}
	t.Levels.Stop()
	if (pictureIsWhole || t.Mode == session.CompareMode) && !t.Playing {
		t.Levels.Ask(post, chain, chain.Survey)
	}
}
