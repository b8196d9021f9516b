package browse

import (
	"errors"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/watch"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/batch"
)

func put(t *testing.T, path string, f formats.Format, edge int) {
	d := sample.Flat(f, edge, edge)
	d.Levels = d.FullChain()
	_, err := file.Save(t.Context(), path, sample.Solid(t, d, formats.RGBA{0.5, 0.5, 0.5, 1}), file.Options{})
	sample.Check(t, err)
}

func game(t *testing.T) string {
	folder := t.TempDir()
	put(t, filepath.Join(folder, "b10.dds"), formats.BC5Unorm, 16)
	put(t, filepath.Join(folder, "B2.dds"), formats.BC1Unorm, 512)
	put(t, filepath.Join(folder, "a.png"), formats.R8G8B8A8Unorm, 4)
	put(t, filepath.Join(folder, "sub", "odd.dds"), formats.BC1Unorm, 9)
	for _, name := range []string{"b3.dds", "notes.txt", ".hidden.dds"} {
		sample.Check(t, os.WriteFile(filepath.Join(folder, name), []byte("not a texture"), 0o644))
	}
	return folder
}

func TestListingFilteringAndSelecting(t *testing.T) {
	folder := game(t)
	posts := make(chan func(), 1024)
	host := document.Host{Watcher: &watch.Watcher{}, Post: func(run func()) { posts <- run }}
	f := Open(host, folder, func() {})
	defer f.Close()
	expect := func(want ...string) {
		t.Helper()
		patience := time.After(time.Minute)
		for !slices.EqualFunc(f.Shown, want, func(e Entry, name string) bool { return e.Name == name }) {
			select {
			case run := <-posts:
				run()
			case <-patience:
				t.Fatalf("%q shows %v, want %v", f.Filter, f.Shown, want)
			}
		}
	}
	expect("sub", "a.png", "B2.dds", "b3.dds", "b10.dds")
	f.Pick(1, Only)
	f.Pick(3, Range)
	f.Pick(2, Toggle)
	picked := []string{filepath.Join(folder, "a.png"), filepath.Join(folder, "b3.dds")}
	if paths, _ := f.Chosen(); !slices.Equal(paths, picked) {
		t.Errorf("chose %v", paths)
	}
	for filter, want := range map[string]string{"NORMAL": "b10.dds", " dxt1  512": "B2.dds", ".png": "a.png"} {
		f.SetFilter(filter)
		expect(want)
	}
	f.SetFilter("bc7")
	put(t, filepath.Join(folder, "new.dds"), formats.BC7Unorm, 4)
	expect("new.dds")
}

func TestAThumbnailThatPanicsIsACardWithAnError(t *testing.T) {
	cards := NewCards(func(*image.RGBA, view.Frame) error { panic("the shader is broken") }, t.TempDir())
	card := cardOf(t, cards, filepath.Join(game(t), "B2.dds"), Thumb{Edge: 16})
	if card.Err == nil || !strings.Contains(card.Err.Error(), "the shader is broken") {
		t.Errorf("the card has the error %v", card.Err)
	}
}

func TestACardIsOfTheSmallestSufficientLevelAndIsKeptUntilTheFileChanges(t *testing.T) {
	path := filepath.Join(game(t), "B2.dds")
	var levels []int
	cards := NewCards(func(_ *image.RGBA, f view.Frame) error {
		levels = append(levels, f.Quads[0].Surface.Level)
		return nil
	}, t.TempDir())
	for _, edge := range []int{112, 112, 129} {
		if card := cardOf(t, cards, path, Thumb{Edge: edge}); card.Caption != "512×512 · DXT1" {
			t.Errorf("the card is %+v", card)
		}
	}
	put(t, path, formats.BC1Unorm, 64)
	cardOf(t, cards, path, Thumb{Edge: 112})
	if !slices.Equal(levels, []int{2, 1, 0}) {
		t.Errorf("drew levels %v", levels)
	}
}

func TestSteppingGoesRoundPastBadFilesAndSeesChanges(t *testing.T) {
	folder := game(t)
	var s Stepper
	defer s.Around("")
	for _, c := range []struct {
		from    string
		by      int
		to      string
		skipped int
	}{
		{from: "a.png", by: 1, to: "B2.dds"},
		{from: "B2.dds", by: 1, to: "b10.dds", skipped: 1},
		{from: "b10.dds", by: 1, to: "a.png"},
		{from: "a.png", by: -1, to: "b10.dds"},
		{from: "a.png", by: 3, to: "b10.dds"},
		{from: "a9.dds", by: 1, to: "B2.dds"},
	} {
		put(t, filepath.Join(folder, c.to), formats.R8G8B8A8Unorm, 8+c.by)
		to, err := s.Step(filepath.Join(folder, c.from), c.by)
		if err != nil || filepath.Base(to.Path) != c.to || len(to.Skipped) != c.skipped || !to.Current() {
			t.Errorf("%+v leads to %s, past %v: %v", c, to.Path, to.Skipped, err)
		}
		to.Close()
	}
	if _, err := s.Step(filepath.Join(folder, "sub", "odd.dds"), 1); !errors.Is(err, ErrAlone) {
		t.Errorf("a lone file gives %v", err)
	}
}

func TestABatchMirrorsTheFolderAndMends(t *testing.T) {
	folder, out := game(t), t.TempDir()
	inputs := Inputs(folder, []string{filepath.Join(folder, "sub"), filepath.Join(folder, "b3.dds")}, out)
	jobs := batch.Plan(inputs, out, 0)
	report, err := Check(t.Context(), batch.Checking{Target: check.Target{Device: check.D3D9}}, jobs, nil)
	sample.Check(t, err)
	info, err := file.Stat(filepath.Join(out, "sub", "odd.dds"))
	wholeBlocks := texture.Extent{Width: 12, Height: 12, Depth: 1}
	if err != nil || info.Desc.Extent(0) != wholeBlocks || report.Files != 2 || report.Errors != 1 {
		t.Errorf("%+v, %v, and %+v", info.Desc, err, report)
	}
}
