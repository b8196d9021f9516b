package ui

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/ui/internal/app/document"
)

// verdictPanel gives the device's answer to the form: the result, and the costs or the broken rule.
type verdictPanel struct {
	root   *fyne.Container
	icon   *widget.Icon
	result *widget.Label
	detail paragraph
	fix    *widget.Button
}

var (
	acceptedIcon = theme.NewSuccessThemedResource(theme.DefaultTheme().Icon(theme.IconNameConfirm))
	refusedIcon  = theme.NewErrorThemedResource(theme.DefaultTheme().Icon(theme.IconNameError))
	cautionIcon  = theme.NewWarningThemedResource(theme.DefaultTheme().Icon(theme.IconNameWarning))
)

func newVerdictPanel(fix func()) *verdictPanel {
	p := &verdictPanel{icon: widget.NewIcon(nil), result: heading(""), detail: newParagraph(), fix: widget.NewButton("", fix)}
	p.result.Truncation = fyne.TextTruncateEllipsis
	p.fix.Importance = widget.HighImportance
	p.fix.Hide()
	p.root = container.NewVBox(widget.NewSeparator(), inset(2, 6, container.NewVBox(
		container.NewBorder(nil, nil, p.icon, nil, p.result), p.detail.RichText, p.fix)))
	return p
}

// answer is what the panel says.
type answer struct {
	icon                fyne.Resource
	importance          widget.Importance
	result, detail, fix string
}

func answerFor(doc *document.Document, typo error) answer {
	v := doc.Verdict
	switch {
	case typo != nil:
		return answer{refusedIcon, widget.DangerImportance, "Check the marked field", sentence(typo), ""}
	case doc.Failure == nil && v.Refusal != nil && v.Refusal.Rule == creation.RuleNoCall:
		return answer{cautionIcon, widget.WarningImportance, "Shown as it is", v.Refusal.Message, v.Refusal.Fix}
	case doc.ShowsRefused():
		detail := "It shows as it is, but this device would refuse it. " + v.Refusal.Message
		return answer{cautionIcon, widget.WarningImportance, v.Result, detail, v.Refusal.Fix}
	case v.Refusal != nil && v.Refusal.Rule != creation.RuleNoCall:
		return answer{refusedIcon, widget.DangerImportance, v.Result, v.Refusal.Message, v.Refusal.Fix}
	case doc.Failure != nil:
		return answer{cautionIcon, widget.WarningImportance, v.Result + ", but not made", sentence(doc.Failure), ""}
	}
	detail := fmt.Sprintf("Memory: %s video, %s system", memory.Size(v.VideoBytes), memory.Size(v.SystemBytes))
	result := v.Result + "  ·  " + plural(v.Levels, "level")
	if v.Desc.Levels > v.Levels {
		result += fmt.Sprintf(" and %d automatic", v.Desc.Levels-v.Levels)
	}
	return answer{acceptedIcon, widget.SuccessImportance, result, detail, ""}
}

// sentence words an error for the window: without its package, with a capital and a full stop.
func sentence(err error) string {
	text := err.Error()
	if name, rest, ok := strings.Cut(text, ": "); ok && !strings.ContainsAny(name, ` "/\`) {
		text = rest
	}
	if text != "" && text[0] >= 'a' && text[0] <= 'z' {
		text = strings.ToUpper(text[:1]) + text[1:]
	}
	return strings.TrimSuffix(text, ".") + "."
}

// show reports whether the panel needs other room.
func (p *verdictPanel) show(doc *document.Document, typo error) bool {
	a := answerFor(doc, typo)
	if p.icon.Resource != a.icon {
		p.icon.SetResource(a.icon)
	}
	setImportance(p.result, a.importance)
	setText(p.result, a.result)
	if p.fix.Text != a.fix {
		p.fix.SetText(a.fix)
	}
	before := p.root.MinSize()
	setVisible(p.fix, a.fix != "")
	p.detail.set(a.detail, plainText)
	return p.root.MinSize() != before
}
