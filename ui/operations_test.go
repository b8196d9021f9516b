package ui

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/op"
	"github.com/texelier/texelier/ui/cli"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// command runs the command line in this process.
func (d *desk) command(args ...string) {
	d.t.Helper()
	before := os.Args
	defer func() { os.Args = before }()
	os.Args = append([]string{"texelier"}, args...)
	if code := cli.Main("test", nil); code != 0 {
		d.t.Fatalf("%v exits with %d", args, code)
	}
}

// pickFromList chooses a line in the first drop-down list that has it.
func (d *desk) pickFromList(line string) {
	d.t.Helper()
	type list interface {
		SetSelected(string)
		SelectedIndex() int
	}
	for _, o := range d.reachable() {
		if l, isList := o.(list); isList {
			before := l.SelectedIndex()
			l.SetSelected(line)
			if l.SelectedIndex() != before {
				return
			}
		}
	}
	d.t.Fatalf("no list offers %q", line)
}

// pickFromMenu drops down the menu of a button, and follows some lines through it.
func (d *desk) pickFromMenu(button string, lines ...string) {
	d.t.Helper()
	d.press(button)
	for _, line := range lines {
		var item fyne.CanvasObject
		for _, o := range d.reachable() {
			if _, tappable := o.(fyne.Tappable); tappable && item == nil && showsText(o, line) {
				item = o
			}
		}
		if item == nil {
			d.t.Fatalf("the menu has no line %q", line)
		}
		item.(desktop.Hoverable).MouseIn(&desktop.MouseEvent{})
		item.(fyne.Tappable).Tapped(&fyne.PointEvent{})
	}
}

func showsText(o fyne.CanvasObject, text string) bool {
	return slices.ContainsFunc(allOf[*canvas.Text](o), func(t *canvas.Text) bool { return t.Text == text })
}

// typeInto fills the field whose placeholder ends so.
func (d *desk) typeInto(placeholder, text string) {
	d.t.Helper()
	for _, o := range d.reachable() {
		if field, isField := o.(*widgets.Field); isField && strings.HasSuffix(field.PlaceHolder, placeholder) {
			field.SetText(text)
			return
		}
	}
	d.t.Fatalf("no field says %q", placeholder)
}

// startOperation moves the controls of the operations that would change nothing as they start.
func (d *desk) startOperation(spec *op.Spec) op.Step {
	d.menu(wording.Titled(spec.Title) + "…")
	rows := d.tools.AdjustmentRows().Root
	sliders := allOf[*widgets.Slider](rows)
	switch spec.Name {
	case "crop", "resize", "levels", "fill-alpha", "color-key":
		first := sliders[0]
		first.OnChanged(math.Max(first.Min+0.4*(first.Max-first.Min), first.Step))
	case "swizzle":
		allOf[*widgets.Choice[rune]](rows)[0].SetSelected("Blue")
	case "srgb":
		d.pickFromList("The values too")
	}
	d.settle()
	return d.session.Adjustment().Step()
}

func (d *desk) gradient(name string, f formats.Format) string {
	desc := sample.Flat(f, 24, 12)
	desc.Levels = 2
	return d.write(name, sample.Draw(d.t, desc, func(s texture.Surface, x, y int) formats.RGBA {
		return sample.Byte(250-10*x, 20*y+9*s.Level, 200, min(20*x, 255))
	}))
}

// flatOperations leaves out the one that needs a cube, which has a test of its own.
func flatOperations() []*op.Spec {
	return slices.DeleteFunc(slices.Clone(op.All()), func(s *op.Spec) bool { return s.Name == "irradiance" })
}

func TestEveryOperationPreviewsCancelsAndApplies(t *testing.T) {
	d := newDesk(t)
	tab := d.show(d.gradient("a.dds", rgba8))
	original := tab.Doc.Shown.Texture
	for _, spec := range flatOperations() {
		for _, button := range []string{"Cancel", "Apply"} {
			d.startOperation(spec)
			if tab.Doc.Shown.Texture == original || tab.Doc.Dirty() {
				t.Fatalf("%s shows no preview, or is a change already: %v", spec.Title, tab.Doc.PreviewFailure)
			}
			d.press(button)
			d.settle()
			keep := button == "Apply"
			isStep := tab.Doc.UndoName() == spec.Title
			changed := tab.Doc.Shown.Texture != original
			if isStep != keep || changed != keep || d.session.Adjustment() != nil {
				t.Fatalf("%s, kept %t, leaves the step %q", spec.Title, keep, tab.Doc.UndoName())
			}
		}
		d.menu("Undo")
		d.settle()
	}
}

// stepTable spells a step with a key for each value, as a recipe's author would.
func stepTable(step op.Step) string {
	text := fmt.Sprintf("[[step]]\nop = %q\n", step.Spec().Name)
	for _, p := range step.Spec().Params {
		text += fmt.Sprintf("%s = %q\n", p.Key, step.Text(p.Key))
	}
	return text
}

