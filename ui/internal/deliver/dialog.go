package deliver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/blp"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/vtf"
	"github.com/texelier/texelier/texture/pipeline"
	"github.com/texelier/texelier/ui/internal/app/delivery"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/jobs"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/modal"
	"github.com/texelier/texelier/ui/internal/widgets"
)

const (
	dialogWidth   = 620
	outcomeHeight = 150
)

// dialog shows an export's choices, and under them how it will turn out.
type dialog struct {
	*Exporter
	export
	tab *session.Tab
	doc *document.Document

	modal    *modal.Dialog
	rows     *widgets.Rows
	foreseen jobs.LatestQuery[delivery.Job, *delivery.Outcome]
	agreedTo string // a path whose replacing the file dialog has asked about
}

func showDialog(x *Exporter, t *session.Tab, first export) {
	d := &dialog{Exporter: x, export: first, tab: t, doc: t.Doc}
	d.rows = widgets.NewRows(widgets.Host{Hint: func(string) {}})
	d.addDestinationRow()
	d.addFormatRow()
	d.addLevelsRow()
	d.addFileRows()
	d.rows.Rule()
	d.addOutcomeRows()
	d.show()
	d.modal = modal.Show(x.Canvas, "Export "+d.doc.Name()+" for…", widgets.WithWidth(dialogWidth, d.rows.Root),
		modal.Button{Label: "Cancel"},
		modal.Button{Label: "Export", Default: true, Stay: true, Pressed: d.confirm})
	d.modal.OnClosed = d.foreseen.Stop
}

// change is how every control changes the request.
func (d *dialog) change(edit func()) {
	edit()
	d.show()
}

func (d *dialog) show() {
	job := jobOf(d.doc, d.Request)
	post := func(report func()) { d.Session.PostThenRefresh(func() { d.reported(report) }) }
	d.foreseen.Ask(post, job, func(ctx context.Context, _ func(*delivery.Outcome)) (*delivery.Outcome, error) {
		return job.Foresee(ctx)
	})
	if d.rows.Show(nil) {
		d.rows.Root.Refresh()
	}
}

func (d *dialog) reported(report func()) {
	report()
	if d.foreseen.Done {
		d.rows.Show(nil)
		d.rows.Root.Refresh()
	}
}

// button is one of a line of which one is on.
func (d *dialog) button(label string, pick func()) *widgets.Button {
	return widgets.NewButton(d.rows.Hint, label, nil, "", func() { d.change(pick) })
}

func (d *dialog) addDestinationRow() {
	var line []fyne.CanvasObject
	buttons := map[pipeline.Destination]*widgets.Button{}
	for _, to := range pipeline.Destinations() {
		buttons[to] = d.button(to.About(), func() { d.Request = delivery.Request{For: to} })
		line = append(line, buttons[to])
	}
	buttons[pipeline.Anywhere] = d.button("Like this file…", d.chooseOriginal)
	line = append(line, buttons[pipeline.Anywhere])
	const across = 4
	d.rows.Add("For", container.NewGridWithColumns(across, line...), func(*session.Tab) {
		for to, button := range buttons {
			button.SetOn(d.For == to)
		}
	})
}

func (d *dialog) chooseOriginal() {
	d.Session.ChooseFile("The Game's Original", func(path string) {
		d.Session.InBackground(func() func() {
			original, err := pipeline.OpenOriginal(path)
			return func() {
				if err != nil {
					d.Session.Failed("Reading the original", err)
					return
				}
				d.change(func() { d.Request = delivery.Request{Like: original} })
			}
		})
	})
}

// addList adds a drop-down list whose first value leaves the choice to the destination.
func addList[T comparable](d *dialog, label string, values []T, name func(T) string, at *T) *widgets.Row {
	title := func(v T) string {
		if v == values[0] {
			return "Suggested"
		}
		return name(v)
	}
	list := widgets.NewChoice(d.rows.Hint, values, title, widgets.Says[T](""), func(v T) {
		d.change(func() { *at = v })
	})
	return d.rows.Add(label, list, func(*session.Tab) { list.Set(*at) })
}

func (d *dialog) addLevelsRow() {
	counts := []int{0, convert.FullChain}
	for count := 1; count < d.doc.Now().State.Texture.Desc().FullChain(); count++ {
		counts = append(counts, count)
	}
	addList(d, "Mipmaps", counts, func(count int) string {
		switch count {
		case convert.FullChain:
			return "The full chain"
		case 1:
			return "None"
		}
		return wording.Plural(count, "level")
	}, &d.Levels)
}

func (d *dialog) addFileRows() {
	textures := slices.DeleteFunc(file.Containers(), file.Container.IsPicture)
	addList(d, "File type", append([]file.Container{0}, textures...), file.Container.String, &d.Container)
	headers := []dds.Header{dds.HeaderAuto, dds.HeaderLegacy, dds.HeaderDX10}
	header := addList(d, "Header", headers, headerName, &d.Header)
	header.Visible = func(*session.Tab) bool { return d.FileType().TakesHeader() }
	vtfs := append([]vtf.Version{vtf.AutoVersion}, vtf.Versions()...)
	ofVTF := addList(d, "Version", vtfs, vtf.Version.String, &d.VTFVersion)
	ofVTF.Visible = func(*session.Tab) bool { return d.FileType() == file.VTF }
	blps := append([]blp.Version{blp.AutoVersion}, blp.Versions()...)
	ofBLP := addList(d, "Version", blps, blpName, &d.BLPVersion)
	ofBLP.Visible = func(*session.Tab) bool { return d.FileType() == file.BLP }

	to := widgets.NewButton(d.rows.Hint, "", theme.FolderOpenIcon(), "", func() { d.choosePath(func() {}) })
	to.Alignment = widget.ButtonAlignLeading
	d.rows.Add("Save as", widgets.WithWidth(0, to), func(*session.Tab) {
		to.SetLabel(wording.Shortened(cmp.Or(d.target(), "Choose a file…"), 70), to.Icon)
	})
}

