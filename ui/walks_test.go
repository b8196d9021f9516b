package ui

import (
	"bytes"
	"image"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/app/samples"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// A new user's first jobs, each through the controls that they would use. `-run Walk` finds the other walks too.

// samples writes the sample textures whose names start so, and returns the first one's path.
func (d *desk) samples(prefixes ...string) string {
	var paths []string
	for _, prefix := range prefixes {
		for _, s := range samples.All() {
			if strings.HasPrefix(s.File, prefix) {
				path, err := s.Write(d.t.Context(), d.dir)
				sample.Check(d.t, err)
				paths = append(paths, path)
			}
		}
	}
	return paths[0]
}

func (d *desk) untilSays(panel fyne.CanvasObject, text string) {
	d.t.Helper()
	d.until("the panel says "+text, func() bool { return strings.Contains(textOf(panel), text) })
}

// pickFormat drops the form's list down from the format that it shows, and takes the first match of a search.
func (d *desk) pickFormat(shown, typed string) {
	d.press(shown)
	search := allOf[*widgets.Field](d.Canvas().Overlays().Top())[0]
	search.SetText(typed)
	search.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	d.settle()
}

// screen returns the viewport's pixels once they differ from some earlier ones.
func (d *desk) screen(unlike []byte) (pixels []byte) {
	d.t.Helper()
	d.until("the picture changes", func() bool {
		size := d.picture().Size()
		shown, drawn := d.picture().Generator(int(size.Width), int(size.Height)).(*image.RGBA)
		if drawn {
			pixels = bytes.Clone(shown.Pix)
		}
		return drawn && !bytes.Equal(pixels, unlike)
	})
	return pixels
}

func TestWalkMakingADXT5CubeAndMendingARefusedPool(t *testing.T) {
	d := newDesk(t)
	tab := d.session.Current()
	d.press("Cube")
	width := allOf[*widgets.Field](d.form.Root)[0]
	width.SetText("512")
	width.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	d.pickFormat("BGRA8", "dxt5")
	d.pickFromList("DEFAULT")
	d.tick("Dynamic")
	d.untilSays(d.form.Root, "D3D_OK")
	d.pickFromList("MANAGED")
	d.untilSays(d.form.Root, "D3DERR_INVALIDCALL")
	refusal := tab.Doc.Verdict.Refusal
	if !strings.Contains(textOf(d.form.Root), "must be in the DEFAULT or SYSTEMMEM pool") {
		t.Errorf("the reason is %q", refusal.Message)
	}
	d.press(refusal.Fix)
	d.untilSays(d.form.Root, "D3D_OK  ·  10 levels")
	d.settle()
	if tab.Desc != sample.Cube(formats.BC3Unorm, 512, 10) {
		t.Errorf("it made %+v", tab.Desc)
	}
}

func TestWalkTurningSixPicturesIntoASkyboxAndLookingAround(t *testing.T) {
	d := newDesk(t)
	d.menu("Cube…", d.samples("sky_"))
	d.until("the cube shows", func() bool { return d.session.Current().Desc.Kind == texture.KindCube })
	d.settle()
	d.pickFormat("RGBA8", "bc7")
	sheet := d.screen(nil)
	d.press("3D")
	ahead := d.screen(sheet)
	d.drag(image.Pt(100, 200), image.Pt(200, 200), image.Pt(400, 220))
	d.screen(ahead)
	tab := d.session.Current()
	if tab.Desc.Format.WithSRGB(false) != formats.BC7Unorm || tab.Space.Shape != view.Inside {
		t.Errorf("it shows %v as %v", tab.Desc.Format, tab.Space.Shape)
	}
}

func TestWalkFindingAFoldersNormalMapAndSeeingItLit(t *testing.T) {
	d := newDesk(t)
	d.samples("bricks", "old_wall")
	d.show(d.dir)
	d.typeInto(">4MB…", "normal")
	d.untilFolderShows(1)
	d.typeKey(fyne.KeyReturn)
	d.until("it opens", func() bool { return d.session.Current() != nil })
	d.settle()
	d.press("3D")
	tab := d.session.Current()
	if tab.Doc.Name() != "bricks_n.dds" || !tab.ShowsMesh() || !tab.Space.Lit {
		t.Errorf("%s shows with %+v", tab.Doc.Name(), tab.Space.Setup)
	}
}

func TestWalkReplacingThePictureOfAnOldDXT1(t *testing.T) {
	const headerBytes = 128
	d := newDesk(t)
	tab := d.show(d.samples("old_wall"))
	old := d.read("old_wall.dds")
	d.menu("Put a Picture…", d.solid("new.png", sample.Flat(rgba8, 100, 100), red))
	d.press("Apply")
	d.press("Follow")
	d.menu("Save")
	d.untilSaved(tab)
	saved := d.read("old_wall.dds")
	if len(saved) != len(old) || !bytes.Equal(saved[:headerBytes], old[:headerBytes]) {
		t.Error("the header or the size has changed")
	}
	last := texture.Surface{Subresource: texture.Subresource{Level: 8}}
	if d.texel(top, 255, 255) != red8 || d.texel(last, 0, 0) != red8 {
		t.Error("the picture is not on every level")
	}
}

func TestWalkCuringFoliageThatThins(t *testing.T) {
	const finding = "Cut-out changes with distance"
	d := newDesk(t)
	tab := d.show(d.samples("foliage"))
	d.press("Check")
	d.untilSays(d.side.Root, finding)
	d.press("Fix")
	d.until("it is checked again", func() bool { return tab.Doc.Dirty() && tab.Doc.Idle() && tab.Findings.Done })
	d.untilSays(d.side.Root, "It will load")
	if text := textOf(d.side.Root); strings.Contains(text, finding) {
		t.Errorf("after the fix: %s", text)
	}
}

func TestWalkPaintingOneSliceOfAVolumeUndoingAndSaving(t *testing.T) {
	d := newDesk(t)
	volume := sample.Flat(rgba8, 8, 8)
	volume.Kind, volume.Depth = texture.KindVolume, 4
	tab := d.show(d.solid("fog.dds", volume, blue))
	d.press("Surface")
	for range 2 {
		d.menu("Next Face, Slice or Layer")
		d.paintDot()
		d.settle()
	}
	d.menu("Undo")
	d.menu("Save")
	d.untilSaved(tab)
	saved, err := file.Open(d.path("fog.dds"))
	sample.Check(t, err)
	for slice, want := range []formats.RGBA8{blue8, ink8, blue8, blue8} {
		if got := sample.Bytes8(t, saved, texture.Surface{Slice: slice})[2*8+2]; got != want {
			t.Errorf("slice %d has %v", slice, got)
		}
	}
	sample.Check(t, saved.Close())
}

func TestWalkChoosingBetweenBC1AndBC7(t *testing.T) {
	d := newDesk(t)
	tab := d.show(d.samples("bricks.png"))
	d.press("Compare")
	d.tapSideRow("DXT1 (BC1)", "128 KiB")
	asBC1 := d.screen(nil)
	d.tapSideRow("BC7", "256 KiB")
	d.screen(asBC1)
	d.press("Use this format")
	d.until("it has the format", func() bool { return tab.Desc.Format == formats.BC7Unorm })
	if tab.Mode != session.CompareMode {
		t.Errorf("it has left for %v", tab.Mode)
	}
}
