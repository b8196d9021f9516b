package form

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// section is a heading that folds the rows under it away.
type section struct {
	key, title, hint string        // the key is stored in the preferences, and never changes
	forNew, forFile  bool          // whether it is open until the artist says otherwise
	summary          func() string // stands in for its rows while it is closed

	heading *fyne.Container
	button  *widgets.Button
	summed  widgets.Paragraph
	forced  bool // open because of a refusal, which is not remembered
}

func (f *Form) addSections() {
	f.addSection(&section{
		key: "texture", title: "Texture", hint: "Its kind, size, mipmap levels and format",
		forNew: true, forFile: true, summary: f.shapeSummary,
	})
	f.addShapeRows()
	f.addSection(&section{
		key: "purpose", title: "Purpose", hint: "What it is for, which decides how it is filtered and compressed",
		forFile: true, summary: func() string { return f.purpose().String() },
	})
	f.addPurposeRows()
	f.vtf = f.addVTFSection()
	f.addSection(&section{
		key: "direct3d", title: "Direct3D", hint: "The API, usage and pool that it is created with",
		forNew: true, summary: f.direct3DSummary,
	})
	f.addDirect3DRows()
	f.addSection(&section{
		key: "contents", title: "Contents", hint: "Where its texels come from",
		forNew: true, forFile: true, summary: func() string { return f.settings.Content.String() },
	})
	f.addFillRows()
	f.addSection(&section{
		key: "encoding", title: "Filter and quality", hint: "How mipmaps are made, and how hard it is compressed",
		summary: f.encodingSummary,
	})
	f.addEncodingRows()
	f.addSection(&section{
		key: "advanced", title: "Advanced", hint: "The device that it is tried on, and Direct3D's rarer settings",
		summary: func() string { return f.settings.Request.Profile.Label() },
	})
	f.addDeviceRows()
	f.addRareRows()
}

func joined(values ...any) string {
	words := make([]string, len(values))
	for i, value := range values {
		words[i] = fmt.Sprint(value)
	}
	return strings.Join(words, " · ")
}

func (f *Form) shapeSummary() string {
	r := f.settings.Request
	return joined(view.SizeName(r.Desc().Extent(0)), wording.ShortFormatName(r.Format))
}

func (f *Form) encodingSummary() string {
	e := f.settings.Encoding
	if e.RDO > 0 && f.settings.Request.Format.TakesRDO() {
		return joined(e.Filter, e.Quality, fmt.Sprint("zip ", e.RDO))
	}
	return joined(e.Filter, e.Quality)
}

func (f *Form) direct3DSummary() string {
	r := f.settings.Request
	if onD3D11(f.settings) {
		return joined(r.API.Label(), r.Usage11)
	}
	return joined(r.API.Label(), r.Pool)
}

// addSection adds a heading, under which the rows that follow belong.
func (f *Form) addSection(s *section) {
	s.button = widgets.NewButton(f.host.Hint, s.title, theme.MenuExpandIcon(), s.hint, func() { f.toggle(s) })
	s.button.Alignment = widget.ButtonAlignLeading
	s.button.Importance = widget.LowImportance
	s.summed = widgets.NewParagraph()
	s.summed.Wrapping = fyne.TextWrapOff
	s.summed.Truncation = fyne.TextTruncateEllipsis
	if text, ok := s.summed.Segments[0].(*widget.TextSegment); ok {
		text.Style.Alignment = fyne.TextAlignTrailing
	}
	afterTitle := container.NewBorder(nil, nil, widgets.Gap(s.button.MinSize().Width), nil, s.summed.RichText)
	s.heading = container.NewStack(s.button, afterTitle)
	if len(f.sections) > 0 {
		f.column.Add(widget.NewSeparator())
	}
	f.column.Add(s.heading)
	f.sections = append(f.sections, s)
}

// startOn forgets what another document's refusals had opened.
func (f *Form) startOn(fromFile bool) {
	f.fromFile = fromFile
	for _, s := range f.sections {
		s.forced = false
	}
	for _, r := range f.rows {
		r.refused = false
	}
}

func (f *Form) isOpen(s *section) bool {
	open, chosen := f.host.Prefs.Sections[s.key]
	switch {
	case s.forced:
		return true
	case chosen:
		return open
	case f.fromFile:
		return s.forFile
	}
	return s.forNew
}

// toggle opens or closes a section, and remembers that.
func (f *Form) toggle(s *section) {
	open := !f.isOpen(s)
	s.forced = false
	if f.host.Prefs.Sections == nil {
		f.host.Prefs.Sections = map[string]bool{}
	}
	f.host.Prefs.Sections[s.key] = open
	if c := widgets.CanvasOf(s.button); c != nil && c.Focused() != s.button {
		c.Unfocus() // or a field that is folded away would keep the keys
	}
	for _, r := range f.rows {
		if open && r.section == s && r.applies(f.settings) {
			f.toReveal = append(f.toReveal, r.line)
		}
	}
	f.toReveal = append(f.toReveal, s.heading)
	f.host.Refresh()
}

func (s *section) show(open bool) {
	icon, summary := theme.MenuDropDownIcon(), ""
	if !open {
		icon, summary = theme.MenuExpandIcon(), s.summary()
	}
	s.button.SetLabel(s.title, icon)
	if s.summed.Set(summary, widgets.QuietText) {
		s.heading.Refresh()
	}
}
