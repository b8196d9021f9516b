package inflate

import (
	"bytes"
	"compress/flate"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/iotest"
)

// mixed returns noise of a skewed spread, among matches of every length and distance.
func mixed(r *rand.Rand, length int) []byte {
	data := []byte{0}
	spread, matches := 1+40*r.Float64(), r.Float64()
	for len(data) < length {
		if r.Float64() > matches {
			data = append(data, byte(int(r.NormFloat64()*spread)))
			continue
		}
		distance := 1 + r.IntN(min(len(data), 2<<r.IntN(15)))
		for range 3 + r.IntN(1<<r.IntN(10)) {
			data = append(data, data[len(data)-distance])
		}
	}
	return data[:length]
}

// deflated cuts the data into blocks at random, which also gives empty stored ones.
func deflated(tb testing.TB, r *rand.Rand, data []byte, level int) []byte {
	var out bytes.Buffer
	w, err := flate.NewWriter(&out, level)
	for part := range slices.Chunk(data, 1+len(data)/(1+r.IntN(4))) {
		_, writeErr := w.Write(part)
		err = errors.Join(err, writeErr, w.Flush())
	}
	if err := errors.Join(err, w.Close()); err != nil {
		tb.Fatal(err)
	}
	return out.Bytes()
}

var levels = []int{flate.NoCompression, flate.HuffmanOnly, flate.BestSpeed, flate.DefaultCompression}

func TestWhatGoDeflatesComesBackWithWhatFollowsIt(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	inflater := new(Reader)
	for i := range 120 {
		data := mixed(r, r.IntN(1<<r.IntN(20)))
		var source io.Reader = bytes.NewReader(append(deflated(t, r, data, levels[i%len(levels)]), "end"...))
		if i%3 == 0 {
			source = iotest.DataErrReader(iotest.OneByteReader(source))
		}
		inflater.Reset(source)
		got, err := io.ReadAll(inflater)
		if err != nil || !bytes.Equal(got, data) {
			t.Fatalf("stream %d: %d bytes came back as %d others: %v", i, len(data), len(got), err)
		}
		after := make([]byte, 8)
		if n, err := inflater.After(after); err != nil || string(after[:n]) != "end" {
			t.Fatalf("stream %d is followed by %q: %v", i, after[:n], err)
		}
	}
}

func TestAStreamThatIsCutShortSaysSo(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 1))
	inflater := new(Reader)
	for _, level := range levels {
		data := mixed(r, 1500)
		stream := deflated(t, r, data, level)
		for length := range len(stream) {
			inflater.Reset(bytes.NewReader(stream[:length]))
			got, err := io.ReadAll(inflater)
			if !errors.Is(err, io.ErrUnexpectedEOF) || !bytes.HasPrefix(data, got) {
				t.Fatalf("level %d, %d of %d bytes: %v, after %d bytes", level, length, len(stream), err, len(got))
			}
		}
	}
}

func TestTheSourcesErrorIsPassedOn(t *testing.T) {
	inflater := new(Reader)
	inflater.Reset(iotest.ErrReader(io.ErrClosedPipe))
	if _, err := io.ReadAll(inflater); !errors.Is(err, io.ErrClosedPipe) {
		t.Error(err)
	}
}

// agreesWithGo requires the same verdict on any bytes, and the same data if they are a stream.
func agreesWithGo(t *testing.T, inflater *Reader, stream []byte) {
	want, wantErr := io.ReadAll(flate.NewReader(bytes.NewReader(stream)))
	inflater.Reset(bytes.NewReader(stream))
	got, err := io.ReadAll(inflater)
	if (err == nil) != (wantErr == nil) || err == nil && !bytes.Equal(got, want) {
		t.Fatalf("%x gives %d bytes and %v, but Go has %d and %v", stream, len(got), err, len(want), wantErr)
	}
}

func TestDamageIsJudgedAsGoJudgesIt(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 1))
	inflater := new(Reader)
	for i := range 60 {
		sound := deflated(t, r, mixed(r, 1+r.IntN(3000)), levels[i%len(levels)])
		for range 100 {
			stream := slices.Clone(sound)
			stream[r.IntN(min(len(stream), 1<<r.IntN(12)))] ^= 1 << r.IntN(8)
			agreesWithGo(t, inflater, stream)
		}
	}
}

// Go's own streams never have the fixed codes, in which any bits decode for a while.
func TestFixedCodesAreReadAsGoReadsThem(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 1))
	inflater := new(Reader)
	history := slices.Concat([]byte{storedBlock << 1, 0, 0x80, 0xff, 0x7f}, mixed(r, historySize))
	for range 500 {
		block := []byte{fixedBlock<<1 | 1}
		for range 10 + r.IntN(100) {
			block = append(block, byte(r.Uint32()))
		}
		agreesWithGo(t, inflater, slices.Concat(history, block, make([]byte, 16))) // zeros end a block
	}
}

func FuzzInflate(f *testing.F) {
	r := rand.New(rand.NewPCG(5, 1))
	for _, level := range levels {
		f.Add(deflated(f, r, mixed(r, 600), level))
	}
	inflater := new(Reader)
	f.Fuzz(func(t *testing.T, stream []byte) { agreesWithGo(t, inflater, stream) })
}
