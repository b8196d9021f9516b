package ui

import (
	"testing"

	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/batch"
)

func TestRealFilesShowInEveryView(t *testing.T) {
	const every = 7
	inputs := batch.Find([]string{testenv.Shared(t, "corpus")}, "")
	d := newDesk(t)
	failed := func() bool { return d.statusLine().Importance == widget.DangerImportance }
	for i := 0; i < len(inputs); i += every {
		tab := d.show(inputs[i].Path)
		for mode := range session.ModeCount {
			d.session.SetMode(tab, mode)
			d.completed = view.Source{}
			d.Refresh()
			d.until("it is drawn", func() bool { return d.completed != view.Source{} || failed() })
			if failed() || d.hasDialog() || tab.Doc.Path != inputs[i].Path {
				t.Fatalf("%s in %v: %s %s", inputs[i].Path, mode, d.statusLine().Text, d.dialogText())
			}
		}
		d.session.Close(tab)
	}
}
