package inspector

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// The page's tables and paragraphs.

// titled returns a heading with a remark at the other end of its line.
func titled(title string, remark *widgets.Table) fyne.CanvasObject {
	return container.NewBorder(nil, nil, widgets.Heading(title), nil, widgets.Inset(3, 0, remark))
}

// setLine fills a table that has one row.
func setLine(t *widgets.Table, cells ...string) { t.Set([][]string{cells}, widgets.NoRow) }

// addChannelRows adds the selected level's histogram and figures.
func addChannelRows(r *widgets.Rows, currentTheme func() widgets.Theme) {
	level := widgets.NewTable(r.Hint, "The selected level", widgets.TableColumn{Quiet: true})
	r.Add("", titled("Channels", level), func(t *session.Tab) {
		setLine(level, fmt.Sprint("of level ", t.Selected.Level))
	})
	chart := newHistogram()
	r.Add("", widgets.Inset(0, 4, chart.raster), func(t *session.Tab) {
		chart.show(t.Summary(), t.Holding.Format, t.Display.Hidden, currentTheme())
	})
	const widest = "0.00000"
	table := widgets.NewTable(r.Hint, "The values of the selected level, as they are stored",
		widgets.TableColumn{Left: true, Quiet: true},
		widgets.TableColumn{Heading: "Lowest", Widest: widest},
		widgets.TableColumn{Heading: "Highest", Widest: widest},
		widgets.TableColumn{Heading: "Average", Widest: widest})
	r.Add("", table, func(t *session.Tab) { table.Set(statisticsRows(t), widgets.NoRow) })
	r.Text(theme.ColorNameWarning, invalidText)
}

// pending stands for a figure that is still being measured.
const pending = "…"

func statisticsRows(t *session.Tab) (rows [][]string) {
	s, f := t.Summary(), t.Holding.Format
	for _, c := range channelsOf(f) {
		row := []string{view.Letter(f, c), pending, pending, pending}
		if s != nil {
			row = append(row[:1], figure(f, s.Min[c]), figure(f, s.Max[c]), figure(f, s.Mean[c]))
		}
		rows = append(rows, row)
	}
	return rows
}

// figure lines the points up where a format's range allows that.
func figure(f formats.Format, value float32) string {
	if f.Number() == formats.UNorm || f.Number() == formats.SNorm {
		return fmt.Sprintf("%.4f", value)
	}
	return fmt.Sprintf("%.5g", value)
}

func invalidText(t *session.Tab) string {
	if s := t.Summary(); s != nil && s.NaN+s.Infinite > 0 {
		return fmt.Sprintf("Not a number (NaN): %d. Infinite: %d.", s.NaN, s.Infinite)
	}
	return ""
}

func addLevelRows(r *widgets.Rows) {
	pitch := widgets.NewTable(r.Hint, "The bytes from one row of texels or blocks to the next",
		widgets.TableColumn{Quiet: true})
	r.Add("", titled("Levels", pitch), func(t *session.Tab) {
		level := t.Selected.Level
		bytes := wording.Plural(t.Desc.Layout(level).Pitch, "byte")
		setLine(pitch, fmt.Sprintf("level %d has a pitch of %s", level, bytes))
	})
	const hint = "Click a level to select it. " +
		"Light is its mean brightness, and Cover the share that passes the alpha test"
	table := widgets.NewTable(r.Hint, hint,
		widgets.TableColumn{Left: true, Quiet: true},
		widgets.TableColumn{Heading: "Size"},
		widgets.TableColumn{Heading: "Memory"},
		widgets.TableColumn{Heading: "Light", Widest: "0.000"},
		widgets.TableColumn{Heading: "Cover", Widest: "100%"})
	table.OnPicked = func(level int) { r.Change(func(t *session.Tab) { t.StepLevel(level - t.Selected.Level) }) }
	r.Add("", table, func(t *session.Tab) { table.Set(levelRows(t), t.Selected.Level) })
	r.Text(widgets.QuietText, originsText)
}

