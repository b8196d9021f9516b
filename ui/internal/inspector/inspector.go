// Package inspector is the Inspect page: the texel under the pointer and the pinned one, the selected level's
// histogram and statistics, every level's figures, and the file's notes.
package inspector

import (
	"cmp"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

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
	pointed, pinned *widget.Label // nil until the page is built
}

// New returns an inspector whose page is yet to be built.
func New(host Host) *Inspector { return &Inspector{host: host} }

// AddRows builds the page.
func (p *Inspector) AddRows(r *widgets.Rows) {
	p.pointed, p.pinned = widgets.NewFigures(), widgets.NewFigures()
	r.Add("", p.pointed, nil)
	r.When(func(t *session.Tab) bool { return t.Pin != nil }, func() {
		buttons := container.NewHBox(
			r.Button("Copy", "Copy the pinned texel's values as text", func(*session.Tab) { p.CopyTexel() }),
			r.Button("Unpin", "Shift+arrows move the pin, and Esc takes it out", func(t *session.Tab) { t.Pin = nil }))
		r.Add("", container.NewBorder(nil, nil, widgets.Heading("Pinned"), buttons), nil)
		r.Add("", p.pinned, nil)
	})
	p.ShowTexels()
	r.When(hasStatistics, func() {
		chart := newHistogram()
		r.Add("", widgets.Inset(0, 4, chart.raster), func(t *session.Tab) {
			chart.show(t.Summary(), t.Holding.Format, t.Display.Hidden, p.host.Theme())
		})
		r.Table(statisticsLines)
	})
	r.When((*session.Tab).HasTexture, func() {
		r.Add("", widget.NewSeparator(), nil)
		r.Table(levelLines)
		r.Text(widgets.QuietText, originsText)
		r.Text(widgets.PlainText, fileText)
	})
	r.Text(theme.ColorNameWarning, notesText)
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
	widgets.SetText(p.pointed, texelText(read.Pointed))
	widgets.SetText(p.pinned, texelText(read.Pinned))
}

// texelText always has as many lines, so that the panel keeps still.
func texelText(p *viewport.Probe) string {
	if p == nil {
		return "Point at the picture to read\na texel, and click to pin it.\nR\nG\nB\nA\n\n"
	}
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
