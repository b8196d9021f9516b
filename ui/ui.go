// Package ui is Texelier's window: a file per panel, over the state in ui/internal/app.
package ui

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/assets"
	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/render"
	_ "github.com/texelier/texelier/ui/internal/plainlocale" // must be initialised before Fyne
)

const (
	appID   = "io.texelier.app"
	appName = "Texelier"
)

// Run opens the window on some files and folders, or on a new texture, and
// returns when it closes. Call it from the main goroutine.
func Run(version string, paths []string) error {
	app.SetMetadata(fyne.AppMetadata{
		ID: appID, Name: appName, Version: version, Build: 1,
		Icon: fyne.NewStaticResource("icon.png", assets.Icon()), Migrations: map[string]bool{"fyneDo": true},
	})
	defer panics.Observe(logPanic)()
	a, p := app.NewWithID(appID), loadPreferences(homeFolder())
	a.Settings().SetTheme(p.theme)

	// Starting OpenGL takes the main thread a good while, so files and fonts load meanwhile.
	early, fonts := make(chan []opening, 1), make(chan struct{})
	go func() { early <- openAll(paths) }()
	go func() { loadFonts(); close(fonts) }()
	options := render.OptionsFromEnv()
	options.BesideWindow = true
	gpu, err := render.Open(options)
	if errors.Is(err, render.ErrNoDisplay) {
		return fmt.Errorf("cannot open the window: %w. The commands work without one: see texelier --help", err)
	}
	if err != nil {
		err = fmt.Errorf("%w. Texelier needs it to show textures: update the graphics driver, or install Mesa's software renderer", err)
		<-fonts
		explain(a, err)
		return err
	}
	frame, viewer := newFrame(a, p.size), gpu.NewViewer()
	if len(early) > 0 {
		all := <-early
		if early <- all; len(all) > 0 && all[len(all)-1].Texture() != nil {
			glimpse(frame, p, viewer, all[len(all)-1].Texture())
		}
	}
	<-fonts
	w := newWindow(frame, viewer, gpu, fyne.Do, p)
	w.start(early)
	w.ShowAndRun()
	return p.kept.Wait()
}

// logPanic prints what a report of the bug needs. The job that panicked tells the artist.
func logPanic(e *panics.Error) {
	fmt.Fprintf(os.Stderr, "texelier: %v\n%s", e, e.Stack)
}

// newFrame has its size before its content, so that the first picture is drawn only once.
func newFrame(a fyne.App, size fyne.Size) fyne.Window {
	w := a.NewWindow(appName)
	w.SetPadded(false)
	w.Resize(size)
	return w
}

// homeFolder is where preferences, recovery files and samples go.
func homeFolder() string {
	folder, err := os.UserConfigDir()
	if err != nil {
		folder = os.TempDir()
	}
	return filepath.Join(folder, "texelier")
}

// explain shows why there is no main window. Fyne itself needs only OpenGL 2, and returns at once without that.
func explain(a fyne.App, err error) {
	w := a.NewWindow(appName)
	message := widget.NewLabel(err.Error() + ".")
	message.Wrapping = fyne.TextWrapWord
	w.SetContent(inset(12, 12, container.NewBorder(nil, widget.NewButton("Close", w.Close), nil, nil, message)))
	w.Resize(fyne.NewSize(460, 160))
	w.ShowAndRun()
}
