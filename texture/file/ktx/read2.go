package ktx

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math/bits"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/astc"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// header2 is the header of KTX2, with the index of its sections.
type header2 struct {
	Identifier                                        identifier
	Format, TypeSize                                  uint32
	Shape                                             shape
	Scheme                                            scheme
	DescriptorAt, DescriptorBytes, PairsAt, PairBytes uint32
	GlobalAt, GlobalBytes                             uint64
}

// levelEntry is a row of the level index, which follows the header.
type levelEntry struct{ Offset, Length, Inflated uint64 }

const (
	header2Size    = 80
	levelEntrySize = 24

	vkUndefined = 0 // the VkFormat of ETC1S and UASTC

	// The A8B8G8R8_PACK32 formats have the bytes of the R8G8B8A8 ones, and their order.
	vkFirstPackedBytes = 51
	vkLastPackedBytes  = 57
)

func isPackedBytes(vkFormat uint32) bool {
	return vkFormat >= vkFirstPackedBytes && vkFormat <= vkLastPackedBytes
}

// scheme is a supercompression scheme.
type scheme uint32

const (
	schemeNone scheme = iota
	schemeBasisLZ
	schemeZstd
	schemeZlib
)

var schemes = map[scheme]struct {
	container string
	bestRatio uint64 // 0 for one that the specification does not bound
}{
	schemeNone:    {"KTX2", 1},
	schemeBasisLZ: {"KTX2 (BasisLZ)", 0},
	schemeZstd:    {"KTX2 (Zstandard)", 32768},
	schemeZlib:    {"KTX2 (zlib)", 1032},
}

func (o *origin) read2() error {
	var h header2
	if err := stored.ReadStruct(o.reader, 0, binary.LittleEndian, &h); err != nil {
		return err
	}
	row, known := schemes[h.Scheme]
	if !known {
		return fmt.Errorf("%w: supercompression scheme %d", texture.ErrUnsupported, h.Scheme)
	}
	o.scheme = h.Scheme
	o.container = row.container
	if err := o.readFormat(h); err != nil {
		return err
	}
	if err := o.describe(h.Shape); err != nil {
		return err
	}
	if err := o.readPairs(uint64(h.PairsAt), uint64(h.PairBytes), binary.LittleEndian); err != nil {
		return err
	}
	o.unflatten()
	return o.readLevels(h)
}

func (o *origin) readFormat(h header2) error {
	const longest = 4096 // more could only be extension blocks
	data, err := o.section("the format descriptor", uint64(h.DescriptorAt), uint64(min(h.DescriptorBytes, longest)))
	if err != nil {
		return err
	}
	d, samples, err := readDescriptor(data)
	if err != nil {
		if h.Format == vkUndefined { // so only the descriptor could tell
			return err
		}
		o.meta.NoteAs(texture.Flaw, "ktx-descriptor", "The file has no format descriptor.")
	}
	o.colour = d.Colour
	o.vkFormat = h.Format
	if samples > 0 {
		o.channel = data[descriptorSize+sampleChannelAt] & channelMask
	}
	if d.Flags&flagPremultiplied != 0 {
		o.meta.Alpha = texture.AlphaPremultiplied
	}
	o.desc.Format = d.format(h, samples)
	switch f := o.desc.Format; {
	case f == formats.Unknown:
		return fmt.Errorf("%w: VkFormat %d with colour model %d", texture.ErrUnsupported, h.Format, d.Model)
	case (h.Scheme == schemeBasisLZ) != (d.Model == modelETC1S && h.Format == vkUndefined):
		return fmt.Errorf("%w: BasisLZ and ETC1S go together, but this is %v with scheme %d",
			texture.ErrCorrupt, f, h.Scheme)
	case d.Colour.Transfer > transferLinear && !f.SRGB():
		o.meta.NoteAs(texture.Unread, "ktx-transfer",
			"The file names transfer function %d, which %v does not apply.", d.Colour.Transfer, f)
	}
	return nil
}

