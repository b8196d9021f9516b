package file_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/formats/basis"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

// basisFile builds a .basis file from the layout of its header.
type basisFile struct {
	coding, flags, kind byte
	slices              []basisSlice
	entries             [2]uint16 // of the codebooks
	codebooks           [3][]byte
}

type basisSlice struct {
	image, level, flags byte
	width, height       uint16
	data                []byte
}

const (
	basisHeaderSize = 77
	basisSliceSize  = 23
)

func (b basisFile) bytes() []byte {
	var table, payload []byte
	place := func(data []byte) []byte {
		at := basisHeaderSize + basisSliceSize*len(b.slices) + len(payload)
		payload = append(payload, data...)
		return words(le, uint32(at), uint32(len(data)))
	}
	for _, s := range b.slices {
		table = append(table, s.image, 0, 0, s.level, s.flags)
		for _, size := range []uint16{s.width, s.height, (s.width + 3) / 4, (s.height + 3) / 4} {
			table = le.AppendUint16(table, size)
		}
		table = append(append(table, place(s.data)...), 0, 0)
	}
	head := []byte{
		's', 'B', 0x13, 0, basisHeaderSize,
		14: byte(len(b.slices)), 17: b.slices[len(b.slices)-1].image + 1, 20: b.coding, 21: b.flags, 23: b.kind, 38: 0,
	}
	for i, count := range b.entries {
		head = append(le.AppendUint16(head, count), place(b.codebooks[i])[:7]...)
	}
	return slices.Concat(head, place(b.codebooks[2]), words(le, basisHeaderSize, 0, 0), table, payload)
}

// solidUASTC is a block of one grey.
func solidUASTC(grey byte) []byte {
	return append(le.AppendUint64(nil, 0x17|uint64(grey)*0x010101<<5|255<<29), make([]byte, 8)...)
}

// uastcImages has images of 2x2, whose greys are ten times the image and then the level.
func uastcImages(kind, images, levels byte) basisFile {
	b := basisFile{coding: 1, kind: kind}
	for image := range images {
		for level := range levels {
			b.slices = append(b.slices, basisSlice{
				image: image, level: level, width: 2 >> level, height: 2 >> level, data: solidUASTC(10*image + level),
			})
		}
	}
	return b
}

func TestBasisImagesBecomeLayersFacesAndSlices(t *testing.T) {
	at := func(s texture.Subresource) texture.Surface { return texture.Surface{Subresource: s} }
	for _, test := range []struct {
		file basisFile
		kind texture.Kind
		at   texture.Surface
		want byte
	}{
		{uastcImages(0, 3, 2), texture.Kind2D, at(texture.Subresource{Layer: 2, Level: 1}), 21},
		{uastcImages(2, 12, 1), texture.KindCube, at(texture.Subresource{Layer: 1, Face: 3}), 90},
		{uastcImages(4, 3, 1), texture.KindVolume, texture.Surface{Slice: 2}, 20},
		{uastcImages(4, 3, 2), texture.Kind2D, at(texture.Subresource{Layer: 1}), 10},
	} {
		opened := through(t, open(t, test.file.bytes()), file.KTX2)
		if got := sample.Bytes8(t, opened, test.at)[0][0]; got != test.want || opened.Desc().Kind != test.kind {
			t.Errorf("type %d is %+v, and has %d for %d", test.file.kind, opened.Desc(), got, test.want)
		}
	}
}

func TestBasisFlags(t *testing.T) {
	b := uastcImages(0, 1, 1)
	b.flags = 2 | 16
	if got := open(t, b.bytes()); got.Meta.Flip != texture.FlipY || got.Desc().Format != formats.UASTCSRGB {
		t.Errorf("%v with %+v", got.Desc().Format, got.Meta)
	}
	b.coding = 2
	b.slices[0].data = hdrBlock
	if got := sample.Texels(t, open(t, b.bytes()))[0]; got[formats.Red] != 8 {
		t.Errorf("UASTC HDR has %v", got)
	}
}

func TestWhatABasisFileHoldsBesidesIsNoted(t *testing.T) {
	unlike, oddLevel := uastcImages(0, 2, 1), uastcImages(0, 1, 2)
	unlike.slices[1].width = 3
	oddLevel.slices[1].width = 2
	for id, b := range map[texture.NoteID]basisFile{
		"basis-images": unlike, "basis-levels": oddLevel, "basis-checksum": uastcImages(0, 1, 1),
	} {
		opened := open(t, b.bytes())
		if opened.Desc() != sample.Flat(formats.UASTCUnorm, 2, 2) || !hasNote(opened.Meta.Notes, id) {
			t.Errorf("%s: %+v with %v", id, opened.Desc(), opened.Meta.Notes)
		}
	}
}

func TestARealBasisFileHasNoFlaw(t *testing.T) {
	if opened := realFile(t, "basis_universal/kodim01_mipmapped.basis"); opened.Meta.Notes != nil {
		t.Error(opened.Meta.Notes)
	}
}

