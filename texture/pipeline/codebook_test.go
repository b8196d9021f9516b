package pipeline_test

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/compare"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/pipeline"
)

const rippleSide = 96

// ripples returns a picture in which nearly every block has a pattern of its own.
func ripples(tb testing.TB, phase, alpha int) *texture.Texture {
	tb.Helper()
	d := sample.Flat(formats.R8G8B8A8Unorm, rippleSide, rippleSide)
	return sample.Draw(tb, d, func(_ texture.Surface, x, y int) formats.RGBA {
		v := (x*x*(phase+1)/7 + y*y/3 + x*y) % 61
		return sample.Byte(v+x, v+y, v+80, alpha)
	})
}

func inFormat(tb testing.TB, t *texture.Texture, f formats.Format) convert.Result {
	tb.Helper()
	s := pipeline.Settings{Options: convert.Options{Format: f}}
	made, err := s.Convert(context.Background(), t, file.KTX2)
	sample.Check(tb, err)
	return made
}

// checkShared fails unless the blocks of an opaque ETC1S texture have few patterns between them.
func checkShared(tb testing.TB, t *texture.Texture, blocksToPattern int) {
	tb.Helper()
	patterns := map[[4]byte]bool{}
	blocks := sample.Stored(tb, t)
	for at := 0; at < len(blocks); at += 8 {
		patterns[[4]byte(blocks[at+4:])] = true
	}
	if len(patterns)*blocksToPattern > len(blocks)/8 {
		tb.Errorf("%d blocks have %d patterns", len(blocks)/8, len(patterns))
	}
}

func checkLike(tb testing.TB, t, source *texture.Texture) {
	tb.Helper()
	report, err := compare.Measure(context.Background(), source, t, compare.Options{})
	sample.Check(tb, err)
	if dB := report.Total.All().PSNR(); dB < 26 {
		tb.Errorf("it has only %.1f dB", dB)
	}
}

func TestETC1SKeepsTheAlphaThatIsInUse(t *testing.T) {
	for alpha, want := range map[int]formats.Format{255: formats.ETC1SSRGB, 200: formats.ETC1SAlphaSRGB} {
		made := inFormat(t, ripples(t, 0, alpha), formats.ETC1SSRGB)
		if got := made.Texture.Desc().Format; got != want || len(made.Notes) > 0 {
			t.Errorf("alpha %d gives %v, with the notes %v", alpha, got, made.Notes)
		}
	}
}

func TestOtherETC1IsNotTakenForETC1S(t *testing.T) {
	if convert.Relabels(formats.ETC1, formats.ETC1SUnorm) || !convert.Relabels(formats.ETC1SUnorm, formats.ETC1) {
		t.Error("ETC1S is ETC1, and not the other way round")
	}
}

func TestETC1SSharesACodebookWithinATightBudget(t *testing.T) {
	source := inFormat(t, ripples(t, 0, 255), formats.B8G8R8A8Unorm).Texture
	defer texture.SetMemoryBudget(0)
	texture.SetMemoryBudget(source.Desc().Bytes())
	made := inFormat(t, source, formats.ETC1SUnorm).Texture
	texture.SetMemoryBudget(0)
	checkShared(t, made, 3)
	checkLike(t, made, source)
}

func TestTheLayersOfAnAssemblyShareOneCodebook(t *testing.T) {
	plan := assemble.Plan{Desc: sample.Flat(formats.ETC1SUnorm, rippleSide, rippleSide)}
	plan.Desc.Layers = 6
	for layer := range plan.Desc.Layers {
		path := filepath.Join(t.TempDir(), fmt.Sprint(layer, ".tga"))
		_, err := file.Save(context.Background(), path, ripples(t, layer, 255), file.Options{})
		sample.Check(t, err)
		place := assemble.Place{Layer: assemble.At(layer)}
		plan.Sources = append(plan.Sources, assemble.Source{File: path, Place: place})
	}
	built, err := pipeline.Build(context.Background(), new(assemble.Builder), plan, nil, nil)
	sample.Check(t, err)
	checkShared(t, built.Texture, 5)
	last, err := built.Texture.Single(texture.Surface{Subresource: texture.Subresource{Layer: 5}})
	sample.Check(t, err)
	checkLike(t, last, ripples(t, 5, 255))
}

func TestReplacingETC1SSharesACodebookOrKeepsTheOtherBlocks(t *testing.T) {
	before := inFormat(t, ripples(t, 0, 255), formats.ETC1SUnorm).Texture
	state, err := edit.Open(before, "a.ktx2")
	sample.Check(t, err)
	area, picture := before.Desc().Whole(texture.Surface{}), ripples(t, 3, 255)
	whole, err := state.Replace(context.Background(), area, picture, assemble.Placement{}, nil)
	sample.Check(t, err)
	checkShared(t, whole.Texture, 3)
	checkLike(t, whole.Texture, picture)

	area.Max.Y = 4
	row, err := state.Replace(context.Background(), area, picture, assemble.Placement{}, nil)
	sample.Check(t, err)
	was, is, pitch := sample.Stored(t, before), sample.Stored(t, row.Texture), before.Desc().Layout(0).Pitch
	if bytes.Equal(was[:pitch], is[:pitch]) || !bytes.Equal(was[pitch:], is[pitch:]) {
		t.Error("replacing one row of blocks changes others, or none")
	}
}
