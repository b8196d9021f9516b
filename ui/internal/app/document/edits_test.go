package document

import (
	"bytes"
	"context"
	"image"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
)

var white = edit.Brush{Ink: edit.Ink{Color: formats.RGBA{1, 1, 1, 1}}, Size: 1}

func dot(d *Document, on texture.Surface, x, y int, b edit.Brush) {
	k := d.Stroke("Pencil", on, b)
	k.To(edit.Point{X: float64(x) + 0.5, Y: float64(y) + 0.5})
	k.End()
}

const modelWidth, modelHeight = 80, 20

// model is an RGBA picture at each step, as plain bytes.
type model struct {
	steps [][]byte
	at    int
}

func (m *model) change(r image.Rectangle, change func(texel []byte)) {
	next := slices.Clone(m.steps[m.at])
	for i := range modelWidth * modelHeight {
		if image.Pt(i%modelWidth, i/modelWidth).In(r) {
			change(next[4*i:])
		}
	}
	if !bytes.Equal(next, m.steps[m.at]) {
		m.steps = append(m.steps[:m.at+1], next)
		m.at++
	}
}

// act does one thing to both the model and a document.
func (m *model) act(d *Document, random *rand.Rand) {
	x0, y0 := random.IntN(modelWidth), random.IntN(modelHeight)
	x1, y1 := random.IntN(modelWidth), random.IntN(modelHeight)
	r := image.Rect(x0, y0, x1, y1)
	r.Max = r.Max.Add(image.Pt(1, 1))
	inverted := Operate("Invert", edit.Invert([4]bool{1: true}), edit.Scope{Area: texture.Area{Rectangle: r}})
	invert := func(texel []byte) { texel[1] ^= 255 }
	switch random.IntN(7) {
	case 0:
		dot(d, texture.Surface{}, r.Min.X, r.Min.Y, white)
		m.change(image.Rect(0, 0, 1, 1).Add(r.Min), func(texel []byte) { copy(texel, "\xff\xff\xff\xff") })
	case 1:
		d.Edit(inverted)
		m.change(r, invert)
	case 2:
		d.Preview(Operate("Flip", edit.Flip(true), edit.Scope{All: true}))
		d.Preview(inverted)
		d.KeepPreview()
		m.change(r, invert)
	case 3:
		d.Preview(inverted)
		d.DropPreview()
	case 4, 5:
		d.Undo()
		m.at = max(m.at-1, 0)
	default:
		d.Redo()
		m.at = min(m.at+1, len(m.steps)-1)
	}
}

// matches reports whether a document has the model's texels, and can undo and redo where the model can.
func (m *model) matches(t *testing.T, d *Document) bool {
	canUndo := d.UndoName() != ""
	canRedo := d.RedoName() != ""
	if canUndo != (m.at > 0) || canRedo != (m.at < len(m.steps)-1) {
		return false
	}
	return bytes.Equal(sample.Stored(t, d.Shown.Texture), m.steps[m.at])
}

func TestRandomEditsUndosAndRedosAgainstAModel(t *testing.T) {
	for seed := range uint64(12) {
		l, host := newLoop(t)
		random := rand.New(rand.NewPCG(seed, 6))
		path := filepath.Join(t.TempDir(), "a.dds")
		original := l.write(path, sample.Noise(t, sample.Flat(formats.R8G8B8A8Unorm, modelWidth, modelHeight), random))
		d := l.open(host, path)
		m := model{steps: [][]byte{sample.Stored(t, d.Shown.Texture)}}
		for step := range 80 {
			m.act(d, random)
			if random.IntN(3) > 0 { // the next is asked for while this is under way
				continue
			}
			l.settle(d)
			if !m.matches(t, d) {
				t.Fatalf("seed %d, step %d: the document is not the model", seed, step)
			}
		}
		sample.Check(t, l.save(d, ""))
		for range m.at {
			d.Undo()
		}
		if err := l.save(d, ""); err != nil || d.Dirty() || !bytes.Equal(must(os.ReadFile(path)), original) {
			t.Fatalf("seed %d: undoing everything and saving gives other bytes (%v)", seed, err)
		}
	}
}

func chain(t *testing.T, f formats.Format) *texture.Texture {
	d := sample.Flat(f, 32, 32)
	d.Levels = 3
	return sample.Solid(t, d, formats.RGBA{0, 0, 1, 1})
}

