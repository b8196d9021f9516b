package widgets

import (
	"math"
	"strconv"

	"github.com/texelier/texelier/ui/internal/app/session"
)

// NumberField is a [Number] without its slider. The caller places the entry, and calls show after every change.
func (r *Rows) NumberField(n Number) (entry *Entry, show func(*session.Tab)) {
	entry = r.NewEntry(func(text string) {
		if v, ok := n.parse(text); ok {
			r.Change(func(t *session.Tab) { *n.At(t) = v })
		} else if text != "" && text != "-" {
			r.Say("Type a number, such as " + strconv.FormatFloat(n.High, 'g', 4, 64) + ".")
		}
	})
	return entry, func(t *session.Tab) {
		entry.ShowValue(strconv.FormatFloat(math.Round(*n.At(t)*1e4)/1e4, 'g', 5, 64))
	}
}
