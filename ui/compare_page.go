package ui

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
)

// The A | B page: what the texture is compared with, and how they differ.

func pairNames(t *tab) [2]string {
	c := &t.comparing
	switch {
	case c.A == nil || c.B == nil:
		return [2]string{}
	case t.pair.Pairing == view.Difference:
		return [2]string{"A", fmt.Sprintf("Difference × %g", t.gain)}
	}
	names := [2]string{c.A.Desc().Format.String(), c.B.Desc().Format.String()}
	if c.With != nil {
		names = [2]string{shortened(t.doc.Name(), 22) + ", " + names[0], shortened(c.With.Name(), 22) + ", " + names[1]}
	} else if c.A.Desc().Format != t.desc.Format {
		names[0] = "before encoding"
	}
	return [2]string{"A: " + names[0], "B: " + names[1]}
}

// rivals returns the other open documents, after nil for a format.
func (w *window) rivals(t *tab) []*document.Document {
	list := []*document.Document{nil}
	for _, other := range w.tabs {
		if other != t && other.doc != nil && other.doc.Shown.Texture != nil {
			list = append(list, other.doc)
		}
	}
	return list
}

func (w *window) rivalName(doc *document.Document) string {
	if doc == nil {
		return "Another format"
	}
	return fmt.Sprintf("%d: %s", 1+slices.IndexFunc(w.tabs, func(t *tab) bool { return t.doc == doc }), shortened(doc.Name(), 22))
}

func triesFormat(t *tab) bool { return t.comparing.With == nil && t.comparing.A != nil }

func addCompareRows(r *rows) {
	w := r.w
	rival := newChoice(w.status.hint, nil, w.rivalName, says[*document.Document]("A format that it might take, or another open texture"),
		func(doc *document.Document) { r.change(func(t *tab) { t.comparing.With = doc }) })
	r.add("B is", container.NewBorder(nil, nil, nil, newButton(w.status.hint, "", theme.FolderOpenIcon(), "Open a file to compare with", w.onView(w.compareWithFile)), rival), func(t *tab) {
		rival.offer(w.rivals(t))
		rival.set(t.comparing.With)
	})
	r.when(triesFormat, func() { addTrialRows(r) })
	r.when(func(t *tab) bool { return t.pair.Pairing == view.Difference }, func() {
		r.number(number{label: "Amplify", hint: "The difference is multiplied by this", low: 1, high: 256, step: 1, log: true, at: func(t *tab) *float64 { return &t.gain }})
	})
	r.add("", rule(), nil)
	r.text(theme.ColorNameWarning, func(t *tab) string {
		if err := cmp.Or(t.comparing.Problem, t.comparing.Measured.Err, t.comparing.Trials.Err); err != nil {
			return sentence(err)
		}
		return ""
	})
	r.table(errorLines)
	r.text(quietText, func(t *tab) string {
		if test := t.comparing.AlphaTest(); test > 0 {
			return fmt.Sprintf("This is a cut-out, so colour does not count where alpha is below %.2g in both.", test)
		}
		return ""
	})
}

func addTrialRows(r *rows) {
	const mostTrials = 4
	for i := range mostTrials {
		candidate := func(t *tab) formats.Format { return document.Candidates(t.doc.Now().State)[i] }
		button := r.button("", "Show this format as B", func(t *tab) { t.comparing.Format = candidate(t) })
		button.Alignment = widget.ButtonAlignLeading
		figures := newFigures()
		r.add("", container.NewBorder(nil, nil, withWidth(116, button), nil, figures), func(t *tab) {
			d, decibels := t.desc, "…"
			if d.Format = candidate(t); i < len(t.comparing.Trials.Value) && t.comparing.Trials.Value[i].Error != nil {
				decibels = t.comparing.Trials.Value[i].Error.Decibels()
			}
			button.setLabel(shortened(strings.TrimSuffix(d.Format.String(), "_UNORM"), 16), nil)
			button.setOn(d.Format == t.comparing.Candidate())
			setText(figures, fmt.Sprintf("%9s %9s", memory.Size(d.Bytes()), decibels))
		}).visible = func(t *tab) bool { return i < len(document.Candidates(t.doc.Now().State)) }
	}
	var other *hintButton
	other = r.button("Another…", "Try any format", func(t *tab) {
		request := t.doc.Settings.Request
		request.Format = t.comparing.Candidate()
		showFormatPicker(other, request, func(f formats.Format) { r.change(func(t *tab) { t.comparing.Format = f }) })
	})
	r.add("", evenly(other, r.button("Use B's format", "Give the texture this format", r.w.useCandidate)), nil)
}

func (w *window) useCandidate(t *tab) {
	s := t.doc.Settings
	s.Request = withFormat(s.Request, t.comparing.Candidate())
	w.apply(s)
}

func (w *window) compareWithFile(t *tab) {
	w.choose("Compare With", false, func(paths []string) {
		w.openThen(paths, func() {
			if other := w.current; other != nil && other != t && w.isOpen(t) {
				t.comparing.With = other.doc
				w.selectTab(t)
				w.openPage(t, comparePage)
			}
		})
	})
}

func errorLines(t *tab) string {
	m := t.comparing.Measured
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
	if at := slices.Index(m.Value.Surfaces, t.selected); at >= 0 && len(m.Value.Surfaces) > 1 {
		block("On "+t.desc.Name(t.selected), m.Value.Errors[at])
		lines = append(lines, "")
	}
	block("Over all surfaces", m.Value.Total)
	return strings.Join(lines, "\n")
}
