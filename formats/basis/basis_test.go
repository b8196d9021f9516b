package basis

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"
)

// writer builds streams as the KTX specification describes them.
type writer struct {
	data []byte
	bits int
}

func (w *writer) put(width int, values ...int) *writer {
	for _, v := range values {
		for bit := range width {
			if w.bits%8 == 0 {
				w.data = append(w.data, 0)
			}
			w.data[w.bits/8] |= byte(v>>bit&1) << (w.bits % 8)
			w.bits++
		}
	}
	return w
}

// tables writes codes in which each of 512 symbols takes 9 bits.
func (w *writer) tables(count int) *writer {
	for range count {
		w.put(14, 512).put(5, 8).put(3, 0, 0, 0, 0, 0, 0, 0, 1).put(1, make([]int, 512)...)
	}
	return w
}

func (w *writer) symbols(values ...int) *writer {
	for _, v := range values {
		for bit := 8; bit >= 0; bit-- {
			w.put(1, v>>bit)
		}
	}
	return w
}

// video is two frames of 2x2 blocks. The second keeps all but the last block of the first.
func video() (global, packed []byte) {
	colours := new(writer).tables(4).put(1, 0).symbols(1, 1, 2, 3, 1, 15, 14, 13).data
	indices := new(writer).put(3, 4).put(8, 0, 0, 0, 0, 0xaa, 0xaa, 0xaa, 0xff).data
	tables := new(writer).tables(4).put(13, 4).data
	first := new(writer).symbols(3|3<<2|1<<4|0<<6, 0, 1, 1, 0, 2+2, 2+1).data
	second := new(writer).symbols(2|2<<2|2<<4|3<<6, 1, 0).data
	global, _ = binary.Append(nil, binary.LittleEndian, []uint32{ // fails only for a type without a fixed size
		2 | 2<<16, uint32(len(colours)), uint32(len(indices)), uint32(len(tables)), 0,
		0, 0, uint32(len(first)), 0, 0,
		2, uint32(len(first)), uint32(len(second)), 0, 0,
	})
	return slices.Concat(global, colours, indices, tables), append(first, second...)
}

var twoFrames = Level{Count: 2, Frame: 1, Across: 2, Down: 2}

func TestAPredictedFrameKeepsBlocksOfTheOneBefore(t *testing.T) {
	global, packed := video()
	book, err := Parse(global, 2)
	if err != nil {
		t.Fatal(err)
	}
	const grey, black = "\x88\x90\x98\x26", "\x00\x00\x00\x4a" // 17, 18, 19 with table 1; 0, 0, 0 with table 2
	const darkest, lighter = "\xff\xff\xff\xff", "\x00\x00\x88\x88"
	want := grey + lighter + black + darkest + grey + lighter + grey + lighter +
		grey + lighter + black + darkest + grey + lighter + black + darkest
	got := make([]byte, 64)
	if err := book.Transcode(got, packed, twoFrames); err != nil || !bytes.Equal(got, []byte(want)) {
		t.Errorf("got % x, %v\nwant % x", got, err, want)
	}
	if book.Transcode(got, packed[:3], twoFrames) == nil {
		t.Error("a level cut short is accepted")
	}
	if book.Transcode(got, packed, Level{Count: 2, Across: 2, Down: 2}) == nil {
		t.Error("a predicted frame outside a video is accepted")
	}
}

func FuzzBasisLZ(f *testing.F) {
	global, packed := video()
	f.Add(global, packed)
	f.Fuzz(func(t *testing.T, global, packed []byte) {
		book, err := Parse(global, 2)
		if err != nil {
			return
		}
		const size = 2 * 5 * 3 * 16
		dst := make([]byte, size+8)
		_ = book.Transcode(dst[:size], packed, Level{Count: 2, Frame: 1, Across: 5, Down: 3}) // it may fail
		if !bytes.Equal(dst[size:], make([]byte, 8)) {
			t.Error("wrote past the end")
		}
	})
}
