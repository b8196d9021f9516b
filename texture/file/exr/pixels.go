package exr

import (
	"context"
	"encoding/binary"
	"image"
	"io"
	"math"
	"slices"

	"github.com/x448/float16"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

// size returns the bytes of a rectangle when it is not compressed.
func (h *header) size(r image.Rectangle) (total int64) {
	for _, c := range h.channels {
		across, down := c.size(r)
		total += int64(across) * int64(down) * int64(c.Type.size())
	}
	return total
}

// output is a picture that is being filled. Its image covers the frame.
type output struct {
	selection
	image formats.Image
}

// use is where one of a part's channels goes.
type use struct {
	*output
	channel formats.Channel
	sample  raster.Sample
}

// decoder reads the blocks of one part.
type decoder struct {
	*header
	file   *io.SectionReader
	uses   [][]use        // by channel
	sparse []*sparsePlane // by channel; nil unless it is subsampled and used
}

// decode fills some of the part's pictures.
func (h *header) decode(file *io.SectionReader, outputs []*output) error {
	d := &decoder{header: h, file: file, uses: make([][]use, len(h.channels))}
	for _, o := range outputs {
		for c, i := range o.sources {
			if i != absent {
				d.uses[i] = append(d.uses[i], use{o, formats.Channel(c), o.sample()})
			}
		}
	}
	if err := d.allocateSparse(); err != nil {
		return err
	}
	if err := d.readBlocks(); err != nil {
		return err
	}
	for _, o := range outputs {
		if err := d.finish(o); err != nil {
			return err
		}
	}
	return nil
}

func (d *decoder) allocateSparse() error {
	const floatSize = 4
	var total int64
	d.sparse = make([]*sparsePlane, len(d.channels))
	for i, c := range d.channels {
		if d.uses[i] == nil || c.step() == image.Pt(1, 1) {
			continue
		}
		across, down := c.size(d.data)
		total += floatSize * int64(across) * int64(down)
		if err := texture.CheckMemory(total); err != nil {
			return err
		}
		d.sparse[i] = newSparsePlane(c, d.data)
	}
	return nil
}

func (d *decoder) readBlocks() error {
	size := d.data.Size()
	step := image.Pt(size.X, methods[d.method].rows)
	if d.tile != (image.Point{}) {
		step = image.Pt(min(d.tile.X, size.X), min(d.tile.Y, size.Y))
	}
	across := (size.X + step.X - 1) / step.X
	down := (size.Y + step.Y - 1) / step.Y
	table, err := raster.Section(d.file, nil, d.tableAt, offsetSize*int64(across)*int64(down))
	if err != nil {
		return err
	}
	for entry := range slices.Chunk(table, offsetSize) {
		if at := binary.LittleEndian.Uint64(entry); at == 0 || at >= uint64(d.file.Size()) {
			return raster.Damaged("a block starts at byte %d of %d", at, d.file.Size())
		}
	}
	const sparseReach = 2 // a pixel in the frame may need samples beside it
	return parallel.For(context.Background(), across*down, func(i int) error {
		corner := d.data.Min.Add(image.Pt(i%across*step.X, i/across*step.Y))
		bounds := image.Rectangle{Max: step}.Add(corner).Intersect(d.data)
		if !bounds.Overlaps(d.frame().Inset(-sparseReach)) {
			return nil
		}
		data, err := d.readBlock(int64(binary.LittleEndian.Uint64(table[offsetSize*i:])), bounds)
		if err == nil {
			d.place(block{d.channels, bounds, data})
		}
		return err
	})
}

// readPacked returns a block's data as it is stored. It skips the coordinates, which the table has settled.
func (d *decoder) readPacked(at int64) ([]byte, error) {
	const word = 4
	if d.multiPart {
		at += word // the number of the part
	}
	if d.tile != (image.Point{}) {
		at += 4 * word // x and y of the tile, and of its level
	} else {
		at += word // y
	}
	length, err := raster.Section(d.file, nil, at, word)
	if err != nil {
		return nil, err
	}
	return raster.Section(d.file, nil, at+word, int64(binary.LittleEndian.Uint32(length)))
}

// readBlock returns a block's rows, each with one channel after another.
func (d *decoder) readBlock(at int64, r image.Rectangle) ([]byte, error) {
	packed, err := d.readPacked(at)
	if err != nil {
		return nil, err
	}
	size := d.size(r)
	m := methods[d.method]
	switch {
	case int64(len(packed)) >= size: // a block that would not shrink is stored as it is
		return packed, nil
	case size > m.ratio*int64(len(packed)):
		return nil, raster.Damaged("a block of %d bytes, where %d are needed", len(packed), size)
	}
	const copies = 3 // that inflating may hold at once
	if err := texture.CheckMemory(copies * size); err != nil {
		return nil, err
	}
	data := make([]byte, size)
	return data, m.inflate(block{d.channels, r, data}, packed)
}

// place copies the channels that are used from a block into the pictures, as far as it lies in the frame.
func (d *decoder) place(b block) {
	frame := d.frame()
	visible := b.bounds.Intersect(frame)
	var wide []byte
	for run := range b.runs {
		kind := d.channels[run.channel].Type
		if plane := d.sparse[run.channel]; plane != nil {
			plane.put(image.Pt(b.bounds.Min.X, run.y), run.data, kind)
			continue
		}
		row := visible.Intersect(image.Rect(visible.Min.X, run.y, visible.Max.X, run.y+1))
		if row.Empty() {
			continue
		}
		for _, u := range d.uses[run.channel] {
			data := run.data[(row.Min.X-b.bounds.Min.X)*kind.size():]
			if u.sample == raster.Single && kind != typeFloat {
				wide = appendFloats(wide[:0], data, kind)
				data = wide
			}
			line := u.image.Sub(row.Sub(frame.Min))
			raster.Spread(raster.Row(line, 0), line.Format, u.channel, u.grey, data, u.sample.Size())
		}
	}
}

// put stores the samples of a run that starts at or after a pixel.
func (p *sparsePlane) put(from image.Point, data []byte, kind pixelType) {
	at := (from.Y-p.first.Y)/p.step.Y*p.size.X + (from.X-p.first.X+p.step.X-1)/p.step.X
	for sample := range slices.Chunk(data, kind.size()) {
		p.values[at] = kind.value(sample)
		at++
	}
}

// finish gives a picture what no block has for each pixel: a missing alpha, and subsampled channels.
func (d *decoder) finish(o *output) error {
	if !o.hasAlpha() {
		o.sample().Opaque(o.image.Data, o.image.Format)
	}
	isSparse := func(i int) bool { return d.sparse[i] != nil }
	if !o.chroma && !slices.ContainsFunc(o.shown(), isSparse) {
		return nil
	}
	frame := d.frame()
	visible := d.data.Intersect(frame)
	return parallel.For(context.Background(), visible.Dy(), func(y int) error {
		row := image.Rect(0, y, visible.Dx(), y+1).Add(visible.Min)
		texels := make([]formats.RGBA, row.Dx())
		if err := o.image.Decode(texels, row.Sub(frame.Min)); err != nil {
			return err
		}
		d.fillSparse(o, texels, row.Min)
		if o.chroma {
			fromChroma(texels, d.primaries.luminances())
		}
		return o.image.Encode(texels, row.Sub(frame.Min), formats.Options{})
	})
}

// fillSparse gives a row of texels the values of the subsampled channels.
func (d *decoder) fillSparse(o *output, texels []formats.RGBA, first image.Point) {
	for c, i := range o.sources {
		if i == absent || d.sparse[i] == nil {
			continue
		}
		for x := range texels {
			v := d.sparse[i].at(first.Add(image.Pt(x, 0)))
			texels[x][c] = v
			if o.grey && c == 0 {
				texels[x][1], texels[x][2] = v, v
			}
		}
	}
}

func (t pixelType) value(sample []byte) float32 {
	switch t {
	case typeHalf:
		return float16.Frombits(binary.LittleEndian.Uint16(sample)).Float32()
	case typeUint:
		return float32(binary.LittleEndian.Uint32(sample))
	default:
		return math.Float32frombits(binary.LittleEndian.Uint32(sample))
	}
}

// appendFloats widens halves or whole numbers to full floats.
func appendFloats(dst, src []byte, kind pixelType) []byte {
	for sample := range slices.Chunk(src, kind.size()) {
		dst = binary.LittleEndian.AppendUint32(dst, math.Float32bits(kind.value(sample)))
	}
	return dst
}
