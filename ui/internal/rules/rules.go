// Package rules is the dialog that adds a document's purpose to its folder's settings.
package rules

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/modal"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Teller is how the dialog says what came of it.
type Teller interface {
	Say(text string)
	Failed(what string, err error)
}

// Offer shows the rule for all files that are named like a document's, and lets its pattern be changed.
func Offer(c fyne.Canvas, doc *document.Document, tell Teller) {
	const what, width = "Adding the rule", 460
	rule, err := doc.ProposeRule()
	if err != nil {
		tell.Failed(what, err)
		return
	}
	var stated []string
	for _, choice := range rule.Choices {
		stated = append(stated, choice.Key.Label+": "+choice.Text)
	}
	pattern := widgets.NewField()
	pattern.Set(rule.Pattern)
	where := widgets.NewParagraph()
	where.Set("* is any part of a name, and **/ any folders. The rule goes into "+rule.Path+
		", and holds in the window and the commands for the files in and below that folder.", widgets.QuietText)
	content := container.NewVBox(
		widget.NewLabel(strings.Join(stated, ".  ")+"."),
		container.NewBorder(nil, nil, widget.NewLabel("For the files"), nil, pattern),
		where.RichText,
	)
	add := func() {
		rule.Pattern = pattern.Text
		doc.AddRule(rule, func(err error) {
			if err != nil {
				tell.Failed(what, err)
				return
			}
			tell.Say("Added the rule for " + rule.Pattern + " to " + rule.Path)
		})
	}
	dialog := modal.Show(c, "Use this for all files named like it", widgets.WithWidth(width, content),
		modal.Button{Label: "Cancel"}, modal.Button{Label: "Add the Rule", Default: true, Pressed: add})
	pattern.OnKey = dialog.Key
}