func levelRows(t *session.Tab) (rows [][]string) {
	for level := range t.Desc.Levels {
		var light, cover string
		if level < len(t.Levels.Value) && t.Levels.Value[level] != nil {
			s := t.Levels.Value[level]
			light = brightness(s.Brightness)
			cover = fmt.Sprintf("%.0f%%", 100*s.Coverage)
		}
		size, bytes := view.SizeName(t.Desc.Extent(level)), memory.Size(t.Desc.Layout(level).Bytes)
		rows = append(rows, []string{strconv.Itoa(level), size, bytes, light, cover})
	}
	return rows
}

// brightness keeps HDR values short.
func brightness(value float64) string {
	if math.Abs(value) < 10 {
		return fmt.Sprintf("%.3f", value)
	}
	return fmt.Sprintf("%.3g", value)
}

var originNames = map[edit.Origin]string{
	edit.Loaded:    "kept as they came.",
	edit.Generated: "generated.",
	edit.HandMade:  "hand-made.",
}

// originsText names each run of levels that came about in one way.
func originsText(t *session.Tab) string {
	if t.Doc.Settings.Content < document.Pictures { // a fill draws every level
		return ""
	}
	var runs []string
	origins := t.Doc.Now().State.Origins
	for first, last := 1, 1; last < t.Desc.Levels; last++ {
		if last+1 < t.Desc.Levels && origins[last+1] == origins[first] {
			continue
		}
		name := fmt.Sprintf("Levels %d to %d", first, last)
		if first == last {
			name = fmt.Sprint("Level ", first)
		}
		runs = append(runs, name+": "+originNames[origins[first]])
		first = last + 1
	}
	return strings.Join(runs, " ")
}

func addFileRows(r *widgets.Rows) {
	r.Heading("File")
	table := widgets.NewTable(r.Hint, "The file as it was last opened or saved, and the texture as it is now",
		widgets.TableColumn{Left: true, Quiet: true, Widest: "Memory    "}, widgets.TableColumn{Left: true})
	r.Add("", table, func(t *session.Tab) { table.Set(fileRows(t), widgets.NoRow) })
	r.Text(widgets.QuietText, metadataText)
}

func fileRows(t *session.Tab) [][]string {
	rows := [][]string{{"Type", "Not saved yet"}}
	if file := t.Doc.File(); file.Type != "" {
		rows = [][]string{{"Type", file.Type}, {"On disk", memory.Size(file.Bytes)}}
	}
	rows = append(rows,
		[]string{"Format", wording.FormatName(t.Desc.Format)},
		[]string{"Memory", memory.Size(t.Desc.Bytes())})
	if t.Doc.Shown.Texture.Premultiplied() {
		rows = append(rows, []string{"Alpha", "Premultiplied"})
	}
	return rows
}

func metadataText(t *session.Tab) string {
	var lines []string
	if t.Doc.Shown.Texture.Meta.Flip&^texture.FlipZ != 0 {
		lines = append(lines, "A texel's x and y count as the texels are stored.")
	}
	for _, pair := range t.Doc.File().Pairs {
		lines = append(lines, pair.String())
	}
	return strings.Join(lines, "\n")
}

// remarksText has the facts about the file that need no attention.
func remarksText(t *session.Tab) string {
	return strings.Join(wording.NoteTexts(texture.NotesOf(t.Doc.File().Notes, texture.Remark)), "\n\n")
}

func notesText(t *session.Tab) string {
	isRemark := func(n texture.Note) bool { return n.Kind == texture.Remark }
	notes := slices.DeleteFunc(slices.Clone(t.Doc.File().Notes), isRemark)
	for _, text := range t.Doc.Verdict.Notes {
		notes = append(notes, texture.Note{Text: text})
	}
	return strings.Join(wording.NoteTexts(notes), "\n\n")
}
