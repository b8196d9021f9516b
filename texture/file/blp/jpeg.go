package blp

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// A level's JPEG is the start that all share, then its own bytes. Its four components are blue, green, red and alpha,
// with no colour transform and no marker that says so.

const (
	// noTransform is Adobe's segment for components that are stored as they are. Go's decoder needs it.
	noTransform = "\xff\xee\x00\x0eAdobe\x00\x64\x00\x00\x00\x00\x00"
	endOfImage  = "\xff\xd9"

	markerPrefix = 0xff
	startOfScan  = 0xda

	// longestStart is the most bytes before a scan. The game takes no more than 624 for the shared part.
	longestStart = 1 << 18
)

// jpegSource decodes each level once, when it is first read.
type jpegSource struct {
	*origin
	shared stored.Span

	mu      sync.Mutex
	decoded [maxLevels][]byte
}

func (o *origin) openJPEG() error {
	var length uint32
	at := o.header.version.size()
	if err := stored.ReadStruct(o.reader, at, binary.LittleEndian, &length); err != nil {
		return err
	}
	src := &jpegSource{origin: o, shared: stored.Span{Offset: at + int64(binary.Size(length)), Length: int64(length)}}
	if err := o.checkInside(src.shared); err != nil {
		return fmt.Errorf("the JPEG header: %w", err)
	}
	o.about, o.source = "JPEG", src
	const hasAlpha = 8 // tools write other bits beside it
	if o.header.alphaBits&hasAlpha == 0 {
		o.desc.Format = formats.B8G8R8X8Unorm
	}
	return o.findLevels(src.findLevel)
}

// findLevel reads just enough of a JPEG to know its size.
func (src *jpegSource) findLevel(level int) (stored.Span, error) {
	span := src.header.places.span(level)
	if err := src.checkInside(span); err != nil {
		return span, err
	}
	_, config, err := src.open(span)
	if err != nil {
		return span, err
	}
	e := src.desc.Extent(level)
	const texelsPerByte = 8 * 64 // every 8x8 block takes at least a bit
	width, height := max(config.Width, e.Width), max(config.Height, e.Height)
	if int64(width)*int64(height)/texelsPerByte > src.shared.Length+span.Length {
		return span, fmt.Errorf("%w: %d bytes are too few for a JPEG of %dx%d",
			texture.ErrCorrupt, span.Length, width, height)
	}
	if config.Width != e.Width || config.Height != e.Height {
		src.meta.Notef("blp-stand-ins",
			"Some levels are JPEGs of another size, as tools write to save room. They are shown cut to size.")
	}
	return span, nil
}

// open returns a level as a JPEG that Go's decoder takes, and what its header says.
func (src *jpegSource) open(level stored.Span) (io.Reader, image.Config, error) {
	const shortBuffer = 1024
	whole := io.MultiReader(src.shared.In(src.reader), level.In(src.reader), strings.NewReader(endOfImage))
	rest := bufio.NewReaderSize(whole, shortBuffer)
	start, scan, err := readUpToScan(rest)
	if err != nil {
		return nil, image.Config{}, jpegError(err)
	}
	config, err := jpeg.DecodeConfig(bytes.NewReader(slices.Concat(start, scan)))
	if config.ColorModel == color.CMYKModel {
		start = append(start, noTransform...) // last, so that it overrules any other, as the game does
	}
	return io.MultiReader(bytes.NewReader(start), bytes.NewReader(scan), rest), config, jpegError(err)
}

// readUpToScan returns the segments before the first scan, and the marker and length of that.
func readUpToScan(r *bufio.Reader) (start, scan []byte, err error) {
	const markerSize, lengthSize = 2, 2
	next := markerSize // the start of the image has no length
	for len(start) < longestStart {
		segment := make([]byte, next)
		if _, err := io.ReadFull(r, segment); err != nil {
			return nil, nil, err
		}
		start = append(start, segment...)
		ahead, err := r.Peek(markerSize + lengthSize)
		switch {
		case err != nil:
			return nil, nil, err
		case ahead[0] != markerPrefix || ahead[1] == markerPrefix: // padding
			next = 1
		case ahead[1] == startOfScan:
			scan = slices.Clone(ahead)
			_, err = r.Discard(len(scan))
			return start, scan, err
		default:
			next = markerSize + int(binary.BigEndian.Uint16(ahead[markerSize:]))
		}
	}
	return nil, nil, jpeg.FormatError("no scan")
}

// jpegError tells damage from a JPEG that cannot be handled, and both from a file that cannot be read.
func jpegError(err error) error {
	if _, ok := errors.AsType[jpeg.UnsupportedError](err); ok {
		return fmt.Errorf("%w: %w; save it with a palette", texture.ErrUnsupported, err)
	}
	if _, ok := errors.AsType[jpeg.FormatError](err); ok {
		return fmt.Errorf("%w: %w", texture.ErrCorrupt, err)
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("%w: its JPEG ends too soon", texture.ErrCorrupt)
	}
	return err
}

func (src *jpegSource) ReadAt(s texture.Subresource, dst []byte, offset int64) error {
	src.mu.Lock()
	defer src.mu.Unlock()
	if src.decoded[s.Level] == nil {
		texels, err := src.decode(s.Level)
		if err != nil {
			return fmt.Errorf("blp: level %d: %w", s.Level, err)
		}
		src.decoded[s.Level] = texels
	}
	copy(dst, src.decoded[s.Level][offset:])
	return nil
}

func (src *jpegSource) decode(level int) ([]byte, error) {
	r, config, err := src.open(src.levels[level])
	if err != nil {
		return nil, err
	}
	const decoderBytes = 24 // for each texel: its planes, its result, and the coefficients of a progressive JPEG
	needed := decoderBytes*int64(config.Width)*int64(config.Height) + src.desc.Bytes()
	if err := texture.CheckMemory(needed); err != nil {
		return nil, err
	}
	picture, err := jpeg.Decode(r)
	if err != nil {
		return nil, jpegError(err)
	}
	texels := cutTo(components(picture), src.desc.Extent(level).Bounds())
	if !src.desc.Format.Has(formats.Alpha) {
		for texel := range slices.Chunk(texels, len(formats.RGBA8{})) {
			texel[formats.Alpha] = opaque
		}
	}
	return texels, nil
}

// components returns a picture with the JPEG's components as its bytes. An ordinary JPEG, which some tools write, has
// blue in red's place too.
func components(picture image.Image) *image.RGBA {
	if inks, ok := picture.(*image.CMYK); ok {
		for i, ink := range inks.Pix {
			inks.Pix[i] = ^ink // the decoder has inverted it
		}
		return (*image.RGBA)(inks)
	}
	plain := image.NewRGBA(picture.Bounds()) // it is opaque, so nothing is multiplied
	draw.Draw(plain, plain.Rect, picture, image.Point{}, draw.Src)
	return plain
}

// cutTo returns the bytes of a picture's top left corner, with zeros where it is too small.
func cutTo(picture *image.RGBA, size image.Rectangle) []byte {
	if picture.Rect == size {
		return picture.Pix
	}
	cut := image.NewRGBA(size)
	draw.Draw(cut, size, picture, image.Point{}, draw.Src) // which copies bytes between two of this type
	return cut.Pix
}
