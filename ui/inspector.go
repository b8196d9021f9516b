package ui

import (
	"fmt"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/stats"
	"github.com/texelier/texelier/ui/internal/app/document"
)

// The Inspect page: texels, the selected level's statistics, every level's figures, and notes.

// texelLabels are for the texel under the pointer and the pinned one.
type texelLabels [2]*widget.Label

func (p *sidePanel) addInspectRows(r *rows) {
	p.texels = &texelLabels{newFigures(), newFigures()}
	r.add("", p.texels[0], nil)
	r.when(func(t *tab) bool { return t.pin != nil }, func() {
		r.add("", container.NewBorder(nil, nil, heading("Pinned"), container.NewHBox(
			r.button("Copy", "Copy the pinned texel's values as text", p.w.copyTexel),
			r.button("Unpin", "Shift+arrows move the pin, and Esc takes it out", func(t *tab) { t.pin = nil }))), nil)
		r.add("", p.texels[1], nil)
	})
	p.showTexels()
	r.when(func(t *tab) bool { return t.hasPicture() && t.doc.Shown.Animation != creation.SceneAnimation }, func() {
		chart := newHistogram()
		r.add("", inset(0, 4, chart.raster), func(t *tab) { chart.show(t.summary(), t.holding.Format, t.display.Hidden, p.w.theme) })
		r.table(statisticsLines)
	})
	r.when(func(t *tab) bool { return t.doc.Shown.Texture != nil }, func() {
		r.add("", widget.NewSeparator(), nil)
		r.table(levelLines)
		r.text(quietText, originsText)
		r.text(plainText, fileText)
	})
	r.text(theme.ColorNameWarning, func(t *tab) string {
		var notes []string
		if shown := t.doc.Shown.Texture; shown != nil {
			notes = noteTexts(shown.Meta.Notes)
		}
		return strings.Join(append(notes, t.doc.Verdict.Notes...), "\n\n")
	})
}

func (p *sidePanel) showTexels() {
	if p.texels == nil {
		return
	}
	for i, read := range p.w.viewport.probed {
		setText(p.texels[i], texelText(read))
	}
}

// texelText always has as many lines, so that the panel keeps still.
func texelText(p *probe) string {
	if p == nil {
		return "Point at the picture to read\na texel, and click to pin it.\nR\nG\nB\nA\n\n"
	}
	stored := strings.Split(p.Bytes(), "\n")
	label := "bytes"
	switch {
	case p.Stored == nil:
		label = ""
	case p.Format.Block().Width > 1:
		label = "block"
	}
	return fmt.Sprintf("%s\n%-21s%s\n%s\n%-7s%s\n%-7s%s", p.name, fmt.Sprintf("x %d  y %d", p.At.X, p.At.Y), p.Hex(), p.Lines(), label, stored[0], "", stored[1])
}

func (w *window) copyTexel(*tab) {
	read := w.viewport.probed[1]
	if read == nil {
		read = w.viewport.probed[0]
	}
	if read == nil {
		w.status.say("Point at a texel, or pin one, to copy it.")
		return
	}
	w.app.Clipboard().SetContent(strings.TrimSpace(texelText(read)) + "\n")
	w.status.say("Copied the texel's values.")
}

// survey has the levels measured, but only after the picture is whole, which matters more.
func (w *window) survey(t *tab) {
	chain := document.Chain{Texture: t.doc.Now().State.Texture, Layer: t.selected.Layer, Face: t.selected.Face, Threshold: float32(t.display.Threshold)}
	if chain.Texture == nil || !chain.Texture.Desc().Format.CanDecode() || t.levels.Has(chain) {
		return
	}
	if t.levels.Stop(); (w.viewport.completed == t.doc.Shown.Source || t.mode == compareMode) && !t.playing {
		t.levels.Ask(func(report func()) {
			w.post(func() {
				if report(); t == w.current {
					w.side.show(t)
					w.menus.show()
				}
			})
		}, chain, chain.Survey)
	}
}

func statisticsLines(t *tab) string {
	s, f := t.summary(), t.holding.Format
	lines := []string{fmt.Sprintf("%-8s %8s %8s %8s", "Level "+strconv.Itoa(t.selected.Level), "least", "most", "mean")}
	for c := range formats.Alpha + 1 {
		if f.Has(c) && s == nil {
			lines = append(lines, view.Letter(f, c))
		} else if f.Has(c) {
			lines = append(lines, fmt.Sprintf("%-8s %8.4g %8.4g %8.4g", view.Letter(f, c), s.Min[c], s.Max[c], s.Mean[c]))
		}
	}
	if s != nil && s.NaN+s.Infinite > 0 {
		lines = append(lines, fmt.Sprintf("%d NaN, %d infinite", s.NaN, s.Infinite))
	}
	return strings.Join(lines, "\n")
}

func levelLines(t *tab) string {
	const layout = "%1s%2s %-9s %5s %5s %5s %5s"
	lines := []string{fmt.Sprintf(layout, "", "", "size", "pitch", "bytes", "light", "cover")}
	for level := range t.desc.Levels {
		var s *stats.Summary
		if level < len(t.levels.Value) {
			s = t.levels.Value[level]
		}
		light, cover, mark := "", "", ""
		if s != nil {
			light, cover = fmt.Sprintf("%.3f", s.Brightness)[:5], fmt.Sprintf("%.0f%%", 100*s.Coverage)
		}
		if level == t.selected.Level {
			mark = ">"
		}
		size := view.SizeName(t.desc.Extent(level))
		if e := t.desc.Extent(level); e.Width == e.Height && len([]rune(size)) > 9 {
			size = strings.Replace(size, "×"+strconv.Itoa(e.Width), "²", 1)
		}
		lines = append(lines, fmt.Sprintf(layout, mark, strconv.Itoa(level), size, tersely(int64(t.desc.Layout(level).Pitch)), tersely(t.desc.Layout(level).Bytes), light, cover))
	}
	return strings.Join(lines, "\n")
}

// tersely words a count of bytes in five characters.
func tersely(bytes int64) string {
	for shift, unit := 0, 0; ; shift, unit = shift+10, unit+1 {
		if n := bytes >> shift; n < 10000 {
			return strconv.FormatInt(n, 10) + []string{"", "K", "M", "G", "T"}[unit]
		}
	}
}

// originsText names each run of levels that came about in one way.
func originsText(t *tab) string {
	if t.doc.Settings.Content < document.Pictures { // a fill draws every level
		return ""
	}
	var runs []string
	origins := t.doc.Now().State.Origins
	for first, last := 1, 1; last < t.desc.Levels; last++ {
		if last+1 < t.desc.Levels && origins[last+1] == origins[first] {
			continue
		}
		name := fmt.Sprintf("Levels %d to %d", first, last)
		if first == last {
			name = fmt.Sprint("Level ", first)
		}
		runs = append(runs, name+": "+[...]string{edit.Loaded: "kept as they came.", edit.Generated: "generated.", edit.HandMade: "hand-made."}[origins[first]])
		first = last + 1
	}
	return strings.Join(runs, " ")
}

func fileText(t *tab) string {
	meta := t.doc.Shown.Texture.Meta
	text := memory.Size(t.desc.Bytes()) + " of texels"
	if meta.Origin != nil {
		text = meta.Origin.Container() + ", " + text
	}
	if t.doc.Shown.Texture.Premultiplied() {
		text += "\nColour is premultiplied by alpha."
	}
	if meta.Flip&^texture.FlipZ != 0 {
		text += "\nx and y above count as the texels are stored."
	}
	for _, pair := range meta.Pairs {
		text += "\n" + pair.String()
	}
	return text
}
