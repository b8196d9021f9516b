package ui

import (
	"image"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/render"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/actions"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/picker"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// These tests have the whole window on a real OpenGL context, with Fyne's test driver in place of a screen.

func init() { runtime.LockOSThread() }

var (
	testGPU   *render.Context
	openError error
)

func TestMain(m *testing.M) {
	testGPU, openError = render.Open(render.Options{})
	os.Exit(m.Run())
}

// desk is a window, and the test playing its UI goroutine.
type desk struct {
	*window
	t      *testing.T
	dir    string
	posts  chan func()
	answer []string // what the next file dialog gives
}

func newDesk(t *testing.T) *desk {
	if openError != nil {
		testenv.Unavailable(t, openError)
	}
	t.Setenv("PATH", "") // so that the desktop's clipboard is left alone
	d := &desk{t: t, dir: t.TempDir(), posts: make(chan func(), 1<<16)}
	a := test.NewTempApp(t)
	a.Settings().SetTheme(widgets.Theme{})
	p := session.LoadPreferences(t.TempDir())
	viewer := testGPU.NewViewer()
	d.window = newWindow(newFrame(a, &p), viewer, testGPU, func(f func()) { d.posts <- f }, p)
	d.pick = func(_ picker.Request, chosen func([]string)) { chosen(d.answer) }
	d.Resize(fyne.NewSize(p.Width, p.Height)) // the test driver shrinks to new content
	d.opener.Show(nil)
	t.Cleanup(func() {
		closed := false
		d.beforeClose = func() { closed = true }
		d.session.End()
		d.until("the window closes", func() bool { return closed })
		viewer.Release()
		if err := p.Wait(); err != nil {
			t.Error(err)
		}
	})
	d.settle()
	return d
}

// until runs what is posted to the UI goroutine until a condition holds.
func (d *desk) until(what string, holds func() bool) {
	d.t.Helper()
	for patience := time.After(time.Minute); !holds(); {
		select {
		case f := <-d.posts:
			f()
		case <-time.After(20 * time.Millisecond):
		case <-patience:
			d.t.Fatalf("waited in vain until %s; the status is %q, and the dialog %q",
				what, d.statusLine().Text, d.dialogText())
		}
	}
}

func (d *desk) untilDialog(text string) {
	d.t.Helper()
	d.until("a dialog says "+text, func() bool { return strings.Contains(d.dialogText(), text) })
}

func (d *desk) untilSaved(t *session.Tab) {
	d.until("it is saved", func() bool { return t.Doc.Idle() && strings.HasPrefix(d.statusLine().Text, "Saved") })
}

// settle waits for the document's work, and its picture.
func (d *desk) settle() {
	d.t.Helper()
	d.until("the work is done", func() bool {
		t := d.session.Current()
		return t == nil || t.Doc.Idle() && (t.Mode == session.CompareMode || d.completed == t.Doc.Shown.Source)
	})
}

func (d *desk) path(name string) string { return filepath.Join(d.dir, name) }

func (d *desk) read(name string) []byte {
	data, err := os.ReadFile(d.path(name))
	sample.Check(d.t, err)
	return data
}

func (d *desk) write(name string, t *texture.Texture) string {
	_, err := file.Save(d.t.Context(), d.path(name), t, file.Options{})
	sample.Check(d.t, err)
	return d.path(name)
}

func (d *desk) solid(name string, desc texture.Desc, colour formats.RGBA) string {
	return d.write(name, sample.Solid(d.t, desc, colour))
}

func (d *desk) show(path string) *session.Tab {
	d.opener.Show(session.ReadAll([]string{path}))
	d.settle()
	return d.session.Current()
}

// menu picks a line of a menu, with the files that its dialog is to give.
func (d *desk) menu(label string, files ...string) {
	d.t.Helper()
	d.answer = files
	for _, a := range actions.Available(d.menus.Menus) {
		if a.Label == label {
			d.menus.Perform(a)
			return
		}
	}
	d.t.Fatalf("no menu offers %q", label)
}

// within yields what shows of an object, and everything inside it.
func within(o fyne.CanvasObject) (all []fyne.CanvasObject) {
	if o == nil || !o.Visible() {
		return nil
	}
	var inner []fyne.CanvasObject
	switch o := o.(type) {
	case *fyne.Container:
		inner = o.Objects
	case fyne.Widget:
		inner = test.WidgetRenderer(o).Objects()
	}
	for _, each := range inner {
		all = append(all, within(each)...)
	}
	return append(all, o)
}

// allOf returns the objects of one type that show within another.
func allOf[T fyne.CanvasObject](root fyne.CanvasObject) []T {
	var all []T
	for _, o := range within(root) {
		if match, ok := o.(T); ok {
			all = append(all, match)
		}
	}
	return all
}

// textOf returns the text that shows within an object, a line for each label, button or paragraph.
func textOf(root fyne.CanvasObject) string {
	var lines []string
	for _, text := range allOf[*widget.RichText](root) {
		lines = append(lines, text.String())
	}
	return strings.Join(lines, "\n")
}

func (d *desk) reachable() []fyne.CanvasObject {
	if d.hasDialog() {
		return within(d.Canvas().Overlays().Top())
	}
	return within(d.Content())
}

func (d *desk) dialogText() (text string) {
	for _, o := range within(d.Canvas().Overlays().Top()) {
		if label, ok := o.(*widget.Label); ok {
			text += label.Text + "\n"
		}
	}
	return text
}

func (d *desk) statusLine() *widget.Label { return allOf[*widget.Label](d.status.Root)[0] }

// press waits for a button whose label starts so, and taps it.
func (d *desk) press(label string) {
	d.t.Helper()
	type button interface {
		fyne.Tappable
		fyne.Disableable
	}
	d.until("there is a button "+label, func() bool {
		for _, o := range d.reachable() {
			if b, ok := o.(button); ok && strings.HasPrefix(strings.TrimSpace(textOf(o)), label) {
				b.Tapped(&fyne.PointEvent{})
				return true
			}
		}
		return false
	})
}

func (d *desk) typeKey(name fyne.KeyName) { d.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: name}) }

