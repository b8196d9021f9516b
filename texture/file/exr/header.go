package exr

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"io"
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

const (
	magic = "\x76\x2f\x31\x01"

	flagMultiPart = 0x1000

	attributesAt = 8 // after the magic number and the flags
	offsetSize   = 8 // of an entry in the table of blocks
)

type pixelType int32

const (
	typeUint pixelType = iota
	typeHalf
	typeFloat
)

func (t pixelType) size() int {
	if t == typeHalf {
		return 2
	}
	return 4
}

// channelRecord follows a channel's name. A step above 1 means that only some pixels have a sample.
type channelRecord struct {
	Type         pixelType
	Perceptual   uint8 // the values are not linear light, which lossy methods take into account
	_            [3]byte
	StepX, StepY int32
}

type channel struct {
	channelRecord
	name string
}

func (c channel) step() image.Point { return image.Pt(int(c.StepX), int(c.StepY)) }

// samples counts the multiples of step from first up to end.
func samples(first, end int, step int32) int {
	const positive = 1 << 40 // division must round down
	shift := positive / int64(step) * int64(step)
	return int((int64(end)-1+shift)/int64(step) - (int64(first)-1+shift)/int64(step))
}

// size returns how many samples the channel has in a rectangle.
func (c channel) size(r image.Rectangle) (across, down int) {
	return samples(r.Min.X, r.Max.X, c.StepX), samples(r.Min.Y, r.Max.Y, c.StepY)
}

// header is that of one part.
type header struct {
	index         int
	multiPart     bool
	name          string
	channels      []channel
	method        method
	data, display image.Rectangle
	tile          image.Point // zero for scanlines
	primaries     chromaticities
	deep          bool
	hasLevels     bool
	unread        []string // the names of attributes
	blocks        uint32   // how many its table lists, in a file of several parts
	tableAt       int64
}

// frame returns what the picture covers: the display window, if there is one.
func (h *header) frame() image.Rectangle {
	if h.display.Empty() {
		return h.data
	}
	return h.display
}

// check refuses a part that cannot be decoded.
func (h *header) check() error {
	const firstHTJ2K, lastHTJ2K = 10, 11
	const longest = 1 << 20 // which leaves room for pixels beyond the frame, and keeps sizes from overflowing
	switch size := h.data.Size(); {
	case h.method >= firstHTJ2K && h.method <= lastHTJ2K:
		return raster.Unsupported("HTJ2K compression; save it with ZIP, PIZ or DWAA")
	case int(h.method) >= len(methods):
		return raster.Unsupported("compression %d; save it with ZIP, PIZ or DWAA", h.method)
	case h.data.Empty():
		return raster.Damaged("its pixels cover %v", h.data)
	case max(size.X, size.Y) > longest:
		return fmt.Errorf("%w: it has %dx%d pixels", texture.ErrTooLarge, size.X, size.Y)
	}
	return nil
}

// attributeReader reads a header, counts its bytes, and remembers an error.
type attributeReader struct {
	in  *bufio.Reader
	at  int64
	err error
}

func (c *attributeReader) name() string {
	text, err := c.in.ReadSlice(0)
	c.at += int64(len(text))
	if err != nil || c.err != nil {
		c.err = raster.Damaged("the header breaks off at byte %d", c.at)
		return ""
	}
	return string(text[:len(text)-1])
}

// value returns an attribute's bytes, or nil for one too long to matter here.
func (c *attributeReader) value() []byte {
	const longest = 1 << 20
	var size uint32
	var data []byte
	err := binary.Read(c.in, binary.LittleEndian, &size)
	if size > longest {
		_, err = io.CopyN(io.Discard, c.in, int64(size))
	} else if err == nil {
		data = make([]byte, size)
		_, err = io.ReadFull(c.in, data)
	}
	c.at += 4 + int64(size)
	if err != nil {
		c.err = raster.Damaged("an attribute of %d bytes runs past the end of the file", size)
	}
	return data
}

