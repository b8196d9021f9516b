package inspector

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
)

// The page's tables and paragraphs.

func statisticsLines(t *session.Tab) string {
	s, f := t.Summary(), t.Holding.Format
	title := "Level " + strconv.Itoa(t.Selected.Level)
	lines := []string{fmt.Sprintf("%-8s %8s %8s %8s", title, "least", "most", "mean")}
	for c := range formats.Alpha + 1 {
		if !f.Has(c) {
			continue
		}
		line := view.Letter(f, c)
		if s != nil {
			line = fmt.Sprintf("%-8s %8.4g %8.4g %8.4g", line, s.Min[c], s.Max[c], s.Mean[c])
		}
		lines = append(lines, line)
	}
	if s != nil && s.NaN+s.Infinite > 0 {
		lines = append(lines, fmt.Sprintf("%d NaN, %d infinite", s.NaN, s.Infinite))
	}
	return strings.Join(lines, "\n")
}

func levelLines(t *session.Tab) string {
	const columns = "%1s%2s %-9s %5s %5s %5s %5s"
	lines := []string{fmt.Sprintf(columns, "", "", "size", "pitch", "bytes", "light", "cover")}
	for level := range t.Desc.Levels {
		var mark, light, cover string
		if level == t.Selected.Level {
			mark = ">"
		}
		if level < len(t.Levels.Value) && t.Levels.Value[level] != nil {
			s := t.Levels.Value[level]
			light = fmt.Sprintf("%.5s", fmt.Sprintf("%.3f", s.Brightness)) // cut to the column's width
			cover = fmt.Sprintf("%.0f%%", 100*s.Coverage)
		}
		stored := t.Desc.Layout(level)
		lines = append(lines, fmt.Sprintf(columns, mark, strconv.Itoa(level), shortSize(t.Desc.Extent(level)),
			shortBytes(int64(stored.Pitch)), shortBytes(stored.Bytes), light, cover))
	}
	return strings.Join(lines, "\n")
}

// shortSize writes a square size as a power where it would not fit its column.
func shortSize(e texture.Extent) string {
	const width = 9
	size := view.SizeName(e)
	if e.Width == e.Height && len([]rune(size)) > width {
		return strings.Replace(size, "×"+strconv.Itoa(e.Width), "²", 1)
	}
	return size
}

// shortBytes words a count of bytes in five characters.
func shortBytes(count int64) string {
	for _, unit := range []string{"", "K", "M", "G"} {
		if count < 10000 {
			return strconv.FormatInt(count, 10) + unit
		}
		count >>= 10
	}
	return strconv.FormatInt(count, 10) + "T"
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

func fileText(t *session.Tab) string {
	meta := t.Doc.Shown.Texture.Meta
	text := memory.Size(t.Desc.Bytes()) + " of texels"
	if meta.Origin != nil {
		text = meta.Origin.Container() + ", " + text
	}
	if t.Doc.Shown.Texture.Premultiplied() {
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

func notesText(t *session.Tab) string {
	var notes []string
	if shown := t.Doc.Shown.Texture; shown != nil {
		notes = wording.NoteTexts(shown.Meta.Notes)
	}
	return strings.Join(append(notes, t.Doc.Verdict.Notes...), "\n\n")
}
