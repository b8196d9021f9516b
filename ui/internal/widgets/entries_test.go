package widgets

import (
	"errors"
	"strconv"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"github.com/texelier/texelier/ui/internal/app/session"
)

// testRows returns rows that belong to no tab, and where the last thing that they said is kept.
func testRows(t *testing.T) (r *Rows, said *string) {
	test.NewTempApp(t)
	said = new(string)
	r = NewRows(Host{
		Hint:        func(string) {},
		Say:         func(text string) { *said = text },
		RefreshView: func() { r.Show(nil) },
		OnView: func(act func(*session.Tab)) func() {
			return func() {
				act(nil)
				r.Show(nil)
			}
		},
	})
	return r, said
}

func findField(o fyne.CanvasObject) *Field {
	if box, ok := o.(*fyne.Container); ok {
		for _, inner := range box.Objects {
			if f := findField(inner); f != nil {
				return f
			}
		}
	}
	f, _ := o.(*Field)
	return f
}

func TestATypedNumberIsHeldInRangeAndItsTextStaysUntilItIsLeft(t *testing.T) {
	r, said := testRows(t)
	var value float64
	r.Number(Number{High: 1, Step: 0.01, At: func(*session.Tab) *float64 { return &value }})
	field := findField(r.Root)
	for text, want := range map[string]float64{"0,5": 0.5, " 0.25": 0.25, "7": 1, "-1": 0} {
		field.SetText(text)
		if value != want || field.Text != text || *said != "" {
			t.Errorf("%q gives %v, reads %q and says %q", text, value, field.Text, *said)
		}
	}
	field.SetText("9")
	field.SetText("NaN")
	field.FocusLost()
	if value != 1 || field.Text != "1" || *said == "" {
		t.Errorf("NaN gives %v, reads %q and says %q", value, field.Text, *said)
	}
}

func TestAWrongTextIsToldOnlyWhenItIsLeft(t *testing.T) {
	r, said := testRows(t)
	value := 0
	r.Typed(Typed{
		Format: func(*session.Tab) string { return strconv.Itoa(value) },
		Parse: func(_ *session.Tab, text string) error {
			n, err := strconv.Atoi(text)
			if err != nil {
				return errors.New("type a count")
			}
			value = n
			return nil
		},
	})
	field := findField(r.Root)
	field.SetText("12")
	field.SetText("12x")
	if value != 12 || field.Text != "12x" || *said != "" {
		t.Errorf("while typing it is %d, reads %q and says %q", value, field.Text, *said)
	}
	field.FocusLost()
	if field.Text != "12" || *said != "Type a count." {
		t.Errorf("once left it reads %q and says %q", field.Text, *said)
	}
}
