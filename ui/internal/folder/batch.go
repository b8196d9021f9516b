package folder

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/file"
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

	conversion batch.Conversion
	container  file.Container // of the results; 0 for each file's own
}

func newBatchPanel(p *Page) *batchPanel {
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
	b.Add(" ", button("Convert into…", "Pick a folder for the results. Subfolders are mirrored there", b.convert), nil)
	b.Rule()
	host.Target.AddRows(b.Rows, func(*session.Tab) creation.Request { return checkedAs() })
	b.Add(" ", widgets.Evenly(
		button("Check", "Say which textures will not load, and what they take", func() { b.plan("", 0, b.check) }),
		button("Fix into…", "Write the textures, mended, into a folder", b.fix)), nil)
	column := widgets.Inset(2, 4, container.NewBorder(b.Root, nil, nil, nil, b.report.list))
	b.root = container.NewBorder(nil, nil, widget.NewSeparator(), nil, widgets.WithWidth(batchWidth, column))
	return b
}

// checkedAs stands for the files of a batch, which have no form to say what API they are for.
func checkedAs() creation.Request { return creation.Default(creation.D3D11) }

func (b *batchPanel) show() {
	if b.Show(nil) {
		b.root.Refresh()
	}
}

func (b *batchPanel) scope() string {
	paths, selected := b.page.Chosen()
	if selected {
		return fmt.Sprintf("With the %d selected", len(paths))
	}
	return fmt.Sprintf("With all %d files that show", len(paths))
}

// plan reads the chosen files' headers in the background.
func (b *batchPanel) plan(output string, c file.Container, then func([]batch.Job)) {
	paths, _ := b.page.Chosen()
	folder := b.page.Path
	b.page.queue.Run("Reading", func(ctx context.Context, _ texture.Progress) func() {
		jobs := browse.Jobs(folder, paths, output, c)
		return func() {
			if len(jobs) == 0 {
				b.host.Session.Say("There is no file to work on.")
			} else if ctx.Err() == nil {
				then(jobs)
			}
		}
	})
	b.host.Session.Refresh()
}

func (b *batchPanel) convert() {
	conversion := b.conversion
	b.host.Session.ChooseFolder("Convert Into", func(output string) {
		b.plan(output, b.container, func(jobs []batch.Job) {
			b.host.Writer.ConfirmOverwrite(jobs, func() {
				b.host.Writer.WriteAll(b.page.queue, "Converting", jobs, conversion.Run)
				b.host.Session.Refresh()
			})
		})
	})
}

func (b *batchPanel) fix() {
	b.host.Session.ChooseFolder("Write the Mended Textures Into", func(output string) {
		b.plan(output, 0, func(jobs []batch.Job) {
			jobs = browse.Textures(jobs)
			b.host.Writer.ConfirmOverwrite(jobs, func() { b.check(jobs) })
		})
	})
}

// check also writes mended textures, for jobs that have a target.
func (b *batchPanel) check(jobs []batch.Job) {
	checking := batch.Checking{Target: b.host.Target.For(checkedAs())}
	folder := b.page.Path
	what := "Checking"
	if len(jobs) > 0 && jobs[0].Target != "" {
		what = "Fixing"
	}
	b.page.queue.Run(what, func(ctx context.Context, progress texture.Progress) func() {
		report, stopped := browse.Check(ctx, checking, jobs, progress)
		return func() { b.report.show(reportLines(folder, report, stopped != nil)) }
	})
	b.host.Session.Refresh()
}
