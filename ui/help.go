package ui

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/assets"
	"github.com/texelier/texelier/ui/internal/app/samples"
	"github.com/texelier/texelier/ui/internal/modal"
)

func (w *window) helpMenu() action {
	menu := submenu("Sample Textures")
	for _, s := range samples.All() {
		if s.Title != "" {
			menu.children = append(menu.children, action{label: s.Title, run: func() { w.openSamples(s) }})
		}
	}
	menu.children = append(menu.children, action{}, action{label: "All, as a Folder", run: func() { w.openSamples(samples.All()...) }})
	return submenu("Help", menu,
		action{label: "Keys", key: char('?'), run: w.showKeys},
		action{label: "Licences", run: w.showLicences},
		action{label: "Copy Diagnostics", key: named(fyne.KeyF12), run: w.copyDiagnostics},
		action{label: "About", run: w.showAbout},
	)
}

// openSamples opens one sample, or the folder with several.
func (w *window) openSamples(list ...samples.Sample) {
	w.status.say("Drawing the samples…")
	w.inBackground(func() func() {
		folder := filepath.Join(w.home, "samples")
		var path string
		var err error
		for i := 0; i < len(list) && err == nil; i++ {
			path, err = list[i].Write(context.Background(), folder)
		}
		if len(list) > 1 {
			path = folder
		}
		return func() {
			if err != nil {
				w.failed("Writing the samples", err)
				return
			}
			w.folder = folder
			w.open([]string{path})
		}
	})
}

// keyRows lists what the mouse does, and every key of the menus.
func (w *window) keyRows() [][2]string {
	rows := [][2]string{
		{"Wheel", "Zoom at the pointer"},
		{"Drag", "Pan or turn; with a tool, Space+drag"},
		{"Shift+Wheel", "Scroll the sheet"},
		{control("Wheel").String(), "Resize the sheet's cells"},
		{"Click", "Select a surface, or pin a texel"},
		{"Double click", "Show that surface large"},
	}
	walk(w.menus.all, false, func(a *action) {
		if a.key != (key{}) {
			rows = append(rows, [2]string{a.key.String(), strings.TrimSuffix(a.label, "…")})
		}
	})
	return rows
}

func (w *window) showKeys() {
	const count = 3
	rows, all := w.keyRows(), container.NewHBox()
	for i := range count {
		column := container.New(layout.NewCustomPaddedVBoxLayout(-6))
		for _, row := range rows[i*len(rows)/count : (i+1)*len(rows)/count] {
			column.Add(container.NewHBox(withWidth(92, widget.NewLabelWithStyle(row[0], fyne.TextAlignTrailing, fyne.TextStyle{Bold: true})), widget.NewLabel(row[1])))
		}
		all.Add(column)
	}
	w.showLarge("Keys", container.NewScroll(all), all.MinSize())
}

func (w *window) showLarge(title string, content fyne.CanvasObject, size fyne.Size) {
	room := w.Canvas().Size().SubtractWidthHeight(60, 110)
	modal.Show(w.Canvas(), title, container.NewGridWrap(size.Min(room), content), modal.Button{Label: "Close", Default: true})
}

func (w *window) showLicences() {
	lines := strings.Split(assets.Notices(), "\n")
	list := widget.NewList(func() int { return len(lines) }, func() fyne.CanvasObject { return newFigures() },
		func(i widget.ListItemID, o fyne.CanvasObject) { o.(*widget.Label).SetText(lines[i]) })
	list.HideSeparators = true
	w.showLarge("Licences of what Texelier is built with", list, fyne.NewSize(720, 600))
}

// copyDiagnostics also prints, so that the line can be had where the clipboard is what fails.
func (w *window) copyDiagnostics() {
	version, tabs := w.app.Metadata().Version, len(w.tabs)
	w.inBackground(func() func() {
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		line := fmt.Sprintf("texelier %s on %s/%s: tabs=%d heap=%d goroutines=%d gl-objects=%d gpu=%q",
			cmp.Or(version, "dev"), runtime.GOOS, runtime.GOARCH, tabs, memory.HeapAlloc, runtime.NumGoroutine(), w.gpu.Objects(), w.gpu.Limits().Name)
		fmt.Fprintln(os.Stderr, line)
		return func() {
			w.app.Clipboard().SetContent(line)
			w.status.say("Copied: " + line)
		}
	})
}

func (w *window) showAbout() {
	limits := w.gpu.Limits()
	w.message(appName+" "+w.app.Metadata().Version, fmt.Sprintf(
		"Creates, previews and edits GPU textures.\n\nGPU: %s\nIt takes textures to %d texels a side, volumes to %d, %d layers and %d samples.",
		limits.Name, limits.MaxSize, limits.MaxVolumeSize, limits.MaxLayers, limits.MaxSamples))
}
