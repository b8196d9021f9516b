package document

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/op"
	"github.com/texelier/texelier/texture/recipe"
)

func (l *loop) operate(d *Document, step string) {
	d.Preview(OperateStep(must(op.Parse(step)), edit.Scope{All: true}))
	d.KeepPreview()
	l.settle(d)
}

func (l *loop) expectSteps(d *Document, want string, width int) {
	l.Helper()
	got := fmt.Sprint(d.Settings.Links.Operations())
	if got != want || d.Shown.Texture.Desc().Width != width || !d.FitsRecipe() {
		l.Fatalf("the steps are %s at %v, want %s at %d", got, d.Shown.Texture.Desc().Extent(0), want, width)
	}
}

func TestOperationsOnALinkedPictureBecomeItsRecipesSteps(t *testing.T) {
	l, host := newLoop(t)
	d := l.openCommented(host)
	s := d.Settings
	s.Request.Width, s.Request.Height, s.Request.Levels = 32, 32, 0
	d.Apply(s)
	l.settle(d)
	l.operate(d, "swizzle:grba")
	l.operate(d, "crop:20")
	l.expectSteps(d, "[swizzle:grba resize:32,height=32 crop:20]", 20)
	sample.Check(t, l.save(d, ""))

	built := must(must(recipe.Load(d.Path)).Build(t.Context(), new(assemble.Builder), nil))
	if !bytes.Equal(sample.Stored(t, built.Texture), sample.Stored(t, d.Shown.Texture)) {
		t.Error("the recipe builds other bytes than the window shows")
	}
	l.write(filepath.Join(filepath.Dir(d.Path), "a.png"), solid(t, formats.RGBA{0, 1, 1, 1}))
	l.shows(d, formats.RGBA{1, 0, 1, 1})

	d.RemoveStep(2)
	l.settle(d)
	l.expectSteps(d, "[swizzle:grba resize:32,height=32]", 32)
	d.Undo()
	l.settle(d)
	l.expectSteps(d, "[swizzle:grba resize:32,height=32 crop:20]", 20)
}

func TestAnOpenedPictureRemembersItsOperationsUntilItIsPaintedOrOverwritten(t *testing.T) {
	l, host := newLoop(t)
	path := filepath.Join(t.TempDir(), "a.png")
	width := solid(t, red).Desc().Width
	l.write(path, solid(t, red))
	d := l.open(host, path)
	l.operate(d, "invert")
	l.expectSteps(d, "[invert:rgb]", width)
	sample.Check(t, l.save(d, ""))
	l.expectSteps(d, "[]", width)
	if d.Dirty() {
		t.Error("it is unsaved after the save")
	}
	dot(d, texture.Surface{}, 0, 0, edit.Brush{Ink: edit.Ink{Color: red}})
	l.settle(d)
	l.operate(d, "flip")
	if d.FitsRecipe() || len(d.Settings.Links.Operations()) > 0 {
		t.Error("a recipe is offered that would lose the stroke")
	}
}

func TestARuleStatesThePurposeForFilesNamedAlike(t *testing.T) {
	l, host := newLoop(t)
	folder := t.TempDir()
	open := func(name string) *Document {
		l.write(filepath.Join(folder, name), solid(t, red))
		return l.open(host, filepath.Join(folder, name))
	}
	d := open("rock_x.png")
	s := d.Settings
	s.Encoding.Purpose = mip.Data
	d.Apply(s)
	d.AddRule(must(d.ProposeRule()), func(err error) { sample.Check(t, err) })
	l.settle(d)
	if got := open("wood_X.dds").Now().State.Decided().String(); got != "data (from texelier.toml:5)" {
		t.Errorf("a file named alike has the purpose %s", got)
	}
	if got := open("wood.dds").Now().State.Decided(); got.Stated {
		t.Errorf("another file has the purpose %v", got)
	}

	sample.Check(t, os.WriteFile(filepath.Join(folder, recipe.FolderFile), []byte("version = 1\nrule"), 0o644))
	if losses := open("moss.dds").Losses(); len(losses) != 1 || !strings.Contains(losses[0].Text, "texelier.toml:2") {
		t.Errorf("a mistake in the settings gives %v", losses)
	}
}
