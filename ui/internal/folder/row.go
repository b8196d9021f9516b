package folder

import (
	"context"
	"path/filepath"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/app/browse"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/batch"
)

// A row's measures, in units of the interface.
const (
	rowThumbEdge = 24
	rowHeight    = rowThumbEdge + 2
	textInset    = 4
)

// row shows one entry of the list.
type row struct {
	item
	texts [columnCount]*fittedText

	checked     checkKey
	verdict     verdict
	cancelCheck context.CancelFunc
}

// checkKey is all that a row's findings depend on.
type checkKey struct {
	itemKey
	against browse.Against
}

// verdict is a file's findings, as a row words them.
type verdict struct {
	text, details string
	colour        fyne.ThemeColorName // "" for the quiet one
}

func newRow(p *Page) *row {
	r := &row{cancelCheck: func() {}}
	r.init(p)
	r.ExtendBaseWidget(r)
	for i, c := range columns {
		r.texts[i] = newFittedText(fyne.TextAlignLeading)
		if c.number {
			r.texts[i].Alignment = fyne.TextAlignTrailing
		}
	}
	place(r.picture, textInset, 1, rowThumbEdge, rowThumbEdge)
	place(r.icon, textInset, 1, rowThumbEdge, rowThumbEdge)
	return r
}

func (r *row) MinSize() fyne.Size { return fyne.NewSize(0, rowHeight) }

func (r *row) CreateRenderer() fyne.WidgetRenderer {
	parts := container.NewWithoutLayout(r.frame, r.picture, r.icon)
	for _, text := range r.texts {
		parts.Add(text.Text)
	}
	return widget.NewSimpleRenderer(parts)
}

func (r *row) Resize(size fyne.Size) {
	if size == r.Size() {
		return
	}
	r.item.Resize(size)
	r.frame.Resize(size)
	for i, text := range r.texts {
		x, width := columnSpan(i, size.Width)
		left := float32(textInset)
		if i == nameColumn {
			left += rowThumbEdge + 2*textInset
		}
		if i == dateColumn {
			left += textInset // clear of the figure before it
		}
		place(text, x+left, 0, width-left-textInset, size.Height)
		text.set(text.whole, text.Color)
	}
}

func (r *row) show(index int) {
	r.index = index
	if !r.valid() {
		return
	}
	entry := r.page.Shown[index]
	r.showEntry(entry, rowThumbEdge, func(browse.Card) {})
	ink := r.page.host.Theme().Ink()
	r.texts[nameColumn].set(entry.Name, ink.Strong)
	texts := factTexts(r.page.Facts(entry))
	for column := formatColumn; column < findingsColumn; column++ {
		r.texts[column].set(texts[column], ink.Text)
	}
	r.check(entry)
}

func factTexts(facts *browse.Facts) (texts [columnCount]string) {
	if facts == nil {
		return texts
	}
	texts[dateColumn] = time.Unix(0, facts.Stamp.Modified).Format("2006-01-02 15:04")
	switch {
	case facts.Err != nil:
		texts[formatColumn] = "Cannot be read"
	case !facts.HasHeader():
		texts[formatColumn] = "Recipe"
	default:
		texts[formatColumn] = wording.FormatName(facts.Desc.Format)
		texts[sizeColumn] = browse.SizeName(facts.Desc)
		texts[memoryColumn] = memory.Size(facts.Bytes)
	}
	return texts
}

// check leaves pictures out, as the panel's Check does.
func (r *row) check(entry browse.Entry) {
	p := r.page
	key := checkKey{itemKey: r.showing, against: p.look.against}
	if key == r.checked {
		return
	}
	r.cancelCheck()
	r.checked = key
	if entry.Folder || !file.IsTexture(entry.Name) {
		r.showVerdict(entry, verdict{})
		return
	}
	r.showVerdict(entry, verdict{text: "…"})
	ctx, cancel := p.whileInSight()
	r.cancelCheck = cancel
	p.Findings(ctx, r.index, key.against, func(found []check.Finding) { r.showVerdict(entry, verdictOn(found)) })
}

func (r *row) showVerdict(entry browse.Entry, v verdict) {
	r.verdict = v
	r.hint = entry.Name
	if v.details != "" {
		r.hint = filepath.Base(entry.Name) + "  ·  " + v.details
	}
	if v.colour == "" {
		v.colour = theme.ColorNamePlaceHolder
	}
	r.texts[findingsColumn].set(v.text, theme.Color(v.colour))
}

func verdictOn(findings []check.Finding) verdict {
	if len(findings) == 0 {
		return verdict{text: "None"}
	}
	var counts, messages []string
	for _, f := range findings {
		messages = append(messages, wording.Reworded(f.Message))
	}
	v := verdict{details: strings.Join(messages, " "), colour: theme.ColorNameWarning}
	errors := batch.Checked{Findings: findings}.Count(check.Error)
	if errors > 0 {
		counts = append(counts, wording.Plural(errors, "error"))
		v.colour = theme.ColorNameError
	}
	if warnings := len(findings) - errors; warnings > 0 {
		counts = append(counts, wording.Plural(warnings, "warning"))
	}
	v.text = strings.Join(counts, ", ")
	return v
}

// DoubleTapped opens the file, and on its findings also turns to those.
func (r *row) DoubleTapped(e *fyne.PointEvent) {
	if r.verdict.details != "" && e.Position.X >= r.texts[findingsColumn].Position().X {
		r.page.host.OpenToCheck(r.showing.path)
		return
	}
	r.item.DoubleTapped(e)
}
