package widgets

import (
	"math"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/container"

	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
)

// Entry is a field in a row. What the artist types stays until they leave it, even if that is no value yet.
type Entry struct {
	*Field
	typing bool
}

// NewEntry returns an entry that calls typed after each keystroke. The caller places it.
func (r *Rows) NewEntry(typed func(text string)) *Entry {
	e := &Entry{Field: NewField()}
	e.OnChanged = func(text string) {
		e.typing = true
		typed(text)
	}
	e.OnBlur = func() {
		e.typing = false
		r.RefreshView()
	}
	return e
}

// ShowValue replaces the text, unless the artist is typing.
func (e *Entry) ShowValue(text string) {
	if !e.typing {
		e.Set(text)
	}
}

// Typed is a value that is written as text, such as a colour's code.
type Typed struct {
	Label string
	// Parse stores the value that a text stands for, or says what was expected and leaves the value alone.
	Parse  func(t *session.Tab, text string) error
	Format func(*session.Tab) string
}

// Typed adds a field. A text that is no value is complained about only when it is left.
func (r *Rows) Typed(v Typed) {
	var problem error
	entry := r.NewEntry(func(text string) {
		r.Change(func(t *session.Tab) { problem = v.Parse(t, text) })
	})
	leave := entry.OnBlur
	entry.OnBlur = func() {
		if problem != nil {
			r.Say(wording.Sentence(problem))
		}
		problem = nil
		leave()
	}
	r.Add(v.Label, entry.Field, func(t *session.Tab) { entry.ShowValue(v.Format(t)) })
}

// Number is a value with a slider, and a field to type it in.
type Number struct {
	Label, Hint     string
	Low, High, Step float64 // of the slider
	Open            bool    // a value beyond Low and High can be typed
	Log             bool    // the slider moves in octaves
	At              func(*session.Tab) *float64
}

const (
	largestTyped     = 65504   // the most that a half float holds
	logSliderStep    = 1.0 / 8 // of an octave
	numberFieldWidth = 54
)

// parse reads a typed value, with a point or a comma, and holds it within what the number allows.
func (n Number) parse(text string) (float64, bool) {
	v, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
	if err != nil || math.IsNaN(v) {
		return 0, false
	}
	if n.Step >= 1 {
		v = math.Round(v)
	}
	if n.Open {
		return min(max(v, -largestTyped), largestTyped), true
	}
	return n.clamp(v), true
}

func (n Number) clamp(v float64) float64 { return min(max(v, n.Low), n.High) }

func (n Number) toSlider(v float64) float64 {
	if n.Log {
		return math.Log2(v)
	}
	return v
}

func (n Number) fromSlider(position float64) float64 {
	if n.Log {
		return math.Round(math.Exp2(position)/n.Step) * n.Step
	}
	return position
}

// Number adds a slider with a field beside it.
func (r *Rows) Number(n Number) {
	entry := r.NewEntry(func(text string) {
		if v, ok := n.parse(text); ok {
			r.Change(func(t *session.Tab) { *n.At(t) = v })
		} else if text != "" && text != "-" {
			r.Say("Type a number, such as " + strconv.FormatFloat(n.High, 'g', 4, 64) + ".")
		}
	})
	step := n.Step
	if n.Log {
		step = logSliderStep
	}
	bar := NewSlider(r.Hint, n.Hint, n.toSlider(n.Low), n.toSlider(n.High), step, func(position float64) {
		entry.typing = false
		r.Change(func(t *session.Tab) { *n.At(t) = n.clamp(n.fromSlider(position)) })
	})
	line := container.NewBorder(nil, nil, nil, WithWidth(numberFieldWidth, entry.Field), bar)
	r.Add(n.Label, line, func(t *session.Tab) {
		v := *n.At(t)
		bar.Set(n.toSlider(n.clamp(v)))
		entry.ShowValue(strconv.FormatFloat(math.Round(v*1e4)/1e4, 'g', 5, 64))
	})
}
