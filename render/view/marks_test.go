package view

import (
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

func TestZoomAndCursorAreLinkedAcrossTheSheet(t *testing.T) {
	var sheet Sheet
	s := stageOf(texture.KindCube, 256, 256, 1, 1)
	s.Desc.Levels = 2
	cell := sheet.Layout(s, texture.Surface{}).Quads[3].Rect.Pixels()
	pointer := cell.Min.Add(cell.Size().Div(4))
	under := sheet.Layout(s, texture.Surface{}).Quads[3].Texel(s.Desc.Extent(0), pointer)
	sheet.ZoomTo(s, 8, pointer)
	l := sheet.Layout(s, texture.Surface{})
	l.Boxes = nil
	l.AddCursor(s, Texel{At: under})
	for i, q := range l.Quads {
		at := q.Clip.Min.Add(pointer.Sub(cell.Min))
		got := q.Texel(s.Desc.Extent(q.Surface.Level), at)
		if q.Clip.Size() != cell.Size() || got != under.Div(1<<q.Surface.Level) || !at.In(l.Boxes[i].Rect) {
			t.Errorf("%+v shows %v there, not %v, with the cursor at %v", q.Surface, got, under, l.Boxes[i].Rect)
		}
	}
	sheet.ZoomTo(s, 0.01, pointer)
	if len(l.Quads) != 12 || sheet.Layout(s, texture.Surface{}).Quads[3].Rect.Pixels() != cell {
		t.Error("zooming out does not stop at the whole sheet")
	}
}

func TestLevelsKeepTheirPlaceAndTilesMeet(t *testing.T) {
	s := stageOf(texture.Kind2D, 100, 60, 1, 1)
	single := Single{Tiled: true}
	single.ZoomTo(s, 1.37, image.Pt(100, 90))
	top := single.Layout(s, texture.Surface{}).Quads
	lower := single.Layout(s, SurfaceAt(s.Desc, 3, 0)).Quads
	first, centre, last := top[0].Rect.Pixels(), top[4].Rect.Pixels(), top[8].Rect.Pixels()
	if top[4].Rect != lower[4].Rect || first.Max != centre.Min || centre.Max != last.Min {
		t.Errorf("the middle tile is %+v, and on level 3 %+v", top[4].Rect, lower[4].Rect)
	}
}

func TestGridsLieBetweenStoredTexelsAndBlocks(t *testing.T) {
	s := stageOf(texture.Kind2D, 6, 1, 1, 1)
	s.Desc.Format = formats.BC1Unorm
	q := Quad{Rect: Rect{X: 10, W: 420, H: 70}, Clip: image.Rect(0, 0, 500, 70), Flip: texture.FlipX, Main: true}
	l := Layout{Quads: []Quad{q}}
	l.AddGrids(s, Grids{Texels: true, Blocks: true, Values: true}, [2]texture.Desc{s.Desc})
	lines := map[Role][]int{}
	for _, b := range l.Boxes {
		lines[b.Role] = append(lines[b.Role], b.Rect.Min.X)
	}
	if !slices.Equal(lines[TexelLine], []int{360, 290, 220, 150, 80}) || !slices.Equal(lines[BlockLine], []int{150}) {
		t.Errorf("the lines are at %v", lines)
	}
	if len(l.Numbered) != 1 {
		t.Fatalf("%d quads are to be numbered", len(l.Numbered))
	}
	l.AddValues(l.Numbered[0], s.Desc, 1, []formats.RGBA{{1}, {}, {}, {}, {}, {}})
	if l.Labels[0].Text != "R 255" || l.Labels[0].At.X != 395 {
		t.Errorf("the first value is %+v", l.Labels[0])
	}
}

func TestReadoutGivesValuesColourAndBytes(t *testing.T) {
	for f, c := range map[formats.Format]struct{ stored, want string }{
		formats.B5G6R5Unorm: {"\xa0\xfa", "R 1.00000 255 0x1f G 0.33333 85 0x15 B 0.00000 0 0x00 A #ff5500ff a0 fa"},
		formats.R8G8B8A8Unorm: {
			"\x0a\x14\x1e\x00",
			"R 0.03922 10 0x0a G 0.07843 20 0x14 B 0.11765 30 0x1e A 0.00000 0 0x00 #0a141e00 0a 14 1e 00",
		},
		formats.R16G16Float: {"\x00\x7e\x00\x42", "R NaN 0 0x7e00 G 3 255 0x4200 B A #00ff00ff 00 7e 00 42"},
		formats.BC4Unorm: {
			"\x33\x00\x00\x00\x00\x00\x00\x00",
			"R 0.20000 51 G B A #330000ff 33 00 00 00 00 00 00 00",
		},
	} {
		im := formats.Image{Format: f, Width: 1, Height: 1, Pitch: len(c.stored), Data: []byte(c.stored)}
		tex, err := texture.FromImage(im)
		if err != nil {
			t.Fatal(err)
		}
		r, err := ReadTexel(tex, Texel{})
		got := strings.Join(strings.Fields(r.Lines()+" "+r.Hex()+" "+r.Bytes()), " ")
		if err != nil || got != c.want {
			t.Errorf("%v reads %q (%v)", f, got, err)
		}
	}
}

func TestAutoRangeTakesWhatShowsAndKeepsSignedDataCentred(t *testing.T) {
	var d Display
	d.Stretch(formats.R16G16B16A16Float, formats.RGBA{2, 1, 3, 0}, formats.RGBA{5, 4, 8, 100})
	if d.Black != 1 || d.White != 8 {
		t.Errorf("colour runs from %v to %v", d.Black, d.White)
	}
	d.Solo(formats.Red)
	d.Stretch(formats.R8G8Snorm, formats.RGBA{-0.25, -1}, formats.RGBA{0.5, 1})
	if d.Black != 0.25 || d.White != 0.75 {
		t.Errorf("signed red runs from %v to %v", d.Black, d.White)
	}
}

func TestAValueWithoutANamePrintsAsItsNumber(t *testing.T) {
	if named, unnamed := Slice.String(), (Slice + 1).String(); named != "Slice" || unnamed != "10" {
		t.Errorf("the last shape is %q, and the value after it %q", named, unnamed)
	}
}
