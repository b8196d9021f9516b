package ui

import (
	"testing"

	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/batch"
)

func TestRealFilesShowInEveryView(t *testing.T) {
	const every = 7
	inputs := batch.Find([]string{testenv.Shared(t, "corpus")}, "")
	d := newDesk(t)
	for i := 0; i < len(inputs); i += every {
		tab := d.show(inputs[i].Path)
		for mode := range compareMode + 1 {
			d.setMode(tab, mode)
			d.viewport.completed = view.Source{}
			d.refresh()
			d.until("it is drawn", func() bool { return d.viewport.completed != view.Source{} || d.status.failed })
			if d.status.failed || d.hasDialog() || tab.doc.Path != inputs[i].Path {
				t.Fatalf("%s in %v: %s %s", inputs[i].Path, mode, d.status.message, d.dialogText())
			}
		}
		d.closeTab(tab)
	}
}
