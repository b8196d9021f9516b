package modal

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"
)

func TestKeysAnswerADialogThatHasLostTheFocus(t *testing.T) {
	test.NewTempApp(t)
	c := test.NewTempWindow(t, widget.NewLabel("")).Canvas()
	for name, want := range map[fyne.KeyName]bool{fyne.KeyReturn: true, fyne.KeyEscape: false} {
		pressed := false
		yes := Button{Label: "Yes", Default: true, Pressed: func() { pressed = true }}
		Message(c, "Title", "Text", Button{Label: "No"}, yes)
		c.Unfocus()
		if !TypedKey(c, fyne.KeyA) || c.Overlays().Top() == nil {
			t.Error("another key reached the window, or closed the dialog")
		}
		if !TypedKey(c, name) || c.Overlays().Top() != nil || pressed != want {
			t.Errorf("%s: pressed is %v, and %v is open", name, pressed, c.Overlays().Top())
		}
	}
	if TypedKey(c, fyne.KeyEscape) {
		t.Error("a key was taken with no dialog open")
	}
}
