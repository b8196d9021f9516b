package ui

import (
	"errors"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/render"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/picker"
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

func newDesk(t *testing.T, paths ...string) *desk {
	if openError != nil {
		testenv.Unavailable(t, openError)
	}
	t.Setenv("PATH", "") // so that the desktop's clipboard is left alone
	d := &desk{t: t, dir: t.TempDir(), posts: make(chan func(), 1<<16)}
	a := test.NewTempApp(t)
	a.Settings().SetTheme(studioTheme{})
	p := loadPreferences(t.TempDir())
	d.window = newWindow(newFrame(a, p.size), testGPU.NewViewer(), testGPU, func(f func()) { d.posts <- f }, p)
	d.pick = func(_ picker.Request, chosen func([]string)) { chosen(d.answer) }
	d.Resize(d.size) // the test driver shrinks to new content
	d.opened(openAll(paths))
	t.Cleanup(func() {
		for _, tab := range d.tabs {
			d.release(tab.close)
		}
		d.until("the tabs close", func() bool { return d.closing == 0 })
		d.viewport.painter.stop()
		d.viewport.painter.viewer.Release()
		if err := p.kept.Wait(); err != nil {
			t.Error(err)
		}
	})
	d.settle()
	return d
}

func (d *desk) until(what string, holds func() bool) {
	d.t.Helper()
	for patience := time.After(time.Minute); !holds(); {
		select {
		case f := <-d.posts:
			f()
		case <-time.After(20 * time.Millisecond):
		case <-patience:
			d.t.Fatalf("waited in vain until %s; the status is %q, and the dialog %q", what, d.status.text.Text, d.dialogText())
		}
	}
}

// settle waits for the document's work, and its picture.
func (d *desk) settle() {
	d.t.Helper()
	d.until("the work is done", func() bool {
		t := d.current
		return t == nil || t.doc.Idle() && (t.mode == compareMode || d.viewport.completed == t.doc.Shown.Source)
	})
}

func (d *desk) path(name string) string { return filepath.Join(d.dir, name) }

func (d *desk) write(name string, t *texture.Texture) string {
	_, err := file.Save(d.t.Context(), d.path(name), t, file.Options{})
	sample.Check(d.t, err)
	return d.path(name)
}

func (d *desk) solid(name string, desc texture.Desc, colour formats.RGBA) string {
	return d.write(name, sample.Solid(d.t, desc, colour))
}

func (d *desk) show(path string) *tab {
	d.opened(openAll([]string{path}))
	d.settle()
	return d.current
}

// menu picks a line of a menu, with the files that its dialog is to give.
func (d *desk) menu(label string, files ...string) {
	d.t.Helper()
	var found *action
	walk(d.menus.all, true, func(a *action) {
		if a.label == label && found == nil {
			found = a
		}
	})
	if d.answer = files; found == nil {
		d.t.Fatalf("no menu offers %q", label)
	}
	d.menus.perform(found)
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

// press waits for a button whose label starts so, and taps it.
func (d *desk) press(label string) {
	d.t.Helper()
	d.until("there is a button "+label, func() bool {
		return slices.ContainsFunc(d.reachable(), func(o fyne.CanvasObject) bool {
			button, tappable := o.(fyne.Tappable)
			if _, isButton := o.(fyne.Disableable); !tappable || !isButton || !slices.ContainsFunc(within(o), func(part fyne.CanvasObject) bool {
				text, ok := part.(*widget.RichText)
				return ok && strings.HasPrefix(strings.TrimSpace(text.String()), label)
			}) {
				return false
			}
			button.Tapped(&fyne.PointEvent{})
			return true
		})
	})
}

// drag goes from pixel to pixel of the viewport.
func (d *desk) drag(points ...image.Point) {
	at := func(p image.Point) fyne.PointEvent {
		return fyne.PointEvent{Position: fyne.NewPos(float32(p.X), float32(p.Y)).Add(d.viewport.raster.Position())}
	}
	d.viewport.MouseDown(&desktop.MouseEvent{PointEvent: at(points[0]), Button: desktop.MouseButtonPrimary})
	for _, p := range points[1:] {
		d.viewport.Dragged(&fyne.DragEvent{PointEvent: at(p)})
	}
	d.viewport.MouseUp(nil)
}

// pixel returns the middle of a texel of the first quad.
func (d *desk) pixel(x, y int) image.Point {
	q := d.viewport.picture.layout.Quads[0]
	r := q.Place(d.current.desc.Extent(q.Surface.Level), image.Rect(x, y, x+1, y+1)).Pixels()
	return r.Min.Add(r.Size().Div(2))
}

func (d *desk) texel(s texture.Surface, x, y int) formats.RGBA8 {
	d.settle()
	t := d.current.doc.Shown.Texture
	return sample.Bytes8(d.t, t, s)[y*t.Desc().Extent(s.Level).Width+x]
}

var (
	rgba8       = formats.R8G8B8A8Unorm
	top         = texture.Surface{}
	red, blue   = formats.RGBA{1, 0, 0, 1}, formats.RGBA{0, 0, 1, 1}
	red8, blue8 = formats.RGBA8{255, 0, 0, 255}, formats.RGBA8{0, 0, 255, 255}
	ink8        = formats.RGBA8{255, 0, 255, 255}
)

func TestToolsSelectionCopyAndPaste(t *testing.T) {
	d := newDesk(t)
	tab := d.show(d.solid("a.png", sample.Flat(rgba8, 16, 16), blue))
	d.tools.size = 1
	d.menu("Select")
	d.drag(d.pixel(2, 2), d.pixel(3, 5))
	d.menu("Fill")
	d.drag(d.pixel(2, 3))
	d.menu("Eraser")
	d.drag(d.pixel(0, 5), d.pixel(2, 5))
	if d.texel(top, 3, 5) != ink8 || d.texel(top, 4, 5) != blue8 || d.texel(top, 2, 5)[3] != 0 || d.texel(top, 1, 5) != blue8 {
		t.Fatal("the tools do not keep to the selection")
	}
	d.menu("Copy the Surface or Selection")
	d.menu("Paste")
	d.until("the paste shows", func() bool { return d.adjusting != nil })
	d.drag(d.pixel(2, 2), d.pixel(12, 7))
	d.press("Apply")
	if d.texel(top, 13, 10) != ink8 || d.texel(top, 12, 10)[3] != 0 || d.texel(top, 14, 10) != blue8 || tab.doc.UndoName() != "Paste" || tab.title() != "a.png *" {
		t.Fatalf("the paste went wrong, as %q", tab.doc.UndoName())
	}
	d.menu("Cancel, Deselect or Unpin")
	d.menu("Picker")
	d.drag(d.pixel(0, 0))
	d.until("the colour is picked", func() bool { return d.tools.colour == [4]float64{0, 0, 1, 1} })

	d.tools.colour, d.tools.channels = [4]float64{1, 1, 0, 0}, [4]bool{1: true}
	d.menu("Tile")
	d.menu("Pencil")
	d.drag(d.pixel(15, 0), d.pixel(16, 0)) // on into the next tile
	if got := d.texel(top, 0, 0); got != (formats.RGBA8{0, 255, 255, 255}) || d.texel(top, 8, 0) != blue8 {
		t.Errorf("a green stroke over the edge gives %v", got)
	}
}

func TestEveryOperationPreviewsCancelsAndApplies(t *testing.T) {
	d := newDesk(t)
	tab := d.show(d.write("a.dds", sample.Draw(t, sample.Flat(rgba8, 8, 4), func(_ texture.Surface, x, y int) formats.RGBA { return sample.Byte(30*x, 60*y, 9, 36*x) })))
	original := tab.doc.Shown.Texture
	for _, op := range operations() {
		for _, keep := range []bool{false, true} {
			d.menu(titled(op.name) + "…")
			for _, o := range within(d.adjusting.root) { // some do nothing as they start
				switch o := o.(type) {
				case *slider:
					o.OnChanged(o.Min + 0.15*(o.Max-o.Min))
				case *choice[int]:
					if op.name == "Swizzle" {
						o.SetSelectedIndex(1)
					}
				}
			}
			if d.settle(); tab.doc.Shown.Texture == original || tab.doc.Dirty() {
				t.Fatalf("%s shows no preview, or is a change already: %v", op.name, tab.doc.PreviewFailure)
			}
			d.press(map[bool]string{true: "Apply", false: "Cancel"}[keep])
			if d.settle(); (tab.doc.UndoName() == op.name) != keep || (tab.doc.Shown.Texture != original) != keep || d.adjusting != nil {
				t.Fatalf("%s, kept %t, leaves the step %q", op.name, keep, tab.doc.UndoName())
			}
		}
		d.menu("Undo")
		d.settle()
	}
}

func TestAFormatWithoutAnEncoderIsOfferedAnother(t *testing.T) {
	d := newDesk(t)
	etc, err := texture.New(sample.Flat(formats.ETC2RGBUnorm, 8, 8))
	sample.Check(t, err)
	tab := d.show(d.write("a.ktx2", etc))
	d.menu("Invert…")
	if !strings.Contains(d.dialogText(), "ETC2") || tab.doc.Dirty() {
		t.Fatalf("it says %q", d.dialogText())
	}
	d.press("Convert to BC7")
	d.press("Apply")
	d.menu("Save")
	d.until("it is saved", func() bool { return strings.HasPrefix(d.status.message, "Saved") })
	if info, err := file.Stat(d.path("a.ktx2")); err != nil || info.Desc.Format.Blocks() != formats.BC7Unorm || d.texel(top, 0, 0)[0] < 250 {
		t.Errorf("the file is %v (%v)", info.Desc.Format, err)
	}
}

func TestBuildingExportingAndReordering(t *testing.T) {
	d := newDesk(t)
	d.solid("s10.png", sample.Flat(rgba8, 4, 4), red)
	d.menu("Volume…", d.solid("s2.png", sample.Flat(rgba8, 4, 4), blue))
	d.until("the volume shows", func() bool { return d.current.desc.Depth == 2 })
	if d.texel(top, 0, 0) != blue8 || len(d.tabs) != 1 || d.current.title() != "New texture *" {
		t.Fatalf("2 does not come before 10, in %q", d.current.title())
	}
	d.menu("Move It Later")
	d.menu("Duplicate This One")
	d.until("it has three slices", func() bool { return d.current.desc.Depth == 3 })
	d.menu("Export All Surfaces…", d.path("out"))
	d.until("they are written", func() bool { return d.status.message == "Wrote 5 of 5 files" })
	for name, want := range map[string]formats.RGBA8{"slice0": red8, "slice1": blue8, "slice2": blue8} {
		if d.show(d.path("out/New texture_" + name + "_mip0.png")); d.texel(top, 0, 0) != want {
			t.Errorf("%s is %v", name, d.texel(top, 0, 0))
		}
	}
}

func TestADroppedPictureGoesOnTheFaceUnderIt(t *testing.T) {
	d := newDesk(t)
	d.show(d.solid("sky.dds", sample.Cube(formats.BC1Unorm, 8, 2), blue))
	q := d.viewport.picture.layout.Quads[3]
	at := d.app.Driver().AbsolutePositionForObject(d.viewport).AddXY(float32(q.Rect.X+9), float32(q.Rect.Y+9))
	d.dropped(at, []fyne.URI{storage.NewFileURI(d.solid("тест #1 100%.png", sample.Flat(rgba8, 5, 3), red))})
	d.press("Put It There")
	d.press("Apply")
	d.press("Follow")
	below := texture.Surface{Subresource: texture.Subresource{Face: texture.NegativeY, Level: 1}}
	if d.texel(q.Surface, 7, 7) != red8 || d.texel(below, 0, 0) != red8 || d.texel(top, 0, 0) != blue8 {
		t.Error("the picture is not on -Y alone")
	}
}

func TestCheckFixesWithOneClickAndClosingAsks(t *testing.T) {
	d := newDesk(t)
	tab := d.show(d.solid("odd.dds", sample.Flat(formats.BC1Unorm, 9, 9), red))
	d.menu("Check")
	d.until("it is checked", func() bool { return tab.findings.Done })
	d.press("Fix")
	d.until("it is mended", func() bool { return tab.desc.Width == 12 && tab.findings.Done })
	if text, _ := checkVerdict(tab); !strings.HasPrefix(text, "It will load") {
		t.Errorf("after the fix: %s", text)
	}
	d.menu("Close Tab")
	d.press("Cancel")
	d.menu("Close Tab")
	d.press("Save")
	d.until("the tab closes", func() bool { return !d.isOpen(tab) })
	if info, err := file.Stat(d.path("odd.dds")); err != nil || info.Desc.Width != 12 {
		t.Errorf("the file is %+v (%v)", info.Desc, err)
	}
}

func TestE3NoViewSettingReachesTheFile(t *testing.T) {
	d := newDesk(t)
	path := d.solid("a.dds", sample.Flat(formats.BC3Unorm, 8, 8), formats.RGBA{0.2, 0.4, 0.6, 0.8})
	d.show(path)
	for _, label := range []string{"Green Alone", "Brighter", "Rebuild Blue", "Filmic", "Tested"} {
		d.menu(label)
	}
	d.menu("Save As…", d.path("b.dds"))
	d.settle()
	before, err := os.ReadFile(path)
	after, err2 := os.ReadFile(d.path("b.dds"))
	if err = errors.Join(err, err2); err != nil || string(before) != string(after) {
		t.Errorf("the file changed (%v)", err)
	}
}

func TestAFolderShowsStepsAndConverts(t *testing.T) {
	d := newDesk(t)
	d.solid("a.png", sample.Flat(rgba8, 8, 8), red)
	d.solid("b.png", sample.Flat(rgba8, 8, 8), blue)
	d.show(d.dir)
	page := d.front.folder
	d.until("both thumbnails show", func() bool {
		return slices.ContainsFunc(page.cells, func(c *folderCell) bool {
			return c.pixels.At(50, 50) == color.RGBA{0, 0, 255, 255} && c.caption.Text == "8×8 · RGBA8"
		})
	})
	page.key(named(fyne.KeyRight))
	d.answer = []string{d.path("out")}
	d.press("Convert into")
	d.until("it is written", func() bool { return strings.HasPrefix(d.status.message, "Wrote") })
	if written, _ := os.ReadDir(d.path("out")); len(written) != 1 || written[0].Name() != "a.dds" {
		t.Errorf("the selection gives %v", written)
	}
	d.until("the new folder is listed", func() bool { return len(page.Shown) == 3 })
	page.key(named(fyne.KeyReturn))
	d.until("it opens", func() bool { return d.current != nil && d.current.hasPicture() })
	d.viewport.zoomTo(3)
	d.menu("Next File in the Folder")
	d.until("the next shows", func() bool { return d.current.doc.Name() == "b.png" })
	if d.texel(top, 0, 0) != blue8 || d.viewport.zoom() != 3 || len(d.tabs) != 2 {
		t.Errorf("zoom %v, in %d tabs", d.viewport.zoom(), len(d.tabs))
	}
}

func TestNoTwoActionsShareAKey(t *testing.T) {
	d := newDesk(t)
	for mode := range compareMode + 1 {
		d.current.mode = mode
		taken := map[key]string{}
		walk(d.menus.all, true, func(a *action) {
			if other, twice := taken[a.key]; twice && a.key != (key{}) {
				t.Errorf("%v is both %s and %s", a.key, other, a.label)
			}
			taken[a.key] = a.label
		})
	}
}

func TestTheManualListsTheKeys(t *testing.T) {
	table := "\n| Input | Does |\n|---|---|\n"
	for _, row := range newDesk(t).keyRows() {
		table += "| `" + strings.Replace(row[0], "Cmd+", "Ctrl+", 1) + "` | " + strings.ReplaceAll(row[1], "|", `\|`) + " |\n"
	}
	testenv.Generated(t, "docs/window.md", table)
}

func TestAClickSelectsAMissingFace(t *testing.T) {
	d := newDesk(t)
	partial := sample.Solid(t, sample.Cube(formats.BC1Unorm, 4, 1), red)
	partial.Meta.Missing[texture.NegativeY] = true
	tab := d.show(d.write("partial.dds", partial))
	r := d.viewport.picture.layout.Gaps[0].Rect.Pixels()
	if d.drag(r.Min.Add(r.Size().Div(2))); tab.selected.Face != texture.NegativeY {
		t.Errorf("%v is selected", tab.selected.Face)
	}
}
