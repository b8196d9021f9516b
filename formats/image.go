package formats

import (
	"errors"
	"fmt"
	"image"
	"math"

	"github.com/texelier/texelier/internal/memory"
)

// RGBA is a texel's stored values: absent colour channels are 0 and absent alpha is 1.
type RGBA = [4]float32

// RGBA8 is RGBA clamped to 0..1 and scaled to 255.
type RGBA8 = [4]uint8

// Palette holds the colours of an Indexed format.
type Palette [256]RGBA8

// ErrUnsupported is wrapped by errors about a format without a decoder or an encoder.
var ErrUnsupported = errors.New("not supported")

// Image is one surface in its stored format, top row first. Goroutines may work
// on it at once as long as they write to different blocks.
type Image struct {
	Format        Format
	Width, Height int
	Pitch         int // bytes from one row of blocks to the next
	Data          []byte
	Palette       *Palette // for Indexed formats; nil means DefaultPalette
}

// A codec sets the functions that it has a direct way to do; the others go through them.
type codec struct {
	decode  decodeFunc[RGBA]
	decode8 decodeFunc[RGBA8]
	encode  encodeFunc[RGBA]
	encode8 encodeFunc[RGBA8]
}

type (
	texel               interface{ RGBA | RGBA8 }
	decodeFunc[T texel] func(info *row, im Image, dst []T, r image.Rectangle)
	encodeFunc[T texel] func(info *row, im Image, src []T, r image.Rectangle, o Options)
)

// NewImage allocates a tightly packed image of zeros.
func NewImage(f Format, width, height int) Image {
	pitch, rows := f.Layout(width, height)
	return Image{Format: f, Width: width, Height: height, Pitch: pitch, Data: memory.Allocate(pitch * rows)}
}

// Bounds returns the rectangle of all texels.
func (im Image) Bounds() image.Rectangle { return image.Rect(0, 0, im.Width, im.Height) }

// Check reports an image whose pitch or data is too short for its size.
func (im Image) Check() error {
	if !im.Format.Valid() || im.Width < 1 || im.Height < 1 {
		return fmt.Errorf("formats: a %dx%d image of %v holds nothing", im.Width, im.Height, im.Format)
	}
	if max(im.Width, im.Height) > math.MaxInt/16 { // Layout would overflow
		return fmt.Errorf("formats: a %dx%d image is too large", im.Width, im.Height)
	}
	pitch, rows := im.Format.Layout(im.Width, im.Height)
	if im.Pitch < pitch {
		return fmt.Errorf("formats: pitch %d, but a row of %d %v texels takes %d bytes",
			im.Pitch, im.Width, im.Format, pitch)
	}
	if len(im.Data) < pitch || (len(im.Data)-pitch)/im.Pitch < rows-1 {
		return fmt.Errorf("formats: %d bytes are too few for %d rows at pitch %d", len(im.Data), rows, im.Pitch)
	}
	return nil
}

// Cover returns the smallest rectangle around r that can be read or written on
// its own in a surface of the given size: whole blocks, or all of it if the format is Indivisible.
func (f Format) Cover(r image.Rectangle, width, height int) image.Rectangle {
	bounds := image.Rect(0, 0, width, height)
	if f.Indivisible() {
		return bounds
	}
	shape := f.Block()
	return image.Rect(
		r.Min.X/shape.Width*shape.Width, r.Min.Y/shape.Height*shape.Height,
		ceilDiv(r.Max.X, shape.Width)*shape.Width, ceilDiv(r.Max.Y, shape.Height)*shape.Height,
	).Intersect(bounds)
}

// Sub returns the part of the image that Cover gives for r, sharing its bytes.
func (im Image) Sub(r image.Rectangle) Image {
	r = im.Format.Cover(r, im.Width, im.Height)
	shape := im.Format.Block()
	first := r.Min.Y/shape.Height*im.Pitch + r.Min.X/shape.Width*shape.Bytes
	im.Data = im.Data[min(first, len(im.Data)):]
	im.Width, im.Height = r.Dx(), r.Dy()
	return im
}

// CopyFrom copies the bytes of an image with the same size and block, whatever the pitches.
func (im Image) CopyFrom(src Image) error {
	if im.Width != src.Width || im.Height != src.Height || im.Format.Block() != src.Format.Block() {
		return src.cannotCopyInto(im)
	}
	if err := errors.Join(im.Check(), src.Check()); err != nil {
		return err
	}
	pitch, rows := im.Format.Layout(im.Width, im.Height)
	if im.Format == NV11 && src.Format == NV11 && im.Pitch != src.Pitch {
		// Its chroma rows lie half a pitch apart.
		rows = im.Height
		to, from := im.Data[rows*im.Pitch:], src.Data[rows*src.Pitch:]
		for y := range rows {
			copy(to[y*(im.Pitch/2):][:pitch/2], from[y*(src.Pitch/2):])
		}
	}
	for y := range rows {
		copy(im.Data[y*im.Pitch:][:pitch], src.Data[y*src.Pitch:])
	}
	return nil
}

func (im Image) cannotCopyInto(to Image) error {
	return fmt.Errorf("formats: cannot copy %dx%d %v into %dx%d %v",
		im.Width, im.Height, im.Format, to.Width, to.Height, to.Format)
}

func (im Image) checkRegion(r image.Rectangle, texels int) error {
	if err := im.Check(); err != nil {
		return err
	}
	if r.Empty() || !r.In(im.Bounds()) {
		return fmt.Errorf("formats: region %v is not inside %dx%d", r, im.Width, im.Height)
	}
	if texels < r.Dx()*r.Dy() {
		return fmt.Errorf("formats: %d texels, but region %v has %d", texels, r, r.Dx()*r.Dy())
	}
	return nil
}

