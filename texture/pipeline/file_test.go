package pipeline_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/pipeline"
)

// largePicture returns the path of one that is just large enough for the stages to overlap.
func largePicture(t *testing.T, name string) string {
	im := formats.NewImage(formats.R8G8B8A8Unorm, 1026, 514)
	for i := range im.Width * im.Height {
		x, y := i%im.Width, i/im.Width
		*(*formats.RGBA8)(im.Data[4*i:]) = formats.RGBA8{uint8(x), uint8(x * y >> 9), uint8(y), 255}
	}
	picture, err := texture.FromImage(im)
	sample.Check(t, err)
	path := filepath.Join(t.TempDir(), name)
	_, err = file.Save(t.Context(), path, picture, file.Options{})
	sample.Check(t, err)
	return path
}

func contentsOf(t *testing.T, path string) []byte {
	data, err := os.ReadFile(path)
	sample.Check(t, err)
	return data
}

// inTurn is ConvertFile with one stage after another.
func inTurn(t *testing.T, s pipeline.Settings, source, path string) pipeline.Report {
	picture, err := file.Open(source)
	sample.Check(t, err)
	container, err := file.ContainerFor(path)
	sample.Check(t, err)
	s.Name = source
	made, err := s.Convert(t.Context(), picture, container)
	sample.Check(t, err)
	report, err := s.Save(t.Context(), made, pipeline.Output{Path: path})
	sample.Check(t, err)
	return report
}

func TestOverlappingStagesWriteWhatStagesInTurnDo(t *testing.T) {
	for _, source := range []string{largePicture(t, "a.png"), largePicture(t, "a.tga")} {
		for name, o := range map[string]convert.Options{
			"levels.dds":  {Format: formats.BC7Unorm, Levels: convert.FullChain},
			"opaque.ktx2": {Format: formats.BC1RGBUnorm},
			"shared.ktx":  {Levels: 3},
			"moved.dds":   {},
			"wider.tga":   {Width: 1100},
		} {
			s := pipeline.Settings{Options: o}
			s.Quality = formats.Fast
			wantPath, path := filepath.Join(t.TempDir(), name), filepath.Join(t.TempDir(), name)
			want := inTurn(t, s, source, wantPath)
			got, err := s.ConvertFile(t.Context(), source, pipeline.Output{Path: path})
			sample.Check(t, err)
			if !reflect.DeepEqual(got, want) || !bytes.Equal(contentsOf(t, path), contentsOf(t, wantPath)) {
				t.Errorf("%s to %s: the files differ, or %+v is not %+v", filepath.Ext(source), name, got, want)
			}
		}
	}
}

func TestALargePictureConvertsOntoItself(t *testing.T) {
	for _, name := range []string{"a.png", "a.tga"} {
		path, wantPath := largePicture(t, name), filepath.Join(t.TempDir(), name)
		s := pipeline.Settings{Options: convert.Options{Height: 520}}
		inTurn(t, s, path, wantPath)
		_, err := s.ConvertFile(t.Context(), path, pipeline.Output{Path: path})
		sample.Check(t, err)
		if !bytes.Equal(contentsOf(t, path), contentsOf(t, wantPath)) {
			t.Errorf("%s is not as it would be in another file", name)
		}
	}
}

func requireEmpty(t *testing.T, folder string) {
	t.Helper()
	if left, err := os.ReadDir(folder); err != nil || len(left) > 0 {
		t.Errorf("%v is left behind: %v", left, err)
	}
}

func TestADamagedLargePNGHasTheErrorOfOpenAndLeavesNothing(t *testing.T) {
	source := largePicture(t, "a.png")
	sound := contentsOf(t, source)
	flipped := func(at int) []byte {
		data := bytes.Clone(sound)
		data[at] ^= 1
		return data
	}
	for _, data := range [][]byte{flipped(len(sound) / 2), flipped(len(sound) - 1), sound[:len(sound)-20]} {
		sample.Check(t, os.WriteFile(source, data, 0o644))
		_, want := file.Open(source)
		for _, purpose := range []mip.Purpose{mip.AutoPurpose, mip.Data} {
			s := pipeline.Settings{Options: convert.Options{Format: formats.BC3Unorm, Quality: formats.Fast}}
			s.Purpose = purpose
			folder := t.TempDir()
			_, err := s.ConvertFile(t.Context(), source, pipeline.Output{Path: filepath.Join(folder, "new", "a.dds")})
			if !errors.Is(err, texture.ErrCorrupt) || err.Error() != want.Error() {
				t.Errorf("got %v, want %v", err, want)
			}
			requireEmpty(t, folder)
		}
	}
}

func TestAConversionThatStopsHalfWayLeavesNothing(t *testing.T) {
	for _, want := range []error{context.Canceled, file.ErrChanged} {
		source, folder := largePicture(t, "a.tga"), t.TempDir()
		ctx, cancel := context.WithCancel(t.Context())
		s := pipeline.Settings{Options: convert.Options{Format: formats.BC3Unorm, Levels: convert.FullChain}}
		s.Progress = func(done float64) {
			switch {
			case done < 0.3:
			case errors.Is(want, context.Canceled):
				cancel()
			default:
				_ = os.Truncate(source, 100) // a failure shows below
			}
		}
		_, err := s.ConvertFile(ctx, source, pipeline.Output{Path: filepath.Join(folder, "a.dds")})
		if !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
		cancel()
		requireEmpty(t, folder)
	}
}