func TestLoadedLevelsAreAskedAboutOnce(t *testing.T) {
	for _, c := range []struct {
		follow  bool
		changed int
	}{{follow: true, changed: 3}, {follow: false, changed: 0}} {
		l, host := newLoop(t)
		path := filepath.Join(t.TempDir(), "a.dds")
		l.write(path, chain(t, formats.R8G8B8A8Unorm))
		d := l.open(host, path)
		changed := func() (count int) {
			for _, texel := range sample.Bytes8(t, d.Shown.Texture, sample.Level(1)) {
				if texel != (formats.RGBA8{0, 0, 255, 255}) {
					count++
				}
			}
			return count
		}
		dot(d, sample.Level(2), 0, 0, white)
		if l.save(d, "") != nil || d.Asking || d.Now().State.Origins[2] != edit.HandMade {
			t.Fatal("an edit of the last level asks, or is not marked")
		}
		dot(d, sample.Level(0), 4, 4, white)
		dot(d, sample.Level(0), 20, 4, white)
		l.settle(d)
		if !d.Asking || changed() != 0 {
			t.Fatalf("asking: %t, with %d texels changed unasked", d.Asking, changed())
		}
		d.Answer(c.follow)
		dot(d, sample.Level(0), 20, 20, white)
		l.settle(d)
		if d.Asking || changed() != c.changed {
			t.Errorf("follow %t: asking %t, and %d texels of level 1 changed", c.follow, d.Asking, changed())
		}
	}
}

func TestTryingFormatsDegradesNothingAndIsOneStep(t *testing.T) {
	l, host := newLoop(t)
	path := filepath.Join(t.TempDir(), "a.dds")
	l.write(path, sample.Noise(t, sample.Flat(formats.R8G8B8A8Unorm, 16, 16), rand.New(rand.NewPCG(1, 1))))
	d := l.open(host, path)
	s := d.Settings
	before := sample.Stored(t, d.Shown.Texture)
	for _, f := range []formats.Format{formats.BC1Unorm, formats.L8, formats.R8G8B8A8Unorm} {
		s.Request.Format = f
		d.Apply(s)
		l.settle(d)
		if d.Shown.Texture.Desc().Format != f || d.Dirty() != (f != formats.R8G8B8A8Unorm) {
			t.Fatalf("%v: it is %v, dirty %t", f, d.Shown.Texture.Desc().Format, d.Dirty())
		}
	}
	if !bytes.Equal(sample.Stored(t, d.Shown.Texture), before) {
		t.Error("the texels have changed")
	}
	if d.UndoName() != "Change Format" || len(d.history.steps) != 2 {
		t.Errorf("%d steps, the last %q", len(d.history.steps), d.UndoName())
	}
}

func TestAnEditOfThePatternSurvivesTheForm(t *testing.T) {
	l, host := newLoop(t)
	d := New(host, "new", settings(plain))
	l.settle(d)
	dot(d, sample.Level(4), 0, 0, white)
	s := d.Settings
	s.Request.Format = formats.BC1Unorm
	d.Apply(s)
	l.settle(d)
	if !d.Dirty() || sample.Bytes8(t, d.Shown.Texture, sample.Level(4))[0] != (formats.RGBA8{255, 255, 255, 255}) {
		t.Error("the edit is gone")
	}
}

func TestTheBudgetDropsOldStepsButNotTheFirst(t *testing.T) {
	texture.SetMemoryBudget(8 * 3 * 64 << 10) // three steps
	defer texture.SetMemoryBudget(0)
	l, host := newLoop(t)
	path := filepath.Join(t.TempDir(), "a.dds")
	l.write(path, sample.Noise(t, sample.Flat(formats.R8G8B8A8Unorm, 128, 128), rand.New(rand.NewPCG(1, 1))))
	d := l.open(host, path)
	for range 9 {
		d.Edit(Operate("Invert", edit.Invert([4]bool{true}), edit.Scope{All: true}))
	}
	var names []string
	l.settle(d)
	for d.UndoName() != "" {
		names = append(names, d.UndoName())
		d.Undo()
		l.settle(d)
	}
	if !slices.Equal(names, []string{"Invert", "Invert", "Invert", "Earlier Edits"}) || d.Dirty() {
		t.Errorf("the steps are %q", names)
	}
}

func TestCancelStopsAnEditAndKeepsASave(t *testing.T) {
	l, host := newLoop(t)
	d := New(host, "new", settings(plain))
	l.settle(d)
	before := d.Shown.Texture
	path := filepath.Join(t.TempDir(), "a.dds")
	d.Edit(Edit{Name: "Slow", Apply: func(ctx context.Context, s edit.State, _ texture.Progress) (edit.State, error) {
		<-ctx.Done()
		return s, ctx.Err()
	}})
	d.SaveAs(path, func([]texture.Note, error) {})
	d.Cancel()
	l.settle(d)
	if d.Shown.Texture != before || d.Path != path || d.Settings.Content != Pattern {
		t.Errorf("path %q, content %v", d.Path, d.Settings.Content)
	}
	d.Close(func() {})
	l.settle(d)
}