func (im Image) checkDecode(r image.Rectangle, texels int) error {
	if !im.Format.CanDecode() {
		return fmt.Errorf("formats: decoding %v is %w", im.Format, ErrUnsupported)
	}
	return im.checkRegion(r, texels)
}

func (im Image) checkEncode(r image.Rectangle, texels int) error {
	if !im.Format.CanEncode() {
		return fmt.Errorf("formats: encoding %v is %w", im.Format, ErrUnsupported)
	}
	if err := im.checkRegion(r, texels); err != nil {
		return err
	}
	shape := im.Format.Block()
	if p := im.Format.row().planes; p != nil {
		shape.Width, shape.Height = p.across, p.down
	}
	whole := func(from, to, size, unit int) bool { return from%unit == 0 && (to%unit == 0 || to == size) }
	if !whole(r.Min.X, r.Max.X, im.Width, shape.Width) || !whole(r.Min.Y, r.Max.Y, im.Height, shape.Height) {
		return fmt.Errorf("formats: region %v cuts the %dx%d blocks of %v", r, shape.Width, shape.Height, im.Format)
	}
	return nil
}

// Decode fills dst with the texels of r, row by row.
func (im Image) Decode(dst []RGBA, r image.Rectangle) error {
	if err := im.checkDecode(r, len(dst)); err != nil {
		return err
	}
	info := im.Format.row()
	if info.codec.decode != nil {
		info.codec.decode(info, im, dst, r)
		return nil
	}
	inBands(info, r, 1, func(band image.Rectangle, at int, narrow []RGBA8) {
		info.codec.decode8(info, im, narrow, band)
		Widen(dst[at:], narrow)
	})
	return nil
}

// DecodeRGBA8 is Decode with 8-bit results.
func (im Image) DecodeRGBA8(dst []RGBA8, r image.Rectangle) error {
	if err := im.checkDecode(r, len(dst)); err != nil {
		return err
	}
	info := im.Format.row()
	if info.codec.decode8 != nil {
		info.codec.decode8(info, im, dst, r)
		return nil
	}
	inBands(info, r, 1, func(band image.Rectangle, at int, wide []RGBA) {
		info.codec.decode(info, im, wide, band)
		Narrow(dst[at:], wide)
	})
	return nil
}

// Encode stores src, row by row, into r, which must be whole blocks up to the
// image's edge. Values are rounded to nearest and clamped to what the format holds.
func (im Image) Encode(src []RGBA, r image.Rectangle, o Options) error {
	if err := im.checkEncode(r, len(src)); err != nil {
		return err
	}
	info := im.Format.row()
	if info.codec.encode != nil {
		info.codec.encode(info, im, src, r, o)
		return nil
	}
	inBands(info, r, o.blockRows(info, r), func(band image.Rectangle, at int, buffer []RGBA8) {
		Narrow(buffer, src[at:][:len(buffer)])
		info.codec.encode8(info, im, buffer, band, o)
	})
	return nil
}

// EncodeRGBA8 is Encode from 8-bit values.
func (im Image) EncodeRGBA8(src []RGBA8, r image.Rectangle, o Options) error {
	if err := im.checkEncode(r, len(src)); err != nil {
		return err
	}
	info := im.Format.row()
	if info.codec.encode8 != nil {
		info.codec.encode8(info, im, src, r, o)
		return nil
	}
	inBands(info, r, o.blockRows(info, r), func(band image.Rectangle, at int, buffer []RGBA) {
		Widen(buffer, src[at:][:len(buffer)])
		info.codec.encode(info, im, buffer, band, o)
	})
	return nil
}

// blockRows is how many rows of blocks are encoded together. With RDO they borrow from each other.
func (o Options) blockRows(info *row, r image.Rectangle) int {
	if o.RDO <= 0 || info.class != Compressed {
		return 1
	}
	return max(o.blocksAtOnce()/ceilDiv(r.Dx(), info.block.Width), 1)
}

// inBands calls work for some rows of blocks of r at a time, with
// the index of the band's first texel and a buffer of its size.
func inBands[T texel](info *row, r image.Rectangle, rows int, work func(band image.Rectangle, at int, buffer []T)) {
	step := rows * info.block.Height
	if info.planes != nil {
		step = info.planes.down
	}
	buffer := make([]T, r.Dx()*min(step, r.Dy()))
	for y := r.Min.Y; y < r.Max.Y; {
		end := min((y/step+1)*step, r.Max.Y)
		work(image.Rect(r.Min.X, y, r.Max.X, end), (y-r.Min.Y)*r.Dx(), buffer[:(end-y)*r.Dx()])
		y = end
	}
}

// byteValues has each byte as a share of 255.
var byteValues = func() (values [256]float32) {
	for i := range values {
		values[i] = float32(i) / 255
	}
	return values
}()

// Widen turns 8-bit texels into floats.
func Widen(dst []RGBA, src []RGBA8) {
	dst = dst[:len(src)]
	for i := range src {
		to, t := &dst[i], &src[i]
		to[0], to[1], to[2], to[3] = byteValues[t[0]], byteValues[t[1]], byteValues[t[2]], byteValues[t[3]]
	}
}

// Narrow rounds and clamps texels to 8 bits.
func Narrow(dst []RGBA8, src []RGBA) {
	dst = dst[:len(src)]
	for i := range src {
		t := &src[i]
		dst[i] = RGBA8{toByte(t[0]), toByte(t[1]), toByte(t[2]), toByte(t[3])}
	}
}

func toByte(v float32) uint8 {
	switch {
	case v >= 1:
		return 255
	case v > 0:
		return uint8(float32(v*255) + 0.5) // the conversion stops a fused multiply-add
	}
	return 0
}