// etc1sFile moves one of the codec's samples, which are cut from KTX2 files, into a .basis file.
// It also returns the blocks that the sample has as a KTX2.
func etc1sFile(tb testing.TB, name string, l basis.Level) (basisFile, []byte) {
	read := func(ending string) []byte {
		data, err := os.ReadFile(filepath.Join(testenv.Root(tb), "formats", "basis", "testdata", name+ending))
		sample.Check(tb, err)
		return data
	}
	global, level := read(".global"), read(".level")
	book, err := basis.Parse(global, l.Count)
	sample.Check(tb, err)
	b := basisFile{flags: 1, kind: byte(3 * l.Frame), entries: [2]uint16{le.Uint16(global), le.Uint16(global[2:])}}
	planes := 1
	if book.HasAlpha() {
		b.flags |= 4
		planes = 2
	}
	for image := range l.Count {
		entry := global[20+20*image:]
		for plane := range planes {
			place := entry[4+8*plane:]
			b.slices = append(b.slices, basisSlice{
				image: byte(image), flags: ^entry[0]&2 | byte(plane), // KTX2 marks the other kind of frame
				width: uint16(4 * l.Across), height: uint16(4 * l.Down),
				data: level[le.Uint32(place):][:le.Uint32(place[4:])],
			})
		}
	}
	rest := bytes.NewBuffer(global[20+20*l.Count:])
	for i := range b.codebooks {
		b.codebooks[i] = rest.Next(int(le.Uint32(global[4+4*i:])))
	}
	blocks := make([]byte, 8*planes*l.Count*l.Across*l.Down)
	sample.Check(tb, book.Transcode(blocks, level, l))
	return b, blocks
}

var etc1sSamples = map[string]basis.Level{
	"colour": {Count: 1, Across: 32, Down: 16},
	"alpha":  {Count: 1, Across: 32, Down: 16},
	"video":  {Count: 3, Across: 32, Down: 16, Frame: 1},
}

func TestETC1SHasTheSameBlocksInABasisFileAsInKTX2(t *testing.T) {
	for name, l := range etc1sSamples {
		b, want := etc1sFile(t, name, l)
		if !bytes.Equal(sample.Stored(t, open(t, b.bytes())), want) {
			t.Errorf("%s has other blocks", name)
		}
	}
}

func TestMalformedBasis(t *testing.T) {
	good := uastcImages(1, 2, 1).bytes()
	first := basisHeaderSize
	packed, _ := etc1sFile(t, "colour", etc1sSamples["colour"])
	etc1s := packed.bytes()
	corrupt, unsupported := texture.ErrCorrupt, texture.ErrUnsupported
	testMalformed(t, []malformed{
		{"short header", good[:50], corrupt, "ends at"},
		{"old version", overwritten(good, 2, 0x10), unsupported, "version 0x10"},
		{"XUASTC", overwritten(good, 20, 6), unsupported, "XUASTC"},
		{"unknown format", overwritten(good, 20, 99), unsupported, "format 99"},
		{"shared codebook", overwritten(good, 21, 8), unsupported, "another .basis file"},
		{"unknown type", overwritten(good, 23, 5), unsupported, "type 5"},
		{"part of a cube", overwritten(good, 23, 2), corrupt, "cubes"},
		{"no slices", overwritten(good, 14, 0), corrupt, "0 slices"},
		{"endless slices", overwritten(good, 14, 255, 255, 255), corrupt, "16777215 slices"},
		{"endless images", overwritten(good, 17, 255, 255, 255), texture.ErrTooLarge, "16777215 images"},
		{"missing image", overwritten(good, 17, 3), corrupt, "2 images, not 3"},
		{"table past the end", overwritten(good, 65, 255, 255), corrupt, "table of slices"},
		{"slice out of order", overwritten(good, first+3, 1), corrupt, "out of order"},
		{"wrong block count", overwritten(good, first+9, 2), corrupt, "2x1 blocks"},
		{"short slice", overwritten(good, first+17, 15), corrupt, "15 bytes"},
		{"cut short", good[:len(good)-1], corrupt, "level 0 of image 1"},
		{"array of two sizes", overwritten(good, first+5, 3), corrupt, "differ in size"},
		{"codebook past the end", overwritten(etc1s, 41, 255, 255, 255), corrupt, "endpoints"},
		{"empty codebook", overwritten(etc1s, 39, 0, 0), corrupt, "0 endpoints"},
		{"ETC1S that ends too soon", overwritten(etc1s, first+17, 1, 0), corrupt, "level 0"},
		{"beyond the budget", overwritten(etc1s, first+5, 0, 128, 0, 128, 0, 32, 0, 32), texture.ErrTooLarge, "budget"},
	})
}

func FuzzBasis(f *testing.F) {
	seeds := [][]byte{uastcImages(2, 6, 2).bytes(), uastcImages(4, 3, 1).bytes()}
	for name, l := range etc1sSamples {
		b, _ := etc1sFile(f, name, l)
		seeds = append(seeds, b.bytes())
	}
	fuzz(f, seeds...)
}
