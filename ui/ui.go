// Package ui is Texelier's window.
//
// The state is a session (ui/internal/app/session), which knows nothing of Fyne. Each panel is a package under
// ui/internal that shows part of that state and changes it. This package only wires them together: after any
// change the session calls for a refresh, and the window has each panel show the tab in front again.
package ui

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/assets"
	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/render"
	"github.com/texelier/texelier/ui/internal/app/instance"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/form"
	"github.com/texelier/texelier/ui/internal/loading"
	_ "github.com/texelier/texelier/ui/internal/plainlocale" // must be initialised before Fyne
	"github.com/texelier/texelier/ui/internal/side"
	"github.com/texelier/texelier/ui/internal/toolstrip"
	"github.com/texelier/texelier/ui/internal/viewport"
	"github.com/texelier/texelier/ui/internal/widgets"
)

const (
	appID   = "io.texelier.app"
	appName = "Texelier"
)

// Run opens the window on some files and folders, or on a new texture, and
// returns when it closes. Call it from the main goroutine.
func Run(version string, paths []string) error { return run(version, paths, &instance.Listener{}) }

// Open gives files and folders tabs in the window that an earlier Open has on this desktop, in any of this user's
// processes, and returns. Without such a window, or without paths, it does as Run does.
func Open(version string, paths []string) error {
	later := instance.Join(homeFolder(), paths)
	if later == nil {
		return nil
	}
	defer later.Close()
	return run(version, paths, later)
}

// run opens the window, which takes the files of later starts too.
func run(version string, paths []string, later *instance.Listener) error {
	app.SetMetadata(fyne.AppMetadata{
		ID: appID, Name: appName, Version: version, Build: 1,
		Icon: fyne.NewStaticResource("icon.png", assets.Icon()), Migrations: map[string]bool{"fyneDo": true},
	})
	defer panics.Observe(logPanic)()
	files := session.Read(paths)
	if err := render.CheckDisplay(); err != nil {
		return fmt.Errorf("cannot open the window: %w. The commands work without one: see texelier --help", err)
	}
	a := app.NewWithID(appID)
	p := session.LoadPreferences(homeFolder())
	a.Settings().SetTheme(themeOf(&p))
	frame := newFrame(a, &p)
	const patience = 20 * time.Millisecond
	shown := showFirstFrame(frame, &p, files, patience)

	// Starting OpenGL takes the main thread a good while, so the fonts load meanwhile.
	fonts := make(chan struct{})
	go func() {
		widgets.LoadFonts()
		close(fonts)
	}()
	options := render.OptionsFromEnv()
	options.BesideWindow = true
	gpu, err := render.Open(options)
	<-fonts
	if err != nil {
		err = fmt.Errorf("%w. Texelier needs it to show textures: "+
			"update the graphics driver, or install Mesa's software renderer", err)
		later.Close()
		explain(a, frame, shown, err)
		return err
	}
	if !shown {
		shown = showFirstFrame(frame, &p, files, time.Millisecond)
	}
	w := newWindow(frame, gpu.NewViewer(), gpu, fyne.Do, p)
	w.beforeClose = func() {
		later.Close()
		gpu.Close() // before Fyne shuts GLFW down under it
	}
	w.opener.Start(files)
	w.recoverer.OfferAny()
	later.Attach(instance.Window{Post: fyne.Do, Open: w.receive})
	// A second Show would take the focus again, and put the window back where it began.
	if !shown && !show(frame) {
		return fmt.Errorf("%w: the display gave no window to draw in", render.ErrNoOpenGL)
	}
	a.Run()
	return p.Wait()
}

// showFirstFrame shows the window with just the last texture in it, where the viewport is going to be, if the files
// are read in time, or with the first rows of a large one. Our OpenGL context and the panels take longer than that.
// It reports whether it did.
func showFirstFrame(w fyne.Window, p *session.Preferences, r *session.Reading, patience time.Duration) bool {
	files, done := r.Within(patience)
	if rows := r.FirstRows(); rows != nil && !done {
		w.SetContent(container.New(viewportMargins(p), loading.Picture(w.Canvas(), themeOf(p), r.FirstRows)))
		return show(w)
	}
	if len(files) == 0 || files[len(files)-1].Texture() == nil {
		return false
	}
	picture := viewport.FirstFrame(w.Canvas(), p, files[len(files)-1].Texture())
	w.SetContent(container.New(viewportMargins(p), picture))
	return show(w)
}

// show reports whether the system gave a window. Without any OpenGL, Fyne panics or carries on with none.
func show(w fyne.Window) (exists bool) {
	defer func() {
		if recover() != nil {
			exists = false
		}
	}()
	w.Show()
	exists = true
	if native, ok := w.(driver.NativeWindow); ok {
		native.RunNative(func(context any) {
			exists = context != driver.X11WindowContext{} && context != driver.WindowsWindowContext{} &&
				context != driver.MacWindowContext{}
		})
	}
	return exists
}

// viewportMargins returns what the panels are going to take of the window.
func viewportMargins(p *session.Preferences) layout.CustomPaddedLayout {
	const (
		above, below = 87, 29 // the menus, the tabs and the toolbar, and the status bar
		padding      = 2
		separator    = 1 + 2*padding
	)
	margins := layout.CustomPaddedLayout{TopPadding: above, BottomPadding: below}
	margins.LeftPadding = toolstrip.Width + padding
	if p.ShowForm {
		margins.LeftPadding += form.Width + separator
	}
	if p.ShowSide {
		margins.RightPadding = side.Width + separator
	}
	return margins
}

func themeOf(p *session.Preferences) widgets.Theme { return widgets.Theme{Light: p.LightTheme} }

// logPanic prints what a report of the bug needs. The job that panicked tells the artist.
func logPanic(e *panics.Error) {
	fmt.Fprintf(os.Stderr, "texelier: %v\n%s", e, e.Stack)
}

// newFrame has its size before its content, so that the first picture is drawn only once.
func newFrame(a fyne.App, p *session.Preferences) fyne.Window {
	w := a.NewWindow(appName)
	w.SetPadded(false)
	w.Resize(fyne.NewSize(p.Width, p.Height))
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

// explain shows why there is no main window. Fyne itself needs only OpenGL 2; without that it returns at once.
func explain(a fyne.App, w fyne.Window, shown bool, err error) {
	message := widget.NewLabel(err.Error() + ".")
	message.Wrapping = fyne.TextWrapWord
	w.SetContent(widgets.Inset(12, 12, container.NewBorder(nil, widget.NewButton("Close", w.Close), nil, nil, message)))
	w.Resize(fyne.NewSize(460, 160))
	if shown || show(w) {
		a.Run()
	}
}
