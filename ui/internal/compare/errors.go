package compare

import (
	"fmt"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/compare"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// addErrorRows adds the tables of how far B is from A: all over, and on the selected surface.
func addErrorRows(r *widgets.Rows) {
	r.Text(widgets.QuietText, func(t *session.Tab) string {
		if t.Comparing.Measured.Done {
			return ""
		}
		return "Measuring…"
	})
	r.When(isMeasured, func() {
		r.Heading("How close B is to A")
		addErrorTable(r, func(t *session.Tab) compare.Errors { return t.Comparing.Measured.Value.Total })
		r.When(func(t *session.Tab) bool { return selectedAmongSeveral(t) >= 0 }, func() {
			heading := widgets.Heading("")
			r.Add("", heading, func(t *session.Tab) { widgets.SetText(heading, "On "+t.Desc.Name(t.Selected)) })
			addErrorTable(r, func(t *session.Tab) compare.Errors {
				return t.Comparing.Measured.Value.Errors[selectedAmongSeveral(t)]
			})
		})
		r.Text(widgets.QuietText, uncountedText)
	})
}

func isMeasured(t *session.Tab) bool {
	return t.Comparing.Measured.Done && t.Comparing.Measured.Err == nil
}

// selectedAmongSeveral returns the selected surface's place in the report, or -1 if it has no figures of its own.
func selectedAmongSeveral(t *session.Tab) int {
	surfaces := t.Comparing.Measured.Value.Surfaces
	if len(surfaces) < 2 {
		return -1
	}
	return slices.Index(surfaces, t.Selected)
}

func addErrorTable(r *widgets.Rows, errorsOf func(*session.Tab) compare.Errors) {
	const hint = "Quality is PSNR, where more is better. Likeness is SSIM, where 1 is the same. " +
		"Worst is the largest difference, where 1 is black to white"
	table := widgets.NewTable(r.Hint, hint,
		widgets.TableColumn{Left: true, Quiet: true},
		widgets.TableColumn{Heading: "Quality", Widest: "00.00 dB"},
		widgets.TableColumn{Heading: "Likeness"},
		widgets.TableColumn{Heading: "Worst", Widest: "0.0000"})
	r.Add("", table, func(t *session.Tab) {
		errors := errorsOf(t)
		var rows [][]string
		for _, c := range t.Comparing.Measured.Value.Channels {
			rows = append(rows, errorRow(wording.Titled(c.String()), errors[c]))
		}
		table.Set(append(rows, errorRow("Together", errors.All())), widgets.NoRow)
	})
}

func errorRow(name string, e compare.Error) []string {
	return []string{name, e.Decibels(), fmt.Sprintf("%.4f", e.SSIM()), fmt.Sprintf("%.4f", e.Max)}
}

// uncountedText says what the figures leave out.
func uncountedText(t *session.Tab) string {
	c := &t.Comparing
	if !slices.Contains(c.Measured.Value.Channels, formats.Alpha) {
		if c.A != nil && c.A.Desc().Format.Has(formats.Alpha) {
			return "Alpha is not in use, so it does not count."
		}
		return ""
	}
	if threshold := c.AlphaTest(); threshold > 0 {
		return fmt.Sprintf("This is a cut-out, so colour does not count where alpha is below %.2g in both.", threshold)
	}
	return ""
}
