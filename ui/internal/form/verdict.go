package form

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// verdictPanel gives the device's answer to the form: the result, and the costs or the broken rule.
type verdictPanel struct {
	root   *fyne.Container
	icon   *widget.Icon
	result *widget.Label
	detail widgets.Paragraph
	fix    *widget.Button
}

var (
	acceptedIcon = theme.NewSuccessThemedResource(theme.DefaultTheme().Icon(theme.IconNameConfirm))
	refusedIcon  = theme.NewErrorThemedResource(theme.DefaultTheme().Icon(theme.IconNameError))
	cautionIcon  = theme.NewWarningThemedResource(theme.DefaultTheme().Icon(theme.IconNameWarning))
)

func newVerdictPanel(fix func()) *verdictPanel {
	p := &verdictPanel{
		icon:   widget.NewIcon(nil),
		result: widgets.Heading(""),
		detail: widgets.NewParagraph(),
		fix:    widget.NewButton("", fix),
	}
	p.result.Truncation = fyne.TextTruncateEllipsis
	p.fix.Importance = widget.HighImportance
	p.fix.Hide()
	p.root = container.NewVBox(widget.NewSeparator(), widgets.Inset(2, 6, container.NewVBox(
		container.NewBorder(nil, nil, p.icon, nil, p.result), p.detail.RichText, p.fix)))
	return p
}

// answer is what the panel says.
type answer struct {
	icon                fyne.Resource
	importance          widget.Importance
	result, detail, fix string
}

func accepted(result, detail string) answer {
	return answer{icon: acceptedIcon, importance: widget.SuccessImportance, result: result, detail: detail}
}

func refused(result, detail, fix string) answer {
	return answer{icon: refusedIcon, importance: widget.DangerImportance, result: result, detail: detail, fix: fix}
}

func caution(result, detail, fix string) answer {
	return answer{icon: cautionIcon, importance: widget.WarningImportance, result: result, detail: detail, fix: fix}
}

// hasEngineFormat reports whether the device refuses only a format that the game of a VTF or a BLP never asks it for.
func hasEngineFormat(doc *document.Document) bool {
	own := doc.FileType().IsForGame() && doc.FileType().Holds(doc.Settings.Request.Format)
	return own && doc.ShowsRefused() && doc.Verdict.Refusal.Field == device.FieldFormat
}

// phoneAnswer leaves Direct3D out of it, which has none of these formats.
func phoneAnswer(doc *document.Document) answer {
	if doc.Failure != nil {
		return caution("It cannot be made", wording.Sentence(doc.Failure), "")
	}
	d := doc.Settings.Request.Desc()
	return accepted("For phones and the web  ·  "+wording.Plural(d.Levels, "level"),
		"Memory: "+memory.Size(d.Bytes())+". Direct3D lacks this format; Check says where it loads.")
}

func answerFor(doc *document.Document, typo error) answer {
	v := doc.Verdict
	switch {
	case typo != nil:
		return refused("Check the marked field", wording.Sentence(typo), "")
	case doc.Failure == nil && v.Refusal != nil && v.Refusal.Rule == creation.RuleNoCall:
		return caution("Shown as it is", v.Refusal.Message, v.Refusal.Fix)
	case doc.Settings.Request.ForPhones():
		return phoneAnswer(doc)
	case hasEngineFormat(doc):
		const detail = "This is a format of the game's own engine, which passes it to Direct3D as another."
		return accepted("Shown as it is", detail)
	case doc.ShowsRefused():
		detail := "It shows as it is, but this device would refuse it. " + v.Refusal.Message
		return caution(v.Result, detail, v.Refusal.Fix)
	case v.Refusal != nil && v.Refusal.Rule != creation.RuleNoCall:
		return refused(v.Result, v.Refusal.Message, v.Refusal.Fix)
	case doc.Settings.Request.OnlyValidates():
		const detail = "The description is valid. Nothing was created, so the last texture stays in view."
		return accepted(v.Result, detail)
	case doc.Failure != nil:
		return caution(v.Result+", but not made", wording.Sentence(doc.Failure), "")
	}
	detail := fmt.Sprintf("Memory: %s video, %s system", memory.Size(v.VideoBytes), memory.Size(v.SystemBytes))
	result := v.Result + "  ·  " + wording.Plural(v.Levels, "level")
	if v.Desc.Levels > v.Levels {
		result += fmt.Sprintf(" and %d automatic", v.Desc.Levels-v.Levels)
	}
	return accepted(result, detail)
}

// show reports whether the panel needs other room.
func (p *verdictPanel) show(doc *document.Document, typo error) bool {
	a := answerFor(doc, typo)
	a.detail = wording.Reworded(a.detail)
	a.fix = wording.Reworded(a.fix)
	if p.icon.Resource != a.icon {
		p.icon.SetResource(a.icon)
	}
	widgets.SetImportance(p.result, a.importance)
	widgets.SetText(p.result, a.result)
	if p.fix.Text != a.fix {
		p.fix.SetText(a.fix)
	}
	before := p.root.MinSize()
	widgets.SetVisible(p.fix, a.fix != "")
	p.detail.Set(a.detail, widgets.PlainText)
	return p.root.MinSize() != before
}