func blpName(v blp.Version) string {
	if v == blp.Version1 {
		return "BLP1, for Warcraft III"
	}
	return "BLP2, for World of Warcraft"
}

func headerName(h dds.Header) string {
	if h == dds.HeaderLegacy {
		return "legacy header"
	}
	return "DX10 header"
}

// target returns "" until a document without a file has been given one.
func (d *dialog) target() string {
	if d.path != "" {
		return d.Path(d.path)
	}
	return usualPath(d.doc, d.Request)
}

func (d *dialog) choosePath(then func()) {
	endings := slices.DeleteFunc(session.EndingsFrom(d.FileType()), func(ending string) bool {
		return !file.IsTexture("a" + ending)
	})
	d.Session.ChooseTarget(d.tab, "Export As", "", endings, func(path string) {
		d.change(func() {
			d.path, d.agreedTo = path, path
			if named, err := file.ContainerFor(path); err == nil && !named.IsPicture() && named != d.FileType() {
				d.Container = named
			}
		})
		then()
	})
}

func (d *dialog) addOutcomeRows() {
	summary, quality := widgets.Heading(""), widget.NewLabel("")
	summary.Truncation = fyne.TextTruncateEllipsis
	verdict, losses := widgets.NewParagraph(), widgets.NewParagraph()
	scroll := container.NewVScroll(container.NewVBox(summary, quality, verdict.RichText, losses.RichText))
	scroll.SetMinSize(fyne.NewSize(0, outcomeHeight)) // so that the buttons stay where they are
	d.rows.Add("", scroll, func(*session.Tab) {
		outcome := d.foreseen.Value
		if outcome == nil || d.foreseen.Err != nil {
			widgets.SetText(summary, "Working it out…")
			widgets.SetText(quality, "")
			verdict.Set("", widgets.PlainText)
			losses.Set("", widgets.PlainText)
		}
		if d.modal != nil {
			widgets.SetEnabled(d.modal.DefaultButton(), d.foreseen.Err == nil)
		}
		switch {
		case d.foreseen.Err != nil:
			widgets.SetText(summary, "It cannot be exported like this")
			verdict.Set(wording.Sentence(d.foreseen.Err), theme.ColorNameError)
		case outcome != nil:
			widgets.SetText(summary, d.summary(outcome))
			widgets.SetText(quality, errorText(outcome))
			verdict.Set(d.verdict(outcome))
			losses.Set(d.losses(outcome))
		}
	})
}

func (d *dialog) summary(o *delivery.Outcome) string {
	container := d.FileType().String()
	if o.Header != dds.HeaderAuto {
		container += ", " + headerName(o.Header)
	}
	return strings.Join([]string{
		view.SizeName(o.Desc.Extent(0)), wording.FormatName(o.Desc.Format),
		wording.Plural(o.Desc.Levels, "level"), container, memory.Size(o.Bytes),
	}, "  ·  ")
}

func errorText(o *delivery.Outcome) string {
	switch {
	case o.Error == nil:
		return "Its channels move, so the error is not measured."
	case math.IsInf(o.Error.PSNR(), 0):
		return "No error: every value stays as it is."
	}
	return fmt.Sprintf("Error: %.1f dB (higher is better), and %.0f of 255 at the worst texel.",
		o.Error.PSNR(), 255*o.Error.Max)
}

func (d *dialog) verdict(o *delivery.Outcome) (string, fyne.ThemeColorName) {
	switch {
	case len(o.Refusals) > 0:
		var texts []string
		for _, message := range o.Refusals {
			texts = append(texts, wording.Sentence(errors.New(message)))
		}
		return "It will not load. " + strings.Join(texts, " "), theme.ColorNameError
	case d.Like != nil:
		return "It has the original's kind, format, header and level count.", theme.ColorNameSuccess
	case len(o.Conditions) > 0:
		return "It will load where the device allows. " + wording.Reworded(strings.Join(o.Conditions, " ")),
			theme.ColorNameSuccess
	}
	return "It will load.", theme.ColorNameSuccess
}

func (d *dialog) losses(o *delivery.Outcome) (string, fyne.ThemeColorName) {
	texts := wording.NoteTexts(texture.NotesWithout(o.Notes, d.doc.Heard()))
	if len(texts) == 0 {
		return "No channel, range or surface is lost.", widgets.QuietText
	}
	return strings.Join(texts, "\n"), theme.ColorNameWarning
}

// confirm asks for a file if there is none yet, and before it replaces one.
func (d *dialog) confirm() {
	path := d.target()
	switch {
	case d.foreseen.Err != nil: // the dialog says why
	case path == "":
		d.choosePath(d.confirm)
	case path != d.agreedTo && d.replaces(d.doc, path) && !d.doc.IsSource(path):
		d.Session.Ask("Replace "+filepath.Base(path)+"?", path+" exists.",
			session.Answer{Label: "Cancel", Default: true},
			session.Answer{Label: "Replace", Then: func() { d.finish(path) }})
	default:
		d.finish(path)
	}
}

func (d *dialog) finish(path string) {
	job := jobOf(d.doc, d.Request)
	var known *delivery.Outcome
	if d.foreseen.Has(job) {
		known = d.foreseen.Value
	}
	d.modal.Close()
	d.write(d.doc, export{Request: d.Request, path: path}, job, known)
}
