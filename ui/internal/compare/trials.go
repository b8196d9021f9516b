package compare

import (
	"fmt"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/formatlist"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// The rows on the formats that the texture might take.

// UseFormat gives a tab's texture the format of its B, and the RDO if the format takes that.
func UseFormat(t *session.Tab) {
	s, f := t.Doc.Settings, t.Comparing.Candidate()
	s.Request = formatlist.WithFormat(s.Request, f)
	if f.TakesRDO() {
		s.Encoding.RDO = t.Comparing.RDOFor(f)
	}
	t.Doc.Apply(s)
}

func addTrialRows(r *widgets.Rows) {
	show := func(f formats.Format) { r.Change(func(t *session.Tab) { t.Comparing.Format = f }) }
	addTrialTable(r)
	r.When(func(t *session.Tab) bool { return t.Comparing.HasPhoneCandidates() }, func() {
		r.Toggle(widgets.Toggle{
			Label: "Formats for phones and the web", Hint: "Also try ASTC, ETC2 and Basis Universal",
			At: func(t *session.Tab) *bool { return &t.Comparing.Phones },
		})
	})
	plot := NewPlot(r.Hint, show)
	r.Add("", plot, func(t *session.Tab) { plot.Set(points(&t.Comparing), trail(&t.Comparing)) })
	r.When(offersRDO, func() {
		r.Number(widgets.Number{
			Label: "Smaller zip", High: formats.MaxRDO, Step: 1,
			Hint: "Trades quality for a smaller download (RDO). Video memory stays the same. 0 is off",
			At:   func(t *session.Tab) *float64 { return &t.Comparing.RDO },
		})
		r.Text(widgets.QuietText, func(t *session.Tab) string { return rdoText(&t.Comparing) })
	})
	var other *widgets.Button
	other = r.Button("More formats…", "Try any format", func(t *session.Tab) {
		request := t.Doc.Settings.Request
		request.Format = t.Comparing.Candidate()
		formatlist.Show(other, request, show)
	})
	use := r.Button("Use this format", "Give the texture the format that shows as B", UseFormat)
	r.Add("", widgets.Evenly(other, use), nil)
}

func offersRDO(t *session.Tab) bool {
	return slices.ContainsFunc(t.Comparing.Offered(), formats.Format.TakesRDO)
}

func addTrialTable(r *widgets.Rows) {
	table := widgets.NewTable(r.Hint, "Click a format to see it as B. Quality is PSNR: more decibels are better",
		widgets.TableColumn{Heading: "Format", Left: true},
		widgets.TableColumn{Heading: "Memory"},
		widgets.TableColumn{Heading: "Zipped", Widest: "000.0 KiB"},
		widgets.TableColumn{Heading: "Quality", Widest: "00.00 dB"})
	table.OnPicked = func(row int) {
		r.Change(func(t *session.Tab) {
			if offered := t.Comparing.Offered(); row < len(offered) {
				t.Comparing.Format = offered[row]
			}
		})
	}
	r.Add("", widgets.Inset(4, 0, table), func(t *session.Tab) {
		table.Set(trialRows(t), slices.Index(t.Comparing.Offered(), t.Comparing.Candidate()))
	})
}

// shortName is for the plot, which has little room.
func shortName(f formats.Format) string { return wording.ShortFormatName(f.WithSRGB(false)) }

// trialRows gives the sizes and the error that the texture would have in each format on offer.
func trialRows(t *session.Tab) (rows [][]string) {
	c, d := &t.Comparing, t.Desc
	for _, f := range c.Offered() {
		d.Format = f
		zipped, quality := "…", "…"
		if trial, known := c.Trial(f); known {
			zipped, quality = memory.Size(trial.Zipped), trial.Error.Decibels()
		} else if f == c.Candidate() && c.Measured.Done || f != c.Candidate() && c.Trials.Err != nil {
			zipped, quality = "–", "–"
		}
		name := wording.FormatName(f.WithSRGB(false)) // all candidates share the label
		rows = append(rows, []string{name, memory.Size(d.Bytes()), zipped, quality})
	}
	return rows
}

func pointOf(trial document.Trial) Point {
	return Point{Format: trial.Format, Bytes: trial.Zipped, Decibels: trial.Error.PSNR()}
}

// points has each format on offer. One that is being measured again stays where it last was.
func points(c *document.Comparing) (all []Point) {
	for _, f := range c.Offered() {
		tried := c.Tried(f)
		if len(tried) == 0 {
			continue
		}
		trial, known := c.Trial(f)
		if !known {
			trial = tried[len(tried)-1]
		}
		p := pointOf(trial)
		p.Marked, p.Stale = f == c.Candidate(), !known
		all = append(all, p)
	}
	return all
}

// trail has where B has been with each RDO, in order of that.
func trail(c *document.Comparing) (all []Point) {
	tried := c.Tried(c.Candidate())
	slices.SortFunc(tried, func(a, b document.Trial) int { return a.RDO - b.RDO })
	for _, trial := range tried {
		all = append(all, pointOf(trial))
	}
	return all
}

// rdoText says what the slider does to B. It is never empty, so that the rows below do not jump.
func rdoText(c *document.Comparing) string {
	f := c.Candidate()
	if !f.TakesRDO() {
		return "It has no effect on " + shortName(f) + "."
	}
	trial, known := c.Trial(f)
	if !known {
		return "Zipped: …"
	}
	text := "Zipped: " + memory.Size(trial.Zipped)
	if off, known := c.TrialAt(f, 0); known && trial.RDO > 0 {
		text += fmt.Sprintf(" (%+.0f%%)", 100*float64(trial.Zipped)/float64(off.Zipped)-100)
	}
	return text + ", " + trial.Error.Decibels()
}
