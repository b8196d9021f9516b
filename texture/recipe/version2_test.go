package recipe

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

// loadVersion2 opens the fixture beside a source that has X in green and Y in alpha, and black lower levels.
func loadVersion2(t *testing.T) *Recipe {
	text, err := os.ReadFile("testdata/version2.texelier")
	sample.Check(t, err)
	s := studio{T: t, path: filepath.Join(t.TempDir(), "hull.texelier")}
	d := sample.Flat(formats.R8G8B8A8Unorm, 8, 8)
	d.Levels = 3
	art := sample.Draw(t, d, func(at texture.Surface, _, _ int) formats.RGBA {
		if at.Level > 0 {
			return formats.RGBA{}
		}
		return sample.Byte(204, 204, 0, 97)
	})
	_, err = file.Save(t.Context(), filepath.Join(filepath.Dir(s.path), "art", "hull.dds"), art, file.Options{})
	sample.Check(t, err)
	return s.must(string(text))
}

func TestVersion2OpensWhole(t *testing.T) {
	r := loadVersion2(t)
	want := assemble.Settings{
		Settings:     mip.Settings{Purpose: mip.Normal, Packing: texture.PackingGA, Alpha: mip.AlphaData},
		NormalFormat: convert.DXT5nm,
		UpdateMips:   true,
	}
	if r.Settings != want || r.Request.Format != formats.BC3Unorm || r.version() != 2 {
		t.Errorf("it reads as %+v", r)
	}
}

func TestVersion2BuildsWhatItSays(t *testing.T) {
	r := loadVersion2(t)
	_, err := Updater{}.Update(t.Context(), r, new(assemble.Builder), nil)
	sample.Check(t, err)
	made, err := file.Open(r.Output.File)
	sample.Check(t, err)
	defer func() { sample.Check(t, made.Close()) }()
	if !made.Meta.NormalMap || made.Desc().Levels != 3 {
		t.Fatalf("it is %+v with %+v", made.Desc(), made.Meta)
	}
	for s := range made.Desc().Surfaces() {
		if got, want := sample.Bytes8(t, made, s)[0], (formats.RGBA8{255, 97, 0, 204}); got != want {
			t.Errorf("level %d is %v, want %v", s.Level, got, want)
		}
	}
}

func TestRDOTakesARecipeToVersion2AndBack(t *testing.T) {
	s := newStudio(t)
	r, old := s.open(handWritten)
	r.RDO = 40
	text := s.saved(r, old)
	if !strings.Contains(text, "rdo = 40") || r.version() != 2 {
		t.Errorf("version %d is saved as:\n%s", r.version(), text)
	}
	s.expectReadsAs(r, text)
	r, old = s.open(text)
	r.RDO = 0
	if text := s.saved(r, old); strings.Contains(text, "rdo") || r.version() != 1 { // which would not know the key
		t.Errorf("version %d is saved as:\n%s", r.version(), text)
	}
}

func TestTheFilterGGXNeedsVersion2(t *testing.T) {
	s := newStudio(t)
	r, old := s.open(handWritten)
	r.Filter = mip.GGX
	text := s.saved(r, old)
	if !strings.Contains(text, "Version=2") || s.must(text).Filter != mip.GGX {
		t.Errorf("it is saved as:\n%s", text)
	}
}