func readHeaders(r *io.SectionReader) (headers []*header, err error) {
	start, err := raster.Section(r, nil, 0, attributesAt)
	if err != nil {
		return nil, err
	}
	flags := binary.LittleEndian.Uint32(start[len(magic):])
	multiPart := flags&flagMultiPart != 0
	c := attributeReader{in: raster.From(r, attributesAt), at: attributesAt}
	// An empty name ends a part's attributes, and another one the list of parts.
	for len(headers) == 0 || multiPart {
		name := c.name()
		if name == "" {
			break
		}
		h := &header{index: len(headers), multiPart: multiPart, primaries: bt709}
		for ; name != "" && err == nil; name = c.name() {
			c.name() // the type, which the name settles
			if value := c.value(); c.err == nil {
				err = h.set(name, value)
			}
		}
		if err != nil {
			return nil, err
		}
		headers = append(headers, h)
	}
	for _, h := range headers {
		h.tableAt = c.at
		c.at += offsetSize * int64(h.blocks)
	}
	return headers, c.err
}

// routineAttributes are in every file, or say only how and when it was written.
var routineAttributes = []string{
	"lineOrder", "pixelAspectRatio", "screenWindowCenter", "screenWindowWidth", "version",
	"capDate", "Software", "software", "xDensity",
}

func (h *header) set(name string, value []byte) (err error) {
	switch name {
	case "channels":
		return h.setChannels(value)
	case "compression":
		_, err = binary.Decode(value, binary.LittleEndian, &h.method)
	case "chunkCount":
		_, err = binary.Decode(value, binary.LittleEndian, &h.blocks)
	case "chromaticities":
		_, err = binary.Decode(value, binary.LittleEndian, &h.primaries)
		h.unread = append(h.unread, name)
	case "name":
		h.name = string(value)
		h.unread = append(h.unread, name)
	case "type":
		h.deep = bytes.HasPrefix(value, []byte("deep"))
	case "tiles":
		var size struct{ X, Y int32 }
		_, err = binary.Decode(value, binary.LittleEndian, &size)
		if err == nil && min(size.X, size.Y) < 1 {
			return raster.Damaged("tiles of %dx%d pixels", size.X, size.Y)
		}
		h.tile = image.Pt(int(size.X), int(size.Y))
		const modeAt, levelModes = 8, 0x0f
		h.hasLevels = len(value) > modeAt && value[modeAt]&levelModes != 0
	case "dataWindow":
		h.data, err = decodeWindow(value)
	case "displayWindow":
		h.display, err = decodeWindow(value)
	default:
		if !slices.Contains(routineAttributes, name) {
			h.unread = append(h.unread, name)
		}
	}
	if err != nil {
		return raster.Damaged("the attribute %s has only %d bytes", name, len(value))
	}
	return nil
}

// decodeWindow reads a box that includes its last row and column.
func decodeWindow(value []byte) (image.Rectangle, error) {
	var box struct{ Left, Top, Right, Bottom int32 }
	_, err := binary.Decode(value, binary.LittleEndian, &box)
	return image.Rectangle{
		Min: image.Pt(int(box.Left), int(box.Top)),
		Max: image.Pt(int(box.Right)+1, int(box.Bottom)+1),
	}, err
}

func (h *header) setChannels(list []byte) error {
	h.channels = nil
	for len(list) > 1 {
		name, rest, _ := bytes.Cut(list, []byte{0})
		c := channel{name: string(name)}
		n, err := binary.Decode(rest, binary.LittleEndian, &c.channelRecord)
		if err != nil || c.Type < typeUint || c.Type > typeFloat || min(c.StepX, c.StepY) < 1 {
			return raster.Damaged("channel %.40q has type %d and sampling %dx%d", name, c.Type, c.StepX, c.StepY)
		}
		h.channels = append(h.channels, c)
		list = rest[n:]
	}
	return nil
}
