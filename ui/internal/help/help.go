// Package help has the Help menu's dialogs: the keys, the licences and what the program runs on.
package help

import (
	"cmp"
	"fmt"
	"os"
	"runtime"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/assets"
	"github.com/texelier/texelier/render"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/keys"
	"github.com/texelier/texelier/ui/internal/modal"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Session is the part of the session that the diagnostics need.
type Session interface {
	Tabs() []*session.Tab
	InBackground(work func() (then func()))
	Say(text string)
}

// Help shows the dialogs. All its fields must be set.
type Help struct {
	Session Session
	Canvas  fyne.Canvas
	GPU     *render.Context
}

// Binding is a line of the list of keys.
type Binding struct{ Input, Does string }

// MouseBindings lists what the mouse does in the picture.
func MouseBindings() []Binding {
	return []Binding{
		{"Wheel", "Zoom at the pointer"},
		{"Drag", "Pan or turn; with a tool, Space+drag"},
		{"Shift+Drag", "Move the material's sun"},
		{"Shift+Wheel", "Scroll the sheet"},
		{keys.Control("Wheel").String(), "Resize the sheet's cells"},
		{"Click", "Select a surface, or pin a texel"},
		{"Double click", "Show that surface large"},
	}
}

// ShowKeys lists bindings in columns.
func (h Help) ShowKeys(bindings []Binding) {
	const columns = 3
	all := container.NewHBox()
	for i := range columns {
		first, end := i*len(bindings)/columns, (i+1)*len(bindings)/columns
		column := container.New(layout.NewCustomPaddedVBoxLayout(-6))
		for _, b := range bindings[first:end] {
			input := widget.NewLabelWithStyle(b.Input, fyne.TextAlignTrailing, fyne.TextStyle{Bold: true})
			column.Add(container.NewHBox(widgets.WithWidth(92, input), widget.NewLabel(b.Does)))
		}
		all.Add(column)
	}
	h.showLarge("Keys", container.NewScroll(all), all.MinSize())
}

// showLarge gives content the size that it wants, as far as the window has room.
func (h Help) showLarge(title string, content fyne.CanvasObject, size fyne.Size) {
	room := h.Canvas.Size().SubtractWidthHeight(60, 110)
	modal.Show(h.Canvas, title, container.NewGridWrap(size.Min(room), content),
		modal.Button{Label: "Close", Default: true})
}

// ShowLicences shows the notices of the libraries and fonts.
func (h Help) ShowLicences() {
	lines := strings.Split(assets.Notices(), "\n")
	list := widget.NewList(
		func() int { return len(lines) },
		func() fyne.CanvasObject { return widgets.NewFigures() },
		func(i widget.ListItemID, o fyne.CanvasObject) { o.(*widget.Label).SetText(lines[i]) })
	list.HideSeparators = true
	h.showLarge("Licences of what Texelier is built with", list, fyne.NewSize(720, 600))
}

// CopyDiagnostics copies a line for a bug report. It also prints it, in case the clipboard is what fails.
func (h Help) CopyDiagnostics() {
	version := cmp.Or(fyne.CurrentApp().Metadata().Version, "dev")
	tabs := len(h.Session.Tabs())
	h.Session.InBackground(func() func() {
		var used runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&used)
		line := fmt.Sprintf("texelier %s on %s/%s: tabs=%d heap=%d goroutines=%d gl-objects=%d gpu=%q",
			version, runtime.GOOS, runtime.GOARCH,
			tabs, used.HeapAlloc, runtime.NumGoroutine(), h.GPU.Objects(), h.GPU.Limits().Name)
		fmt.Fprintln(os.Stderr, line)
		return func() {
			fyne.CurrentApp().Clipboard().SetContent(line)
			h.Session.Say("Copied: " + line)
		}
	})
}

// ShowAbout names the version, and the GPU with its limits.
func (h Help) ShowAbout() {
	limits := h.GPU.Limits()
	text := "Creates, previews and edits GPU textures.\n\nGPU: " + limits.Name + "\n" +
		fmt.Sprintf("It takes textures to %d texels a side, volumes to %d, %d layers and %d samples.",
			limits.MaxSize, limits.MaxVolumeSize, limits.MaxLayers, limits.MaxSamples)
	modal.Message(h.Canvas, "Texelier "+fyne.CurrentApp().Metadata().Version, text)
}