func TestEveryOperationGivesTheSameBytesInTheWindowACommandAndARecipe(t *testing.T) {
	d := newDesk(t)
	source := d.gradient("a.dds", rgba8)
	for _, spec := range flatOperations() {
		tab := d.show(source)
		step := d.startOperation(spec)
		d.press("Apply")
		d.menu("Save As…", d.path(spec.Name+".dds"))
		d.until("it is saved", func() bool { return tab.Doc.Idle() && tab.Doc.Name() == spec.Name+".dds" })
		if d.hasDialog() {
			d.press("Close")
		}
		made := tab.Doc.Shown.Texture.Desc()
		d.menu("Close Tab")

		d.command("convert", source, "--op", step.String(), "--force", "-o", d.path("command.dds"))
		recipe := fmt.Sprintf("version = 2\n[texture]\napi = 'd3d11'\nformat = '%v'\nlevels = %d\n"+
			"[[source]]\nfile = 'a.dds'\n%s", made.Format, made.Levels, stepTable(step))
		sample.Check(t, os.WriteFile(d.path("recipe.texelier"), []byte(recipe), 0o644))
		d.command("build", "--force", d.path("recipe.texelier"))
		for _, other := range []string{"command.dds", "recipe.dds"} {
			if !bytes.Equal(d.read(other), d.read(spec.Name+".dds")) {
				t.Errorf("%v: %s differs from the window's", step, other)
			}
		}
	}
}

func TestOperationsOnAPictureAreSavedAsARecipesSteps(t *testing.T) {
	d := newDesk(t)
	tab := d.show(d.solid("art.png", sample.Flat(rgba8, 8, 8), red))
	d.press("Edit")
	d.pickFromMenu("Channels", "Invert…")
	d.press("Apply")
	d.settle()
	d.menu("Save Recipe As…", d.path("art.texelier"))
	d.untilSaved(tab)
	d.menu("Scale…")
	d.press("Apply")
	d.menu("Save")
	d.until("the recipe has both", func() bool { return bytes.Count(d.read("art.texelier"), []byte("[[step]]")) == 2 })
	if listed := textOf(d.form.Root); d.hasDialog() || !strings.Contains(listed, "Invert: rgb\nScale: 50%") {
		t.Errorf("it asks %q, or the form says:\n%s", d.dialogText(), listed)
	}
	d.command("build", "--force", d.path("art.texelier"))
	built := d.show(d.path("art.dds"))
	if built.Desc.Width != 4 || d.texel(top, 0, 0) != (formats.RGBA8{0, 255, 255, 255}) {
		t.Errorf("it builds %v with %v", built.Desc.Extent(0), d.texel(top, 0, 0))
	}
}

func TestABatchOffersStepsSizesADryRunAndSkipping(t *testing.T) {
	d := newDesk(t)
	d.solid("mod/a.dds", sample.Flat(rgba8, 16, 8), red)
	d.solid("mod/deep/b.dds", sample.Flat(rgba8, 4, 4), red)
	d.solid("out/deep/b.dds", sample.Flat(rgba8, 4, 4), blue)
	kept := d.read("out/deep/b.dds")
	d.show(d.path("mod"))
	d.until("it is listed", func() bool { return len(d.frontFolder().Shown) == 2 })
	d.typeInto("2048", "8")
	d.pickFromMenu("Add a step", "Channels", "Swizzle…")
	allOf[*widgets.Choice[rune]](d.Canvas().Overlays().Top())[1].SetSelected("Red")
	d.press("Add")
	d.press("Dry run")
	d.until("it tells", func() bool { return strings.HasPrefix(d.statusLine().Text, "Would write 2 of 2") })
	d.press("Copy the report as JSON")
	if copied := fyne.CurrentApp().Clipboard().Content(); strings.Count(copied, `"status":"planned"`) != 2 {
		t.Errorf("the report is %s", copied)
	}

	boxes := allOf[*widgets.Check](d.Content())
	isSkip := func(c *widgets.Check) bool { return strings.HasPrefix(c.Text, "Skip") }
	boxes[slices.IndexFunc(boxes, isSkip)].Tapped(&fyne.PointEvent{})
	d.answer = []string{d.path("out")}
	d.press("Convert into")
	d.until("it is written", func() bool { return strings.HasSuffix(d.statusLine().Text, "skipped 1") })
	made := d.show(d.path("out/a.dds"))
	if made.Desc.Width != 8 || made.Desc.Height != 4 || d.texel(top, 0, 0) != (formats.RGBA8{255, 255, 0, 255}) {
		t.Errorf("it wrote %v with %v", made.Desc.Extent(0), d.texel(top, 0, 0))
	}
	if !bytes.Equal(d.read("out/deep/b.dds"), kept) {
		t.Error("an output that was there is replaced")
	}
}

func TestThePurposeCanBeStatedForAllFilesNamedAlike(t *testing.T) {
	d := newDesk(t)
	settings := "version = 1\n[[rule]]\nmatch = '**'\nskip = 'no-mips, opaque-alpha'\n"
	sample.Check(t, os.WriteFile(d.path("texelier.toml"), []byte(settings), 0o644))
	d.show(d.solid("rock_x.dds", sample.Flat(rgba8, 8, 8), red))
	d.pickFromList("data")
	d.settle()
	d.press("Use this for all files named like it")
	d.press("Add the Rule")
	d.until("it is added", func() bool { return strings.HasPrefix(d.statusLine().Text, "Added") })

	tab := d.show(d.solid(filepath.Join("deep", "wood_x.dds"), sample.Flat(rgba8, 8, 8), blue))
	if shown := textOf(d.form.Root); !strings.Contains(shown, "data, from texelier.toml:8") {
		t.Errorf("the form says:\n%s", shown)
	}
	d.menu("Check")
	d.until("it is checked", func() bool { return tab.Findings.Done })
	if len(tab.Findings.Value) > 0 {
		t.Errorf("accepted findings show: %+v", tab.Findings.Value)
	}
}