func (d descriptor) format(h header2, samples int) formats.Format {
	var f formats.Format
	switch {
	case isPackedBytes(h.Format):
		return formats.FromVulkan(h.Format - vkFirstPackedBytes + formats.R8G8B8A8Unorm.Vulkan().Value)
	case h.Format != vkUndefined:
		return formats.FromVulkan(h.Format)
	case d.Model == modelUASTC:
		f = formats.UASTCUnorm
	case d.Model == modelETC1S && samples > 1:
		f = formats.ETC1SAlphaUnorm
	case d.Model == modelETC1S:
		f = formats.ETC1SUnorm
	}
	return f.WithSRGB(d.Colour.Transfer == transferSRGB)
}

// unflatten turns the layers of an incomplete cube back into faces.
func (o *origin) unflatten() {
	listsFaces := func(p texture.Pair) bool { return p.Key == keyIncomplete && len(p.Value) == 1 }
	i := slices.IndexFunc(o.meta.Pairs, listsFaces)
	if i < 0 {
		return
	}
	const allFaces = 1<<texture.CubeFaces - 1
	d := &o.desc
	present := o.meta.Pairs[i].Value[0] & allFaces
	count := bits.OnesCount8(present)
	if count == 0 || d.Kind != texture.Kind2D || d.Width != d.Height || d.Layers%count != 0 {
		return
	}
	d.Kind = texture.KindCube
	d.Layers /= count
	for face := range o.meta.Missing {
		o.meta.Missing[face] = present>>face&1 == 0
	}
	o.meta.Pairs = slices.Delete(o.meta.Pairs, i, i+1)
	o.meta.NoteAs(texture.Unread, "ktx-partial-cube", "The cube has only %d of its faces.", count)
}

func (o *origin) readLevels(h header2) error {
	levels := make([]levelEntry, o.desc.Levels)
	for level := range levels {
		at := header2Size + levelEntrySize*int64(level)
		if err := stored.ReadStruct(o.reader, at, binary.LittleEndian, &levels[level]); err != nil {
			return err
		}
		if err := o.checkLevel(level, levels[level]); err != nil {
			return err
		}
	}
	if astc.IsAmbiguous(o.desc.Format) {
		astc.SettleProfile(&o.desc, &o.meta, o.someBlocks(levels[0]))
	}
	if o.scheme != schemeNone {
		o.source = newInflater(o, levels, h)
		return nil
	}
	locate := func(s texture.Subresource) (stored.Place, bool) {
		l := o.desc.Layout(s.Level)
		offset := int64(levels[s.Level].Offset) + int64(o.image(s))*l.Bytes
		return stored.Place{Offset: offset, Pitch: l.Pitch}, !o.meta.Missing[s.Face]
	}
	o.source = &stored.File{Reader: o.reader, Desc: o.desc, Locate: locate}
	return nil
}

// someBlocks returns the top level, or its start if it is compressed. Damage shows when the level is read.
func (o *origin) someBlocks(top levelEntry) *io.SectionReader {
	if o.scheme == schemeNone {
		return io.NewSectionReader(o.reader, int64(top.Offset), o.levelSize(0))
	}
	var start []byte
	if r, err := o.openLevel(0, top); err == nil {
		start, _ = io.ReadAll(io.LimitReader(r, min(o.levelSize(0), astc.SampleBytes)))
		_ = r.Close() // it only frees memory
	}
	return io.NewSectionReader(bytes.NewReader(start), 0, int64(len(start)))
}

// checkLevel refuses any fault: the largest level comes last, so a file that is cut short has lost it.
func (o *origin) checkLevel(level int, e levelEntry) error {
	size := uint64(o.reader.Size())
	needed := uint64(o.levelSize(level))
	ratio := schemes[o.scheme].bestRatio
	switch {
	case e.Offset > size || e.Length > size-e.Offset:
		return fmt.Errorf("%w: level %d is %d bytes at %d, but the file has %d",
			texture.ErrCorrupt, level, e.Length, e.Offset, size)
	case ratio > 0 && needed > e.Length*ratio:
		return fmt.Errorf("%w: level %d has %d bytes, too few for the %d that %v of %v takes",
			texture.ErrCorrupt, level, e.Length, needed, o.desc.Extent(level), o.desc.Format)
	case o.scheme >= schemeZstd && e.Inflated != needed:
		return fmt.Errorf("%w: level %d claims to inflate to %d bytes, but takes %d",
			texture.ErrCorrupt, level, e.Inflated, needed)
	}
	return nil
}
