// Package banner is the line under the picture that says how the picture differs from the document, or the
// document from its file, with up to two buttons that settle it. Above it, a file with layers or pages gets
// the list that picks one.
package banner

import (
	"errors"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Host is what the banner needs of the window. Reload and ShowPart must ask first when there are unsaved edits.
type Host struct {
	Reload   func()
	ShowPart func(texture.PartChoice)
	Hint     widgets.Hinter
}

// Banner takes no room while it has nothing to say.
type Banner struct {
	Root *fyne.Container

	parts   *partsRow
	line    *fyne.Container
	text    widgets.Paragraph
	buttons [2]*widget.Button
	reload  func()
}

type notice struct {
	text    string
	colour  fyne.ThemeColorName
	answers []answer
}

type answer struct {
	label string
	act   func()
}

func warning(text string, answers ...answer) notice {
	return notice{text: text, colour: theme.ColorNameWarning, answers: answers}
}

// New returns a hidden banner.
func New(host Host) *Banner {
	first, second := widget.NewButton("", nil), widget.NewButton("", nil)
	first.Importance = widget.HighImportance
	b := &Banner{text: widgets.NewParagraph(), buttons: [2]*widget.Button{first, second}, reload: host.Reload}
	b.line = container.NewBorder(nil, nil, nil, container.NewCenter(container.NewHBox(first, second)), b.text.RichText)
	b.parts = newPartsRow(host)
	b.Root = container.NewBorder(b.parts.root, nil, nil, nil, b.line)
	b.Root.Hide()
	return b
}

func (b *Banner) noticeFor(doc *document.Document) notice {
	const mostLosses = 3
	switch {
	case errors.Is(doc.DiskConflict, document.ErrChangedOnDisk):
		return warning(wording.Sentence(doc.DiskConflict)+" Undo brings them back after a reload.",
			answer{"Reload", doc.Reload}, answer{"Keep mine", doc.KeepMine})
	case errors.Is(doc.DiskConflict, document.ErrGone):
		return warning(wording.Sentence(doc.DiskConflict) + " Save writes it again.")
	case doc.DiskConflict != nil:
		const unreadable = "The file cannot be read as it is now, so the last good picture stays. "
		return warning(unreadable+wording.Sentence(doc.DiskConflict), answer{"Reload", b.reload})
	case doc.Loss != nil && !doc.Loss.Survived:
		return warning(doc.Loss.Message, answer{"Recreate from the document", doc.Recreate})
	case doc.Loss != nil:
		return notice{text: doc.Loss.Message, colour: theme.ColorNameSuccess}
	}
	if losses := wording.NoteTexts(doc.Losses()); len(losses) > 0 {
		return warning(strings.Join(wording.FirstOf(losses, mostLosses), "\n"), answer{"OK", doc.Hear})
	}
	return notice{text: doc.Shown.Label, colour: widgets.PlainText}
}

// Show brings the banner up to date, and reports whether it needs other room.
func (b *Banner) Show(doc *document.Document) bool {
	n := b.noticeFor(doc)
	for i, button := range b.buttons {
		var a answer
		if i < len(n.answers) {
			a = n.answers[i]
		}
		button.OnTapped = a.act
		if button.Text != a.label {
			button.SetText(a.label)
		}
		widgets.SetVisible(button, a.label != "")
	}
	partsMoved := b.parts.show(doc)
	widgets.SetVisible(b.line, n.text != "")
	widgets.SetVisible(b.Root, b.line.Visible() || b.parts.root.Visible())
	textMoved := b.text.Set(n.text, n.colour)
	return partsMoved || textMoved
}