// picture returns the raster in the viewport. The test driver has one pixel to a unit.
func (d *desk) picture() *canvas.Raster { return allOf[*canvas.Raster](d.viewport)[0] }

// pointAt returns an event at a pixel of the viewport.
func (d *desk) pointAt(p image.Point) fyne.PointEvent {
	return fyne.PointEvent{Position: d.picture().Position().AddXY(float32(p.X), float32(p.Y))}
}

// drag goes from pixel to pixel of the viewport.
func (d *desk) drag(points ...image.Point) {
	d.viewport.MouseDown(&desktop.MouseEvent{PointEvent: d.pointAt(points[0]), Button: desktop.MouseButtonPrimary})
	for _, p := range points[1:] {
		d.viewport.Dragged(&fyne.DragEvent{PointEvent: d.pointAt(p)})
	}
	d.viewport.MouseUp(nil)
}

// layout returns where the current tab's surfaces lie in the viewport.
func (d *desk) layout() view.Layout {
	t := d.session.Current()
	meta, size := t.Doc.Shown.Texture.Meta, d.picture().Size()
	stage := view.Stage{Desc: t.Desc, Missing: meta.Missing, Flip: meta.Flip, Scale: 1}
	stage.Size = image.Pt(int(size.Width), int(size.Height))
	return t.Navigator().Layout(stage, t.Selected)
}

// pixel returns the middle of a texel of the first quad.
func (d *desk) pixel(x, y int) image.Point {
	q := d.layout().Quads[0]
	r := q.Place(d.session.Current().Desc.Extent(q.Surface.Level), image.Rect(x, y, x+1, y+1)).Pixels()
	return r.Min.Add(r.Size().Div(2))
}

func (d *desk) texel(s texture.Surface, x, y int) formats.RGBA8 {
	d.settle()
	t := d.session.Current().Doc.Shown.Texture
	return sample.Bytes8(d.t, t, s)[y*t.Desc().Extent(s.Level).Width+x]
}

// paintDot leaves an unsaved edit at 2, 2.
func (d *desk) paintDot() {
	d.session.Tools.Size = 1
	d.menu("Pencil")
	d.drag(d.pixel(2, 2))
}

var (
	rgba8       = formats.R8G8B8A8Unorm
	top         = texture.Surface{}
	red, blue   = formats.RGBA{1, 0, 0, 1}, formats.RGBA{0, 0, 1, 1}
	red8, blue8 = formats.RGBA8{255, 0, 0, 255}, formats.RGBA8{0, 0, 255, 255}
	ink8        = formats.RGBA8{255, 0, 255, 255}
)
