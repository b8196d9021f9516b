package picker

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"
)

func testBrowser(t *testing.T, save bool, files ...string) (b *browser, chosen *[]string) {
	test.NewTempApp(t)
	w := test.NewTempWindow(t, widget.NewLabel(""))
	w.Resize(fyne.NewSize(800, 600))
	folder := t.TempDir()
	for _, name := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte("work"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	chosen = new([]string)
	r := Request{Folder: folder, Endings: []string{".dds"}, Save: save}
	return showBrowser(w.Canvas(), r, func(paths []string) { *chosen = paths }), chosen
}

func TestOpenListsOurFilesAndTakesASecondClick(t *testing.T) {
	b, chosen := testBrowser(t, false, "b.DDS", "a +x.dds", "notes.txt", ".hidden.dds")
	if want := []entry{{name: "a +x.dds"}, {name: "b.DDS"}}; !slices.Equal(b.entries, want) {
		t.Fatalf("it lists %v", b.entries)
	}
	b.list.Select(0)
	if *chosen != nil {
		t.Fatal("one click opened a file")
	}
	b.list.Select(0)
	if !slices.Equal(*chosen, []string{filepath.Join(b.folder, "a +x.dds")}) {
		t.Errorf("it chose %v", *chosen)
	}
}

func TestSaveAsksBeforeReplacingAndTouchesNothing(t *testing.T) {
	b, chosen := testBrowser(t, true, "sky.dds")
	b.name.SetText("sky")
	b.accept()
	if *chosen != nil {
		t.Fatal("it did not ask")
	}
	b.canvas.Focused().TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	path := filepath.Join(b.folder, "sky.dds")
	data, err := os.ReadFile(path)
	if err != nil || string(data) != "work" || !slices.Equal(*chosen, []string{path}) {
		t.Errorf("it chose %v, and the file holds %q (%v)", *chosen, data, err)
	}
}
