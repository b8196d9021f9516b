package ui

import (
	"errors"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/ui/internal/app/document"
)

// banner says, under the picture, how that differs from the document or the document from its file.
type banner struct {
	root    *fyne.Container
	text    paragraph
	buttons [2]*widget.Button
	reload  func() // asks first when there are unsaved edits
}

type notice struct {
	text    string
	colour  fyne.ThemeColorName
	labels  [2]string
	answers [2]func()
}

func newBanner(reload func()) *banner {
	b := &banner{text: newParagraph(), buttons: [...]*widget.Button{widget.NewButton("", nil), widget.NewButton("", nil)}}
	b.reload = reload
	b.buttons[0].Importance = widget.HighImportance
	b.root = container.NewBorder(nil, nil, nil, container.NewCenter(container.NewHBox(b.buttons[0], b.buttons[1])), b.text.RichText)
	b.root.Hide()
	return b
}

func (b *banner) noticeFor(doc *document.Document) notice {
	const warning = theme.ColorNameWarning
	switch {
	case errors.Is(doc.DiskConflict, document.ErrChangedOnDisk):
		return notice{sentence(doc.DiskConflict) + " Undo brings them back after a reload.", warning, [2]string{"Reload", "Keep mine"}, [2]func(){doc.Reload, doc.KeepMine}}
	case errors.Is(doc.DiskConflict, document.ErrGone):
		return notice{text: sentence(doc.DiskConflict) + " Save writes it again.", colour: warning}
	case doc.DiskConflict != nil:
		text := "The file cannot be read as it is now, so the last good picture stays. " + sentence(doc.DiskConflict)
		return notice{text, warning, [2]string{"Reload"}, [2]func(){b.reload}}
	case doc.Loss != nil && !doc.Loss.Survived:
		return notice{doc.Loss.Message, warning, [2]string{"Recreate from the document"}, [2]func(){doc.Recreate}}
	case doc.Loss != nil:
		return notice{text: doc.Loss.Message, colour: theme.ColorNameSuccess}
	}
	if losses := doc.Losses(); len(losses) > 0 {
		return notice{strings.Join(firstOf(noteTexts(losses), 3), "\n"), warning, [2]string{"OK"}, [2]func(){doc.Hear}}
	}
	return notice{text: doc.Shown.Label, colour: plainText}
}

// show reports whether the banner needs other room.
func (b *banner) show(doc *document.Document) bool {
	n := b.noticeFor(doc)
	for i, button := range b.buttons {
		if button.OnTapped = n.answers[i]; button.Text != n.labels[i] {
			button.SetText(n.labels[i])
		}
		setVisible(button, n.labels[i] != "")
	}
	setVisible(b.root, n.text != "")
	return b.text.set(n.text, n.colour)
}

// firstOf returns up to most lines, and then one that counts the rest.
func firstOf(lines []string, most int) []string {
	if len(lines) <= most {
		return lines
	}
	return append(lines[:most:most], fmt.Sprintf("And %d more.", len(lines)-most))
}
