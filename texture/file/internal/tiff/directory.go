package tiff

import (
	"io"
	"math"
	"slices"
	"strings"

	"github.com/texelier/texelier/texture/file/internal/raster"
)

type tag uint16

const (
	tagSubfileType  tag = 254
	tagWidth        tag = 256
	tagHeight       tag = 257
	tagBits         tag = 258
	tagCompression  tag = 259
	tagPhotometric  tag = 262
	tagFillOrder    tag = 266
	tagStripOffsets tag = 273
	tagOrientation  tag = 274
	tagSamples      tag = 277
	tagStripRows    tag = 278
	tagStripBytes   tag = 279
	tagPlanar       tag = 284
	tagPageName     tag = 285
	tagFax3Options  tag = 292
	tagPredictor    tag = 317
	tagColourMap    tag = 320
	tagTileWidth    tag = 322
	tagTileHeight   tag = 323
	tagTileOffsets  tag = 324
	tagTileBytes    tag = 325
	tagExtraSamples tag = 338
	tagSampleFormat tag = 339
	tagJPEGTables   tag = 347
	tagCoefficients tag = 529
	tagSubsampling  tag = 530
	tagReference    tag = 532
)

// Values of tags.
const (
	whiteIsZero = 0
	blackIsZero = 1
	rgb         = 2
	paletted    = 3
	cmyk        = 5
	yCbCr       = 6
	cieLab      = 8 // a and b are signed
	iccLab      = 9

	unsigned = 1
	signed   = 2
	floating = 3

	premultiplied = 1
	straight      = 2

	interleaved    = 1
	separatePlanes = 2

	highBitFirst = 1
	lowBitFirst  = 2

	noPredictor      = 1
	differences      = 2
	floatDifferences = 3
)

// The field types that are read, and their sizes.
const (
	typeByte      = 1
	typeText      = 2
	typeShort     = 3
	typeLong      = 4
	typeFraction  = 5
	typeUndefined = 7
	typeLong8     = 16
)

var typeSizes = map[uint64]int64{
	typeByte: 1, typeText: 1, typeShort: 2, typeLong: 4, typeFraction: 8, typeUndefined: 1, typeLong8: 8,
}

// field is where a tag's numbers are.
type field struct{ at, count, size int64 }

// directory is the tags of one image, in any order. It keeps the first error.
type directory struct {
	file      *io.SectionReader
	bigEndian bool
	fields    map[tag]field // those of the types that are read
	tags      []tag
	err       error
}

// number reads up to 8 bytes in the file's order.
func (d *directory) number(b []byte) (v uint64) {
	for i, digit := range b {
		if d.bigEndian {
			v = v<<8 | uint64(digit)
		} else {
			v |= uint64(digit) << (8 * i)
		}
	}
	return v
}

func (d *directory) bytes(at, length int64) []byte {
	data, err := raster.Section(d.file, nil, at, length)
	if d.err == nil {
		d.err = err
	}
	return data
}

// readDirectories follows the chain of images. It returns at least the first, and reports whether it reached the end.
func readDirectories(r *io.SectionReader) (all []*directory, whole bool) {
	const bigTIFF, mostImages = 43, 1 << 16
	start := &directory{file: r}
	head := start.bytes(0, 8)
	if start.err != nil {
		return []*directory{start}, false
	}
	start.bigEndian = head[0] == 'M'
	// BigTIFF widens offsets and counts.
	word, countSize := int64(4), int64(2)
	if start.number(head[2:4]) == bigTIFF {
		word, countSize = 8, 8
	}
	at := int64(start.number(start.bytes(word, word)))
	seen := map[int64]struct{}{}
	room := r.Size() // directories that overlap would take time out of all proportion
	for len(all) < mostImages && room >= 0 {
		d := &directory{file: r, bigEndian: start.bigEndian, fields: map[tag]field{}, err: start.err}
		next, size := d.read(at, word, countSize)
		if d.err != nil && all != nil {
			break
		}
		all = append(all, d)
		seen[at] = struct{}{}
		if _, circles := seen[next]; next == 0 || circles {
			return all, true
		}
		at = next
		room -= size
	}
	return all, false
}

// read takes the entries at an offset. It returns where the next image is, or 0, and how many bytes it read.
func (d *directory) read(at, word, countSize int64) (next, size int64) {
	const mostEntries = 1 << 16
	count := int64(min(d.number(d.bytes(at, countSize)), mostEntries))
	at += countSize
	entrySize := entryStart + 2*word
	for entry := range slices.Chunk(d.bytes(at, count*entrySize), int(entrySize)) {
		d.addEntry(entry, at, word)
		at += entrySize
	}
	link, err := raster.Section(d.file, nil, at, word)
	if err != nil || d.err != nil {
		return 0, 0
	}
	return int64(d.number(link)), countSize + count*entrySize + word
}

// entryStart is the size of an entry's tag and type. A word for the count follows, and a word that holds the values or,
// if they do not fit, their offset.
const entryStart = 4

func (d *directory) addEntry(entry []byte, at, word int64) {
	const mostValues = 1 << 40
	t := tag(d.number(entry[:2]))
	valueAt := entryStart + word
	f := field{
		at:    at + valueAt,
		count: int64(min(d.number(entry[entryStart:valueAt]), mostValues)),
		size:  typeSizes[d.number(entry[2:entryStart])],
	}
	if f.count*f.size > word {
		f.at = int64(d.number(entry[valueAt:]))
	}
	d.tags = append(d.tags, t)
	if f.count*f.size > 0 {
		d.fields[t] = f
	}
}

// list returns up to most of a tag's numbers.
func (d *directory) list(t tag, most int) (values []int64) {
	f, ok := d.fields[t]
	if !ok {
		return nil
	}
	for data := d.bytes(f.at, min(f.count, int64(most))*f.size); len(data) > 0; data = data[f.size:] {
		values = append(values, int64(d.number(data[:f.size])))
	}
	return values
}

// value returns a tag's first number.
func (d *directory) value(t tag, absent int) int {
	if values := d.list(t, 1); len(values) > 0 {
		return int(min(uint64(values[0]), math.MaxInt32))
	}
	return absent
}

// raw returns up to most of the bytes of a tag that the picture can do without, or nil.
func (d *directory) raw(t tag, most int64) []byte {
	f := d.fields[t]
	data, _ := raster.Section(d.file, nil, f.at, min(f.count*f.size, most))
	return data
}

// text returns the start of a tag's first string.
func (d *directory) text(t tag) string {
	const longest = 256
	text, _, _ := strings.Cut(string(d.raw(t, longest)), "\x00")
	return text
}

// fractions returns a tag's numbers, or the usual ones unless it has as many.
func (d *directory) fractions(t tag, usual ...float32) (values []float32) {
	size := typeSizes[typeFraction]
	for fraction := range slices.Chunk(d.raw(t, size*int64(len(usual))), int(size)) {
		half := len(fraction) / 2
		values = append(values, float32(d.number(fraction[:half]))/float32(max(d.number(fraction[half:]), 1)))
	}
	if len(values) < len(usual) || d.fields[t].size != size {
		return usual
	}
	return values
}
