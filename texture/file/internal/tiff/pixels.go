package tiff

import (
	"context"
	"encoding/binary"
	"image"
	"math"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// places returns where each chunk is. Writers mix up the tags of strips and tiles, and leave out lengths.
func (d *decoder) places() (offsets, lengths []int64, err error) {
	count := d.across * d.down * d.planes
	offsets, lengths = d.list(tagTileOffsets, count), d.list(tagTileBytes, count)
	if offsets == nil {
		offsets, lengths = d.list(tagStripOffsets, count), d.list(tagStripBytes, count)
	}
	if d.method == methodNone || count == 1 { // then a missing length can be the rest of the file
		for i := len(lengths); i < len(offsets); i++ {
			lengths = append(lengths, d.file.Size()-offsets[i])
		}
	}
	if d.err != nil {
		return nil, nil, d.err
	}
	if min(len(offsets), len(lengths)) < count {
		return nil, nil, raster.Damaged("%d strips or tiles are listed, of %d", min(len(offsets), len(lengths)), count)
	}
	for i, at := range offsets {
		if at < 0 || at >= d.file.Size() {
			return nil, nil, raster.Damaged("strip or tile %d starts at byte %d of %d", i, at, d.file.Size())
		}
		lengths[i] = min(lengths[i], d.file.Size()-at)
		if d.method == methodNone {
			const padding = 4 * 6 // a unit of chroma may reach past a narrow chunk, and below it
			lengths[i] = min(lengths[i], int64(d.pitch()+padding)*int64(d.chunkHeight+padding))
		}
	}
	return offsets, lengths, nil
}

func (d *decoder) decode(dst formats.Image) error {
	if err := d.checkMethod(); err != nil {
		return err
	}
	offsets, lengths, err := d.places()
	if err != nil {
		return err
	}
	chunkBytes := int64(d.pitch()) * int64(min(d.chunkHeight, dst.Height)) * int64(d.planes)
	if err := texture.CheckMemory(chunkBytes); err != nil {
		return err
	}
	return parallel.ForEach(context.Background(), d.across*d.down, func() func(int) error {
		w := &worker{decoder: d, offsets: offsets, lengths: lengths, inflated: make([][]byte, d.planes)}
		return func(chunk int) error { return w.decodeChunk(dst, chunk) }
	})
}

// worker decodes one chunk after another, and reuses its buffers.
type worker struct {
	*decoder
	offsets, lengths []int64
	packed           []byte
	inflated         [][]byte // for each plane
}

func (w *worker) decodeChunk(dst formats.Image, chunk int) (err error) {
	corner := image.Pt(chunk%w.across*w.chunkWidth, chunk/w.across*w.chunkHeight)
	part := dst.Sub(image.Rect(0, 0, w.chunkWidth, w.chunkHeight).Add(corner))
	size := w.pitch() * part.Height
	for plane := range w.inflated {
		if cap(w.inflated[plane]) < size { // which takes no memory until it is filled
			w.inflated[plane] = make([]byte, size)
		}
		w.inflated[plane] = w.inflated[plane][:size]
		i := plane*w.across*w.down + chunk
		w.packed, err = raster.Section(w.file, w.packed, w.offsets[i], w.lengths[i])
		if err != nil {
			return err
		}
		inflate := w.inflate
		if w.unit.X*w.unit.Y > 1 {
			inflate = w.inflateUnits
		}
		if err := inflate(w.inflated[plane], w.packed); err != nil {
			return err
		}
	}
	return w.place(part, w.inflated)
}

// place turns a chunk's inflated planes into texels.
func (d *decoder) place(part formats.Image, planes [][]byte) error {
	size := d.sample.Size()
	each := d.samples / d.planes
	rows := make([][]byte, d.planes)
	for y := range part.Height {
		for p, plane := range planes {
			rows[p] = d.normalise(d.undoPrediction(plane[y*d.pitch():][:d.pitch()]))
		}
		samples := func(s int) []byte { return rows[s/each][s%each*size:] }
		out := raster.Row(part, y)
		for s := range d.colours {
			raster.Spread(out, part.Format, formats.Channel(s), d.colours == 1, samples(s), each*size)
		}
		if d.photometric == cieLab {
			unsignChroma(out, size)
		}
		if err := d.interpret(part.Sub(image.Rect(0, y, part.Width, y+1))); err != nil {
			return err
		}
		if d.samples > d.colours {
			raster.Spread(out, part.Format, formats.Alpha, false, samples(d.colours), each*size)
		} else {
			d.sample.Opaque(out, part.Format)
		}
	}
	return nil
}

// undoPrediction returns a row's own values, with whole bytes in little-endian order.
func (d *decoder) undoPrediction(row []byte) []byte {
	size := d.bits / 8
	each := d.samples / d.planes
	switch {
	case d.bits%8 != 0:
		return row
	case d.predictor == floatDifferences: // the first bytes of all samples, then the second, as differences
		for i := each; i < len(row); i++ {
			row[i] += row[i-each]
		}
		joined := make([]byte, len(row))
		count := len(row) / size
		for i, b := range row {
			sample, fromTop := i%count, i/count
			joined[sample*size+size-1-fromTop] = b
		}
		return joined
	case d.bigEndian:
		stored.SwapWords(row, size)
	}
	if d.predictor != differences {
		return row
	}
	for at := each * size; at < len(row); at += size {
		carry := 0
		for i := at; i < at+size; i++ {
			carry += int(row[i]) + int(row[i-each*size])
			row[i] = byte(carry)
			carry >>= 8
		}
	}
	return row
}

// normalise returns a row as samples of the picture's own kind.
func (d *decoder) normalise(row []byte) []byte {
	size := d.sample.Size()
	count := d.chunkWidth * d.samples / d.planes
	if d.bits == 8*size && d.number != signed {
		return row
	}
	out := make([]byte, 0, count*size)
	for i := range count {
		if d.bits == 64 {
			double := math.Float64frombits(binary.LittleEndian.Uint64(row[8*i:]))
			out = binary.LittleEndian.AppendUint32(out, math.Float32bits(float32(double)))
			continue
		}
		var v uint64
		if d.bits%8 == 0 {
			for _, b := range slices.Backward(row[i*d.bits/8:][:d.bits/8]) {
				v = v<<8 | uint64(b)
			}
		} else {
			for bit := range d.bits {
				v = v<<1 | uint64(raster.Bits(row, i*d.bits+bit, 1))
			}
		}
		if d.number == signed {
			v ^= 1 << (d.bits - 1)
		}
		most := uint64(1)<<d.bits - 1
		scaled := (v*(1<<(8*size)-1) + most/2) / most
		out = append(out, byte(scaled))
		if size == 2 {
			out = append(out, byte(scaled>>8))
		}
	}
	return out
}

// unsignChroma moves the 0 of a and b to the middle of their range, in a row of RGBA with samples of some bytes.
func unsignChroma(row []byte, size int) {
	const sign = 0x80
	for texel := range slices.Chunk(row, 4*size) {
		texel[2*size-1] ^= sign
		texel[3*size-1] ^= sign
	}
}

// interpret turns the samples in a one-row image into colours.
func (d *decoder) interpret(line formats.Image) error {
	if d.recolour == nil {
		return nil
	}
	return raster.Recolour(line, d.recolour)
}

func invert(texels []formats.RGBA) {
	for i, t := range texels {
		texels[i] = formats.RGBA{1 - t[0], 1 - t[1], 1 - t[2]}
	}
}

func (d *decoder) lookUp(texels []formats.RGBA) {
	entries := len(d.palette) / 3
	for i, t := range texels {
		index := int(t[0]*float32(entries-1) + 0.5)
		for c := range 3 {
			texels[i][c] = float32(d.palette[c*entries+index]>>8) / 255
			if d.sample == raster.Word {
				texels[i][c] = float32(d.palette[c*entries+index]) / math.MaxUint16
			}
		}
	}
}
