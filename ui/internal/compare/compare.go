// Package compare is the Compare page: what the texture is compared with, and by how much the two differ.
// The comparing itself is [document.Comparing]'s, and the viewport draws the pair.
package compare

import (
	"cmp"
	"fmt"
	"slices"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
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
	addErrorRows(r)
}

func (p *Page) addRivalRow(r *widgets.Rows) {
	rival := widgets.NewChoice(r.Hint, nil, p.rivalName,
		widgets.Says[*document.Document]("This texture is A. B is the same in another format, or another open texture"),
		func(doc *document.Document) { r.Change(func(t *session.Tab) { t.Comparing.With = doc }) })
	open := widgets.NewButton(r.Hint, "", theme.FolderOpenIcon(), "Open a file to compare with", r.OnView(p.WithFile))
	r.Add("With (B)", container.NewBorder(nil, nil, nil, open, rival), func(t *session.Tab) {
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

func problemText(t *session.Tab) string {
	if err := cmp.Or(t.Comparing.Problem, t.Comparing.Measured.Err, t.Comparing.Trials.Err); err != nil {
		return wording.Sentence(err)
	}
	return ""
}
