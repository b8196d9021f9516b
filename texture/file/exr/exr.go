// Package exr reads and writes OpenEXR pictures. Values pass as stored: alpha is neither applied nor removed.
package exr

import (
	"bytes"
	"context"
	"encoding/binary"
	"image"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/x448/float16"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

var pictures = raster.Type{Name: "EXR", Parse: parse}

// Match reports whether a file's first bytes are those of an OpenEXR file.
func Match(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }

// Stat reads the header.
func Stat(r *io.SectionReader) (texture.Info, error) { return pictures.Stat(r) }

// Read decodes the top level of the first part, as half or full floats.
func Read(r *io.SectionReader) (*texture.Texture, error) { return pictures.Read(r) }

type decoder struct {
	*header
	file    *io.SectionReader
	targets map[int]formats.Channel // by index among the file's channels
	grey    bool
	alpha   bool
	sample  raster.Sample
}

func parse(r *io.SectionReader) (raster.Picture, error) {
	h, err := readHeader(r)
	switch {
	case err != nil:
		return raster.Picture{}, err
	case h.deep:
		return raster.Picture{}, raster.Unsupported("deep images")
	case int(h.method) >= len(methods):
		return raster.Picture{}, raster.Unsupported("compression %d", h.method)
	}
	d := &decoder{header: h, file: r, sample: raster.Half}
	if d.chooseChannels(); len(d.targets) == 0 {
		return raster.Picture{}, raster.Damaged("none of its %d channels covers every pixel", len(h.channels))
	}
	p := raster.Picture{Width: h.data.Dx(), Height: h.data.Dy(), Format: d.sample.Format(!d.grey, d.alpha), Decode: d.decode}
	p.Least = h.size(h.data) / methods[h.method].ratio
	if len(d.targets) < len(h.channels) || h.flags&flagMultiPart != 0 {
		var names []string
		for i, c := range h.channels {
			if _, ok := d.targets[i]; ok {
				names = append(names, c.name)
			}
		}
		p.NoteAs(texture.Unread, "exr-channels", "The file has more channels or parts than these, which are shown: %q.", names)
	}
	p.NoAlpha = !d.alpha
	if h.hasLevels {
		p.NoteAs(texture.Unread, "exr-levels", "The file has mip levels. Only the top one is read.")
	}
	p.NoteMetadata("exr-metadata", h.unread)
	if h.data != h.display {
		p.NoteAs(texture.Unread, "exr-window", "The pixels cover %v, and the frame is %v. The pixels are shown.", h.data, h.display)
	}
	return p, nil
}

// chooseChannels takes red, green and blue from the first layer that has any, the unnamed layer first; or else one channel as grey.
func (d *decoder) chooseChannels() {
	d.targets = map[int]formats.Channel{}
	for _, wanted := range []func(layer string) bool{
		func(layer string) bool { return layer == "" },
		func(layer string) bool { return strings.HasSuffix(layer, "COMBINED.") },
		func(string) bool { return true },
	} {
		for _, names := range channelSets {
			lead := d.find(func(layer, name string) bool { return wanted(layer) && slices.Contains(names.leads, name) })
			if lead >= 0 {
				d.take(lead, names.colours)
				return
			}
		}
	}
	if lead := d.find(func(string, string) bool { return true }); lead >= 0 {
		d.take(lead, channelSets[0].colours)
	}
}

// channelSets has what red, green and blue may be called, likeliest first. Any of the leads tells that a layer has the set.
var channelSets = []struct{ leads, colours []string }{
	{[]string{"R", "G", "B"}, []string{"R", "G", "B"}},
	{[]string{"RED"}, []string{"RED", "GREEN", "BLUE"}},
	{[]string{"X"}, []string{"X", "Y", "Z"}},
	{[]string{"Y"}, nil},
}

// split returns a channel's layer, with its dot, and its own name, in capitals.
func (c channel) split() (layer, name string) {
	name = strings.ToUpper(c.name)
	dot := strings.LastIndexByte(name, '.') + 1
	return name[:dot], name[dot:]
}

func (d *decoder) find(match func(layer, name string) bool) int {
	return slices.IndexFunc(d.channels, func(c channel) bool { return c.StepX == 1 && c.StepY == 1 && match(c.split()) })
}

// take reads the colours of the lead's layer, with its alpha or else the file's.
func (d *decoder) take(lead int, colours []string) {
	chosen, _ := d.channels[lead].split()
	for c, wanted := range colours {
		if i := d.find(func(layer, name string) bool { return layer == chosen && name == wanted }); i >= 0 {
			d.targets[i] = formats.Channel(c)
		}
	}
	for _, wanted := range []string{chosen, ""} {
		if i := d.find(func(layer, name string) bool { return layer == wanted && (name == "A" || name == "ALPHA") }); i >= 0 {
			d.targets[i] = formats.Alpha
			break
		}
	}
	d.settle(lead)
}

func (d *decoder) settle(lead int) {
	if _, coloured := d.targets[lead]; !coloured || len(d.targets) == 1 {
		d.targets[lead], d.grey = formats.Red, true
	}
	for i, c := range d.targets {
		if d.alpha = d.alpha || c == formats.Alpha; d.channels[i].Type != typeHalf {
			d.sample = raster.Single
		}
	}
}

// size returns the bytes of a rectangle when it is not compressed.
func (h *header) size(r image.Rectangle) (total int64) {
	for _, c := range h.channels {
		across, down := c.size(r)
		total += int64(across) * int64(down) * int64(c.Type.size())
	}
	return total
}

func (d *decoder) decode(dst formats.Image) error {
	if m := methods[d.method]; m.inflate == nil && d.method != methodNone {
		return raster.Unsupported("%s compression; save it with ZIP or PIZ", m.name)
	}
	step := image.Pt(dst.Width, methods[d.method].rows)
	if d.tile != (image.Point{}) {
		step = image.Pt(min(d.tile.X, dst.Width), min(d.tile.Y, dst.Height))
	}
	across, down := (dst.Width+step.X-1)/step.X, (dst.Height+step.Y-1)/step.Y
	table, err := raster.Section(d.file, nil, d.tableAt, 8*int64(across)*int64(down))
	if err != nil {
		return err
	}
	for entry := range slices.Chunk(table, 8) {
		if at := binary.LittleEndian.Uint64(entry); at == 0 || at >= uint64(d.file.Size()) {
			return raster.Damaged("a block starts at byte %d of %d", at, d.file.Size())
		}
	}
	return parallel.For(context.Background(), across*down, func(i int) error {
		r := image.Rectangle{Max: step}.Add(image.Pt(i%across*step.X, i/across*step.Y)).Intersect(dst.Bounds())
		data, err := d.readBlock(int64(binary.LittleEndian.Uint64(table[8*i:])), r.Add(d.data.Min))
		if err == nil {
			d.place(dst.Sub(r), r.Add(d.data.Min), data)
		}
		return err
	})
}

// readBlock returns a block's rows, each with one channel after another.
func (d *decoder) readBlock(at int64, r image.Rectangle) ([]byte, error) {
	if at += 4; d.tile != (image.Point{}) { // past its coordinates, which the table has settled
		at += 12
	}
	if d.flags&flagMultiPart != 0 {
		at += 4
	}
	packed, err := raster.Section(d.file, nil, at, 4)
	if err == nil {
		packed, err = raster.Section(d.file, nil, at+4, int64(binary.LittleEndian.Uint32(packed)))
	}
	size, m := d.size(r), methods[d.method]
	switch {
	case err != nil || int64(len(packed)) >= size: // a block that would not shrink is stored as it is
		return packed, err
	case size > m.ratio*int64(len(packed)):
		return nil, raster.Damaged("a block of %d bytes, where %d are needed", len(packed), size)
	}
	if err := texture.CheckMemory(size); err != nil {
		return nil, err
	}
	data := make([]byte, size)
	return data, m.inflate(block{d.channels, r, data}, packed)
}

func (d *decoder) place(part formats.Image, r image.Rectangle, data []byte) {
	var wide []byte
	for y := 0; y < part.Height && !d.alpha; y++ {
		d.sample.Opaque(raster.Row(part, y), part.Format)
	}
	for run := range (block{d.channels, r, data}).runs {
		c, shown := d.targets[run.channel]
		if !shown {
			continue
		}
		if kind := d.channels[run.channel].Type; d.sample == raster.Single && kind != typeFloat {
			wide = appendFloats(wide[:0], run.data, kind)
			run.data = wide
		}
		raster.Spread(raster.Row(part, run.y-r.Min.Y), part.Format, c, d.grey, run.data, d.sample.Size())
	}
}

func appendFloats(dst, src []byte, kind pixelType) []byte {
	for sample := range slices.Chunk(src, kind.size()) {
		v := float16.Frombits(binary.LittleEndian.Uint16(sample)).Float32()
		if kind == typeUint {
			v = float32(binary.LittleEndian.Uint32(sample))
		}
		dst = binary.LittleEndian.AppendUint32(dst, math.Float32bits(v))
	}
	return dst
}
