package picture

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"image/png"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

// pngParts is a PNG whose chunks can still be changed, and then get the right CRCs.
type pngParts []keptChunk

func (parts pngParts) file() []byte {
	data := []byte(pngSignature)
	for _, chunk := range parts {
		data = append(data, sample.Chunk(chunk.kind, chunk.data)...)
	}
	return data
}

func randomBytes(r *rand.Rand, length, below int) []byte {
	data := make([]byte, length)
	for i := range data {
		data[i] = byte(r.IntN(below))
	}
	return data
}

// testDeflater is shared, since making one takes longer than all else here.
var testDeflater, _ = zlib.NewWriterLevel(nil, zlib.BestSpeed)

// randomPNG has any colour type, depth and filters. Half have so few values that some pixels match the key.
func randomPNG(tb testing.TB, r *rand.Rand, width, height int) pngParts {
	h := pngHeader{Width: uint32(width), Height: uint32(height), Interlacing: uint8(r.IntN(2))}
	h.Colour = []uint8{0, 2, 3, 4, 6}[r.IntN(5)]
	depths := pngColourTypes[h.Colour].depths
	h.Depth = depths[r.IntN(len(depths))]
	header, err := binary.Append(nil, binary.BigEndian, h)
	sample.Check(tb, err)
	parts := pngParts{{"IHDR", header}, {"tEXt", []byte("a\x00b")}}

	colours := 1 + r.IntN(1<<min(h.Depth, 8))
	if h.Colour&pngPalette != 0 || h.Colour&pngColour != 0 && r.IntN(4) == 0 {
		parts = append(parts, keptChunk{"PLTE", randomBytes(r, 3*colours, 256)})
	}
	switch {
	case h.Colour&pngAlpha != 0 || r.IntN(2) == 0:
	case h.Colour&pngPalette != 0:
		parts = append(parts, keptChunk{"tRNS", randomBytes(r, 1+r.IntN(colours), 256)})
	default:
		parts = append(parts, keptChunk{"tRNS", bytes.Repeat([]byte{0, 1}, pngColourTypes[h.Colour].samples)})
	}

	var packed bytes.Buffer
	testDeflater.Reset(&packed)
	values := []int{2, 256}[r.IntN(2)]
	for _, band := range h.bands() {
		for range band.rows {
			_, err := testDeflater.Write(append(randomBytes(r, 1, 5), randomBytes(r, band.pitch-1, values)...))
			sample.Check(tb, err)
		}
	}
	sample.Check(tb, testDeflater.Close())
	for data := range slices.Chunk(packed.Bytes(), 1+packed.Len()/(1+r.IntN(5))) {
		parts = append(parts, keptChunk{"IDAT", data})
	}
	return append(parts, keptChunk{"tEXt", []byte("c\x00d")}, keptChunk{"IEND", nil})
}

func sectionOf(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

// goPNGs is pngs with Go's decoder alone.
var goPNGs = raster.Type{Name: "PNG", Parse: func(r *io.SectionReader) (raster.Picture, error) {
	p, err := parsePNG(r)
	p.DecodeRows = nil
	p.Decode = func(dst formats.Image) error {
		if err := new(pngOrigin).readChunks(r); err != nil {
			return err
		}
		return decodeWith(r, png.Decode, fullRange)(dst)
	}
	return p, err
}}

// readsAsGoDoes requires the same texels, or the same error.
func readsAsGoDoes(t *testing.T, data []byte) {
	want, wantErr := goPNGs.Read(sectionOf(data))
	got, err := ReadPNG(sectionOf(data))
	if fmt.Sprint(err) != fmt.Sprint(wantErr) {
		t.Fatalf("%.300x: got the error %v, want %v", data, err, wantErr)
	}
	if err == nil && !bytes.Equal(sample.Stored(t, got), sample.Stored(t, want)) {
		t.Fatalf("%.300x: the texels differ", data)
	}
}

func TestOurDecoderTakesEveryKindOfPNGAndAgreesWithGo(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 4))
	for i := range 600 {
		width, height := 1+r.IntN(40), 1+r.IntN(20)
		if i%100 == 0 {
			width, height = 701, 403 // many bands
		}
		data := randomPNG(t, r, width, height).file()
		want, err := goPNGs.Read(sectionOf(data))
		sample.Check(t, err)
		d := pngDecoder{dst: formats.NewImage(want.Desc().Format, width, height), finished: func(int) {}}
		err = d.decode(t.Context(), sectionOf(data))
		if err != nil || !bytes.Equal(d.dst.Data, sample.Stored(t, want)) {
			t.Fatalf("%+v: the texels differ, or %v", d.header, err)
		}
	}
}

// spoil makes one change to a chunk, or to their order.
func (parts pngParts) spoil(r *rand.Rand) pngParts {
	at := r.IntN(len(parts))
	data := slices.Clone(parts[at].data)
	switch r.IntN(7) {
	case 0:
		return slices.Delete(parts, at, at+1)
	case 1:
		return slices.Insert(parts, r.IntN(len(parts)), parts[at])
	case 2:
		kind := []string{"IDAT", "PLTE", "tRNS", "IEND", "ABCD"}[r.IntN(5)]
		return slices.Insert(parts, at, keptChunk{kind, randomBytes(r, r.IntN(7), 2)})
	case 3:
		data = append(data, randomBytes(r, 1+r.IntN(6), 256)...)
	case 4:
		data = data[:max(len(data)-1-r.IntN(6), 0)]
	default:
		if len(data) > 0 {
			data[r.IntN(len(data))] ^= 1 << r.IntN(8)
		}
	}
	parts[at].data = data
	return parts
}

func TestAnOddOrDamagedPNGIsReadOrRefusedAsGoDoesIt(t *testing.T) {
	texture.SetMemoryBudget(4 << 20)
	defer texture.SetMemoryBudget(0)
	r := rand.New(rand.NewPCG(2, 4))
	for range 120 {
		parts := randomPNG(t, r, 1+r.IntN(20), 1+r.IntN(10))
		for range 12 {
			readsAsGoDoes(t, slices.Clone(parts).spoil(r).file())
		}
		data := parts.file()
		readsAsGoDoes(t, data[:r.IntN(len(data))])
		data[len(pngSignature)+r.IntN(len(data)-len(pngSignature))] ^= 1
		readsAsGoDoes(t, data)
	}
}

func FuzzPNGAgainstGo(f *testing.F) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 20 {
		f.Add(randomPNG(f, r, 9, 5).file(), uint64(0))
	}
	f.Fuzz(func(t *testing.T, data []byte, seed uint64) {
		if info, err := StatPNG(sectionOf(data)); MatchPNG(data) && (err != nil || info.Desc.Bytes() < 1<<20) {
			readsAsGoDoes(t, data)
		}
		r := rand.New(rand.NewPCG(seed, 4)) // for changes that keep the CRCs right
		readsAsGoDoes(t, randomPNG(t, r, 1+r.IntN(20), 1+r.IntN(10)).spoil(r).spoil(r).file())
	})
}
