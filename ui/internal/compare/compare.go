// Package compare is the A | B page: what the texture is compared with, and by how much the two differ.
// The comparing itself is [document.Comparing]'s, and the viewport draws the pair.
package compare

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture/compare"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/formatlist"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Session is the part of the session in which the page finds the other texture.
type Session interface {
	Tabs() []*session.Tab
	Current() *session.Tab
	IsOpen(*session.Tab) bool
	Select(*session.Tab)
	OpenPage(*session.Tab, session.Page)
	ChooseFile(title string, chosen func(path string))
}

// Page offers formats and open textures to compare with.
type Page struct {
	session Session
	open    func(paths []string, then func())
}

// New returns a page that is yet to be built. open gives files tabs, and then calls its second argument.
func New(s Session, open func(paths []string, then func())) *Page {
	return &Page{session: s, open: open}
}

// AddRows builds the page.
func (p *Page) AddRows(r *widgets.Rows) {
	p.addRivalRow(r)
	r.When(TriesFormat, func() { addTrialRows(r) })
	r.When(func(t *session.Tab) bool { return t.Pair.Pairing == view.Difference }, func() {
		r.Number(widgets.Number{
			Label: "Amplify", Hint: "The difference is multiplied by this", Low: 1, High: 256, Step: 1, Log: true,
			At: func(t *session.Tab) *float64 { return &t.Gain },
		})
	})
	r.Rule()
	r.Text(theme.ColorNameWarning, problemText)
	r.Table(errorLines)
	r.Text(widgets.QuietText, cutoutText)
}

func (p *Page) addRivalRow(r *widgets.Rows) {
	rival := widgets.NewChoice(r.Hint, nil, p.rivalName,
		widgets.Says[*document.Document]("A format that it might take, or another open texture"),
		func(doc *document.Document) { r.Change(func(t *session.Tab) { t.Comparing.With = doc }) })
	open := widgets.NewButton(r.Hint, "", theme.FolderOpenIcon(), "Open a file to compare with", r.OnView(p.WithFile))
	r.Add("B is", container.NewBorder(nil, nil, nil, open, rival), func(t *session.Tab) {
		rival.Offer(p.rivals(t))
		rival.Set(t.Comparing.With)
	})
}

// rivals returns the other open documents, after nil for a format.
func (p *Page) rivals(t *session.Tab) []*document.Document {
	list := []*document.Document{nil}
	for _, other := range p.session.Tabs() {
		if other != t && other.Doc != nil && other.HasTexture() {
			list = append(list, other.Doc)
		}
	}
	return list
}

func (p *Page) rivalName(doc *document.Document) string {
	if doc == nil {
		return "Another format"
	}
	at := slices.IndexFunc(p.session.Tabs(), func(t *session.Tab) bool { return t.Doc == doc })
	return fmt.Sprintf("%d: %s", at+1, wording.Shortened(doc.Name(), 22))
}

// WithFile asks for a file, opens it, and makes it a tab's B.
func (p *Page) WithFile(t *session.Tab) {
	s := p.session
	s.ChooseFile("Compare With", func(path string) {
		p.open([]string{path}, func() {
			if other := s.Current(); other != nil && other != t && s.IsOpen(t) {
				t.Comparing.With = other.Doc
				s.Select(t)
				s.OpenPage(t, session.ComparePage)
			}
		})
	})
}

// TriesFormat reports whether B is the texture itself in another format.
func TriesFormat(t *session.Tab) bool { return t.Comparing.With == nil && t.Comparing.A != nil }

// UseFormat gives a tab's texture the format of its B.
func UseFormat(t *session.Tab) {
	s := t.Doc.Settings
	s.Request = formatlist.WithFormat(s.Request, t.Comparing.Candidate())
	t.Doc.Apply(s)
}

func addTrialRows(r *widgets.Rows) {
	const mostTrials = 4
	for i := range mostTrials {
		r.When(func(t *session.Tab) bool { return i < len(candidates(t)) }, func() { addTrialRow(r, i) })
	}
	var other *widgets.Button
	other = r.Button("Another…", "Try any format", func(t *session.Tab) {
		request := t.Doc.Settings.Request
		request.Format = t.Comparing.Candidate()
		formatlist.Show(other, request, func(f formats.Format) {
			r.Change(func(t *session.Tab) { t.Comparing.Format = f })
		})
	})
	r.Add("", widgets.Evenly(other, r.Button("Use B's format", "Give the texture this format", UseFormat)), nil)
}

func candidates(t *session.Tab) []formats.Format { return document.Candidates(t.Doc.Now().State) }

// addTrialRow shows the size and the error that one of the candidates would have.
func addTrialRow(r *widgets.Rows, i int) {
	button := r.Button("", "Show this format as B", func(t *session.Tab) { t.Comparing.Format = candidates(t)[i] })
	button.Alignment = widget.ButtonAlignLeading
	figures := widgets.NewFigures()
	r.Add("", container.NewBorder(nil, nil, widgets.WithWidth(116, button), nil, figures), func(t *session.Tab) {
		d := t.Desc
		d.Format = candidates(t)[i]
		decibels := "…"
		if trials := t.Comparing.Trials.Value; i < len(trials) && trials[i].Error != nil {
			decibels = trials[i].Error.Decibels()
		}
		button.SetLabel(wording.Shortened(strings.TrimSuffix(d.Format.String(), "_UNORM"), 16), nil)
		button.SetOn(d.Format == t.Comparing.Candidate())
		widgets.SetText(figures, fmt.Sprintf("%9s %9s", memory.Size(d.Bytes()), decibels))
	})
}

func problemText(t *session.Tab) string {
	if err := cmp.Or(t.Comparing.Problem, t.Comparing.Measured.Err, t.Comparing.Trials.Err); err != nil {
		return wording.Sentence(err)
	}
	return ""
}

func cutoutText(t *session.Tab) string {
	if threshold := t.Comparing.AlphaTest(); threshold > 0 {
		return fmt.Sprintf("This is a cut-out, so colour does not count where alpha is below %.2g in both.", threshold)
	}
	return ""
}

func errorLines(t *session.Tab) string {
	m := t.Comparing.Measured
	switch {
	case m.Err != nil:
		return ""
	case !m.Done:
		return "Measuring…"
	}
	var lines []string
	block := func(title string, errors compare.Errors) {
		line := func(name string, e compare.Error) {
			lines = append(lines, fmt.Sprintf("%-6s %9s %8.4f %9.4f", name, e.Decibels(), e.SSIM(), e.Max))
		}
		lines = append(lines, title, fmt.Sprintf("%-6s %9s %8s %9s", "", "PSNR", "SSIM", "largest"))
		for _, c := range m.Value.Channels {
			line(c.String(), errors[c])
		}
		line("all", errors.All())
	}
	if at := slices.Index(m.Value.Surfaces, t.Selected); at >= 0 && len(m.Value.Surfaces) > 1 {
		block("On "+t.Desc.Name(t.Selected), m.Value.Errors[at])
		lines = append(lines, "")
	}
	block("Over all surfaces", m.Value.Total)
	return strings.Join(lines, "\n")
}
