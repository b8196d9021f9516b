package folder

import (
	"context"
	"fmt"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/app/browse"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/batch"
	"github.com/texelier/texelier/ui/internal/widgets"
)

const batchWidth = 300

// batchPanel converts and checks a folder's selection. Its rows belong to no tab, and get nil for one.
type batchPanel struct {
	*widgets.Rows
	root   *fyne.Container
	page   *Page
	host   Host
	report *reportList

	asked       conversionForm
	conventions recipe.Conventions // of the folder itself, for the target that shows
	results     []batch.Result     // of the last conversion
}

func newBatchPanel(p *Page, folder string) *batchPanel {
	host := p.host
	b := &batchPanel{page: p, host: host, report: newReportList(host.Hint, host.OpenToCheck)}
	b.Rows = widgets.NewRows(widgets.Host{
		Hint:        host.Hint,
		Say:         host.Session.Say,
		RefreshView: host.Session.Refresh,
		OnView: func(act func(*session.Tab)) func() {
			return func() {
				act(nil)
				host.Session.Refresh()
			}
		},
	})
	button := func(label, hint string, act func()) *widgets.Button {
		return widgets.NewButton(host.Hint, label, nil, hint, act)
	}
	scope := widgets.Heading("")
	b.Add("", scope, func(*session.Tab) { widgets.SetText(scope, b.scope()) })
	b.addConversionRows()
	b.Add("", widgets.Evenly(
		button("Dry run", "Say what would be written and lost, and write nothing", b.rehearse),
		button("Convert into…", "Pick a folder for the results. Subfolders are mirrored there", b.convert)), nil)
	b.Rule()
	b.conventions, _ = recipe.ConventionsFor(filepath.Join(folder, recipe.FolderFile)) // a check reports a mistake
	host.Target.AddRows(b.Rows, func(*session.Tab) batch.Checking { return b.checking().Under(b.conventions) })
	b.Add("", widgets.Evenly(
		button("Check", "Say which textures will not load, and what they take",
			func() { b.plan("", planAsTheyAre, b.check) }),
		button("Fix into…", "Write the textures, mended, into a folder", b.fix)), nil)
	b.When(func(*session.Tab) bool { return len(b.results) > 0 }, func() {
		b.Add("", button("Copy the report as JSON", "A line of JSON for each file", b.copyResults), nil)
	})
	column := widgets.Inset(2, 4, newRowsAbove(b.Root, b.report))
	b.root = container.NewBorder(nil, nil, widget.NewSeparator(), nil, widgets.WithWidth(batchWidth, column))
	return b
}

// checking takes the files for Direct3D 11's, since they have no form to say what API they are for.
func (b *batchPanel) checking() batch.Checking {
	return b.host.Target.Checking(creation.Default(creation.D3D11))
}

func (b *batchPanel) show() {
	if b.Show(nil) {
		b.root.Refresh()
	}
}

func (b *batchPanel) scope() string {
	tally := b.page.Tally()
	if tally.Selected {
		return fmt.Sprintf("With the %d selected", tally.Count)
	}
	return fmt.Sprintf("With everything that shows (%d)", tally.Count)
}

type planner func(inputs []batch.Input, output string) ([]batch.Job, error)

func planAsTheyAre(inputs []batch.Input, output string) ([]batch.Job, error) {
	return batch.Plan(inputs, output, 0), nil
}

// plan reads the chosen files' headers in the background.
func (b *batchPanel) plan(output string, planned planner, then func([]batch.Job)) {
	paths, selected := b.page.Chosen()
	if !selected && b.page.Filter != "" && b.page.Reading() {
		b.host.Session.Say("The filter is still reading the files. Try again once they all show.")
		return
	}
	folder := b.page.Path
	b.page.queue.Run("Reading", func(ctx context.Context, _ texture.Progress) func() {
		jobs, err := planned(browse.Inputs(folder, paths, output), output)
		return func() {
			switch {
			case err != nil:
				b.host.Session.Failed("Planning the batch", err)
			case len(jobs) == 0:
				b.host.Session.Say("There is no file to work on.")
			case ctx.Err() == nil:
				then(jobs)
			}
		}
	})
	b.host.Session.Refresh()
}

func (b *batchPanel) fix() {
	b.host.Session.ChooseFolder("Write the Mended Textures Into", func(output string) {
		b.plan(output, planAsTheyAre, func(jobs []batch.Job) {
			jobs = browse.Textures(jobs)
			b.host.Writer.ConfirmOverwrite(jobs, func() { b.check(jobs) })
		})
	})
}

// check also writes mended textures, for jobs that have a target.
func (b *batchPanel) check(jobs []batch.Job) {
	checking := b.checking()
	folder := b.page.Path
	what := "Checking"
	if len(jobs) > 0 && jobs[0].Target != "" {
		what = "Fixing"
	}
	b.page.queue.Run(what, func(ctx context.Context, progress texture.Progress) func() {
		report, stopped := browse.Check(ctx, checking, jobs, progress)
		return func() {
			b.results = nil
			b.showReport(reportLines(folder, report, stopped != nil))
		}
	})
	b.host.Session.Refresh()
}

func (b *batchPanel) showReport(lines []reportLine) {
	b.report.show(lines)
	b.root.Refresh()
}

// rowsAbove gives the rows all the height that they need, but leaves a report that has lines a share of it.
type rowsAbove struct {
	rows   fyne.CanvasObject
	report *reportList
}

func newRowsAbove(rows fyne.CanvasObject, report *reportList) *fyne.Container {
	return container.New(rowsAbove{rows, report}, container.NewVScroll(rows), report.list)
}

func (rowsAbove) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

func (l rowsAbove) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	const reportShare = 0.35
	room := size.Height
	if len(l.report.lines) > 0 {
		room *= 1 - reportShare
	}
	height := min(l.rows.MinSize().Height, room)
	scroll, report := objects[0], objects[1]
	scroll.Resize(fyne.NewSize(size.Width, height))
	report.Move(fyne.NewPos(0, height))
	report.Resize(fyne.NewSize(size.Width, size.Height-height))
}
