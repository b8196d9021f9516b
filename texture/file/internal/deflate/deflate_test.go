package deflate

import (
	"bytes"
	"compress/flate"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
)

var texelSizes = []int{1, 2, 3, 4, 6, 8}

// inBands compresses rows as a PNG's writer does. Each band is a copy, so that -race sees any read outside it.
func inBands(c *Compressor, data []byte, rowBytes, texelBytes, rows int) (packed []byte) {
	for at := 0; at < len(data); at += rows * rowBytes {
		end := min(at+rows*rowBytes, len(data))
		history := min(at, (Window+rowBytes-1)/rowBytes*rowBytes)
		packed = c.Append(packed, Band{
			Data: slices.Clone(data[at-history : end]), History: history,
			RowBytes: rowBytes, TexelBytes: texelBytes, Final: end == len(data),
		})
	}
	return packed
}

func expectInflates(t *testing.T, packed, want []byte) {
	t.Helper()
	in := bytes.NewReader(packed)
	got, err := io.ReadAll(flate.NewReader(in))
	if err != nil || !bytes.Equal(got, want) || in.Len() != 0 {
		t.Fatalf("%d bytes came back as %d, with %d unread: %v", len(want), len(got), in.Len(), err)
	}
}

// patchwork returns noise of any strength, runs and copies, each of any length.
func patchwork(random *rand.Rand, size int) (data []byte) {
	longest := 1 << (2 + random.IntN(15))
	for len(data) < size {
		length, spread := 1+random.IntN(longest), 1<<random.IntN(9)
		distance := 1 + random.IntN(1<<random.IntN(17))
		copies := random.IntN(2) == 0 && distance <= len(data)
		for range length {
			next := byte(random.IntN(spread))
			if copies {
				next = data[len(data)-distance]
			}
			data = append(data, next)
		}
	}
	return data[:size]
}

func TestGoInflatesAnyBandsAndReuseChangesNoByte(t *testing.T) {
	random, used := rand.New(rand.NewPCG(3, 4)), new(Compressor)
	for range 300 {
		texelBytes := texelSizes[random.IntN(len(texelSizes))]
		rowBytes := 1 + texelBytes*(1+random.IntN(1<<random.IntN(14)))
		height := 1 + random.IntN(1<<random.IntN(20))/rowBytes
		data, rows := patchwork(random, height*rowBytes), height/(1+random.IntN(4))+1
		packed := inBands(used, data, rowBytes, texelBytes, rows)
		expectInflates(t, packed, data)
		if !bytes.Equal(packed, inBands(new(Compressor), data, rowBytes, texelBytes, rows)) {
			t.Fatal("the bytes depend on what the compressor did before")
		}
	}
}

func TestNoiseHardlyGrowsAndZerosNearlyVanish(t *testing.T) {
	const rowBytes = 1 + 24*1000
	noise, zeros := make([]byte, 10*rowBytes), make([]byte, 400*rowBytes)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise) // it cannot fail
	for _, texelBytes := range texelSizes {
		for _, c := range []struct {
			data []byte
			most int
		}{{noise, len(noise) + len(noise)/1000}, {zeros, len(zeros) / 1000}} {
			packed := inBands(new(Compressor), c.data, rowBytes, texelBytes, len(c.data))
			expectInflates(t, packed, c.data)
			if len(packed) > c.most {
				t.Errorf("texels of %d: %d bytes became %d", texelBytes, len(c.data), len(packed))
			}
		}
	}
}

func TestCodesAreCompleteAndWithinTheirLimit(t *testing.T) {
	fibonacci := []uint32{1, 1} // which makes the deepest tree
	for len(fibonacci) < 23 {
		fibonacci = append(fibonacci, fibonacci[len(fibonacci)-1]+fibonacci[len(fibonacci)-2])
	}
	for _, counts := range [][]uint32{fibonacci, {0, 0, 0}, {0, 0, 5}, {9, 0, 0}, {3, 3, 3, 0, 1}} {
		for _, limit := range []uint8{7, longestCode} {
			widths, room := make([]uint8, len(counts)), 1<<longestCode
			fitWidths(widths, counts, limit)
			for symbol, width := range widths {
				if width > limit || width == 0 && counts[symbol] > 0 {
					t.Errorf("%v gets the widths %v, with the limit %d", counts, widths, limit)
				}
				if width > 0 {
					room -= 1 << (longestCode - width)
				}
			}
			if room != 0 {
				t.Errorf("the widths %v for %v make no complete code", widths, counts)
			}
		}
	}
}

func FuzzAppend(f *testing.F) {
	f.Add(patchwork(rand.New(rand.NewPCG(5, 6)), 2000), uint8(2), uint8(20), uint8(7))
	f.Fuzz(func(t *testing.T, data []byte, size, width, rows uint8) {
		texelBytes := texelSizes[int(size)%len(texelSizes)]
		rowBytes := 1 + texelBytes*(1+int(width))
		data = append(data, make([]byte, rowBytes-len(data)%rowBytes)...)
		expectInflates(t, inBands(new(Compressor), data, rowBytes, texelBytes, 1+int(rows)), data)
	})
}
