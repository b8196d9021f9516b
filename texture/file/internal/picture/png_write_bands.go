package picture

import (
	"encoding/binary"
	"io"
	"runtime"
	"sync"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/deflate"
	"github.com/texelier/texelier/texture/file/internal/pngfilter"
	"github.com/texelier/texelier/texture/file/internal/scanline"
)

// The rows of a PNG are one zlib stream, which is made in bands on all cores. Each band reads and filters some rows of
// the one before as well, so that its matches can reach back. The bands depend on the picture's size alone, and so do
// the bytes.

// zlibHeader says: deflate with the whole window, by a fast method.
const zlibHeader = "\x78\x5e"

// bandRows returns the height of the bands of a picture.
func bandRows(pitch int) int {
	const (
		bandBytes = 512 << 10
		leastRows = 32 // beside which the rows that are made twice count for little
		blockRows = 4  // of most sources
	)
	return max(bandBytes/pitch/blockRows*blockRows, leastRows)
}

// writeBands makes one write of each band.
func writeBands(w io.Writer, t *texture.Texture, progress texture.Progress) error {
	height, rows := t.Desc().Height, bandRows(t.Desc().Layout(0).Pitch)
	count := (height + rows - 1) / rows
	// One more than the cores, so that none is idle while a finished band waits for its turn.
	packers := make([]*bandPacker, min(count, runtime.GOMAXPROCS(0)+1))
	start := func(band int) { packers[band%len(packers)].start(t, band*rows, min((band+1)*rows, height)) }
	for i := range packers {
		packers[i] = spareBandPackers.Get().(*bandPacker)
		defer packers[i].release()
		start(i)
	}
	checksum := scanline.EmptyAdler
	for band := range count {
		p := packers[band%len(packers)]
		p.working.Wait()
		if p.err != nil {
			return p.err
		}
		checksum = joinAdler(checksum, p.checksum, p.length)
		if band == count-1 {
			p.packed = binary.BigEndian.AppendUint32(p.packed, uint32(checksum))
		}
		if _, err := w.Write(p.packed); err != nil {
			return err
		}
		if next := band + len(packers); next < count {
			start(next)
		}
		progress.Report(float64(band+1) / float64(count))
	}
	return nil
}

// joinAdler returns the checksum of two runs of bytes, from that of each and the length of the second.
func joinAdler(first, second scanline.Adler, length int) scanline.Adler {
	const modulus = 65521
	// The low half is 1 more than the sum of the bytes, and the high half sums the low one after each byte.
	carried := uint64(first&0xffff) + modulus - 1
	low := (uint64(second&0xffff) + carried) % modulus
	high := (uint64(first>>16) + uint64(second>>16) + carried*uint64(length)) % modulus
	return scanline.Adler(high<<16 | low)
}

// bandPacker compresses one band at a time, and keeps its buffers.
type bandPacker struct {
	working sync.WaitGroup

	compressor       deflate.Compressor
	texels, filtered []byte

	// The result, with the checksum and the length of what was compressed.
	packed   []byte
	checksum scanline.Adler
	length   int
	err      error
}

var spareBandPackers = sync.Pool{New: func() any { return new(bandPacker) }}

func (p *bandPacker) start(t *texture.Texture, top, bottom int) {
	p.working.Go(func() {
		p.err = panics.Catch(func() error { return p.pack(t, top, bottom) })
	})
}

func (p *bandPacker) release() {
	p.working.Wait()
	spareBandPackers.Put(p)
}

func (p *bandPacker) pack(t *texture.Texture, top, bottom int) error {
	d := t.Desc()
	pitch, texelBytes := d.Layout(0).Pitch, d.Format.Block().Bytes
	rowBytes := 1 + pitch
	first := max(top-(deflate.Window+pitch)/rowBytes, 0)
	if err := p.read(t, first-1, bottom); err != nil {
		return err
	}
	p.filtered = bandBuffer(p.filtered, (bottom-first)*rowBytes)
	for y := range bottom - first {
		above, row := p.texels[y*pitch:][:pitch], p.texels[(y+1)*pitch:][:pitch]
		pngfilter.Apply(p.filtered[y*rowBytes:], row, above, texelBytes)
	}

	history := (top - first) * rowBytes
	p.checksum, p.length = scanline.EmptyAdler.Add(p.filtered[history:]), len(p.filtered)-history
	p.packed = bandBuffer(p.packed, p.length)[:0]
	if top == 0 {
		p.packed = append(p.packed, zlibHeader...)
	}
	p.packed = p.compressor.Append(p.packed, deflate.Band{
		Data: p.filtered, History: history, RowBytes: rowBytes, TexelBytes: texelBytes, Final: bottom == d.Height,
	})
	return nil
}

// read fills texels with some rows, in the file's byte order. Row -1 is zeros.
func (p *bandPacker) read(t *texture.Texture, top, bottom int) error {
	d := t.Desc()
	pitch := d.Layout(0).Pitch
	p.texels = bandBuffer(p.texels, (bottom-top)*pitch)
	rows := p.texels
	if top < 0 {
		clear(rows[:pitch])
		rows, top = rows[pitch:], 0
	}
	if err := t.ReadAt(texture.Subresource{}, rows, int64(top)*int64(pitch)); err != nil {
		return err
	}
	if d.Format.Fields()[0].Bits == 16 {
		swapBytePairs(rows)
	}
	return nil
}

func swapBytePairs(data []byte) {
	const lowBytes = 0x00ff00ff00ff00ff
	for ; len(data) >= 8; data = data[8:] {
		four := binary.LittleEndian.Uint64(data)
		binary.LittleEndian.PutUint64(data, four&lowBytes<<8|four>>8&lowBytes)
	}
	for ; len(data) >= 2; data = data[2:] {
		data[0], data[1] = data[1], data[0]
	}
}

// bandBuffer returns a buffer in the old one's memory if that is enough.
func bandBuffer(buffer []byte, length int) []byte {
	if cap(buffer) < length {
		const spare = 8 // the bands after the first are a little longer
		return make([]byte, length, length+length/spare)
	}
	return buffer[:length]
}
