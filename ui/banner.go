package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/internal/workspace"
)

// banner says, under the picture, how it differs from the document: a copy, a scene, or what a lost device left.
type banner struct {
	root    *fyne.Container
	text    paragraph
	restore *fyne.Container
}

func newBanner(restore func()) *banner {
	button := widget.NewButton("Recreate from the document", restore)
	button.Importance = widget.HighImportance
	b := &banner{text: newParagraph(), restore: container.NewCenter(button)}
	b.root = container.NewBorder(nil, nil, nil, b.restore, b.text.RichText)
	b.root.Hide()
	return b
}

// show reports whether the banner needs other room.
func (b *banner) show(doc *workspace.Document) bool {
	text, colour := doc.Shown.Label, plainText
	lost := doc.Loss != nil && !doc.Loss.Survived
	if doc.Loss != nil {
		text, colour = doc.Loss.Message, theme.ColorNameSuccess
	}
	if lost {
		colour = theme.ColorNameWarning
	}
	setVisible(b.restore, lost)
	setVisible(b.root, text != "")
	return b.text.set(text, colour)
}
