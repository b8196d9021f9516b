// Package jpegplanes decodes the JPEGs that Go's decoder refuses: with any sampling, with one to four components
// whatever they mean, and without the end marker. It follows ITU T.81, baseline and progressive.
//
// The segments give the frame and the tables (segments.go). Scans fill in the coefficients of each component (scan.go),
// which are then transformed into a plane of samples, and brought to the picture's size row by row (planes.go).
package jpegplanes

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/dct"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

// Marker is the second byte of a segment.
type Marker uint8

// The markers that others have to know.
const (
	StartOfScan Marker = 0xda
	EndOfImage  Marker = 0xd9
	EXIF        Marker = 0xe1 // or XMP
	Profile     Marker = 0xe2
	Photoshop   Marker = 0xed
	Comment     Marker = 0xfe
)

const (
	baseline        Marker = 0xc0
	extended        Marker = 0xc1
	progressive     Marker = 0xc2
	huffmanTables   Marker = 0xc4
	firstArithmetic Marker = 0xc9
	conditioning    Marker = 0xcc
	lastFrame       Marker = 0xcf
	firstRestart    Marker = 0xd0
	lastRestart     Marker = 0xd7
	quantTables     Marker = 0xdb
	restartInterval Marker = 0xdd
	jfif            Marker = 0xe0
	adobe           Marker = 0xee
	jpegLS          Marker = 0xf7

	markerPrefix = 0xff
	tableCount   = 4
)

// NextSegment skips any bytes before a marker, and the markers that mean nothing between segments.
func NextSegment(in *bufio.Reader) (m Marker, data []byte, err error) {
	for afterPrefix := false; m == 0; {
		b, err := in.ReadByte()
		if err != nil {
			return 0, nil, err
		}
		standsAlone := Marker(b) >= firstRestart && Marker(b) < EndOfImage
		if afterPrefix && b != markerPrefix && !standsAlone {
			m = Marker(b)
		}
		afterPrefix = b == markerPrefix
	}
	if m == EndOfImage {
		return m, nil, nil
	}
	var length uint16
	if err := binary.Read(in, binary.BigEndian, &length); err != nil {
		return m, nil, io.ErrUnexpectedEOF
	}
	data = make([]byte, max(int(length)-2, 0))
	if _, err := io.ReadFull(in, data); err != nil {
		return m, nil, io.ErrUnexpectedEOF
	}
	return m, data, nil
}

// Frame is what the segments before the first scan say of the picture.
type Frame struct {
	Width, Height int

	components           []*component
	progressive          bool
	mostAcross, mostDown int // of any component's blocks in a unit
	isJFIF, isAdobe      bool
	adobeTransform       byte
}

type component struct {
	id           byte
	across, down int // blocks in a unit
	quantTable   byte

	pitch        int // in blocks
	coefficients [][dct.Size]int16
	quant        *[dct.Size]uint16
	finished     uint64 // a bit for each coefficient that has all its precision
	predictor    int32
	dc, ac       *huffman
	samples      []byte
}

// Components returns how many samples a pixel has. It is 0 until the frame's header has been taken.
func (f *Frame) Components() int { return len(f.components) }

// HasChroma reports whether the first three components are YCbCr, by the customs of JFIF and Adobe.
func (f *Frame) HasChroma() bool {
	switch count := len(f.components); {
	case count < 3:
		return false
	case count == 3 && f.isJFIF:
		return true
	case f.isAdobe:
		return f.adobeTransform != 0
	default:
		return count == 3 && string([]byte{f.components[0].id, f.components[1].id, f.components[2].id}) != "RGB"
	}
}

// Take reads a segment if it is about the frame.
func (f *Frame) Take(m Marker, data []byte) error {
	const advice, transformAt = "; save it as an ordinary JPEG or as PNG", 11
	switch {
	case m == baseline, m == extended, m == progressive:
		f.progressive = m == progressive
		return f.readHeader(data)
	case m == huffmanTables, m == conditioning:
	case m >= firstArithmetic && m <= lastFrame:
		return raster.Unsupported("arithmetic coding" + advice)
	case m > progressive && m <= lastFrame, m == jpegLS:
		return raster.Unsupported("lossless or hierarchical JPEG" + advice)
	case m == jfif:
		f.isJFIF = f.isJFIF || bytes.HasPrefix(data, []byte("JFIF\x00"))
	case m == adobe && bytes.HasPrefix(data, []byte("Adobe")) && len(data) > transformAt:
		f.isAdobe = true
		f.adobeTransform = data[transformAt]
	}
	return nil
}

func (f *Frame) readHeader(data []byte) error {
	const recordSize, mostComponents, mostBlocks = 3, 4, 4
	var head struct {
		Precision     uint8
		Height, Width uint16
		Count         uint8
	}
	n, err := binary.Decode(data, binary.BigEndian, &head)
	switch count := int(head.Count); {
	case f.components != nil:
		return raster.Damaged("it has two frames")
	case err != nil || count == 0 || count > mostComponents || len(data) < n+recordSize*count:
		return raster.Damaged("a frame header of %d bytes for %d components", len(data), count)
	case head.Precision != 8:
		return raster.Unsupported("JPEG of %d bits; save it with 8, or as PNG or TIFF", head.Precision)
	}
	f.Width, f.Height = int(head.Width), int(head.Height)
	for i := range int(head.Count) {
		record := data[n+recordSize*i:]
		c := &component{id: record[0], across: int(record[1] >> 4), down: int(record[1] & 0x0f), quantTable: record[2]}
		if min(c.across, c.down) < 1 || max(c.across, c.down) > mostBlocks || c.quantTable >= tableCount {
			return raster.Damaged("a component has the sampling %dx%d and the table %d", c.across, c.down, c.quantTable)
		}
		if head.Count == 1 { // which has no other to be sampled against
			c.across, c.down = 1, 1
		}
		f.mostAcross, f.mostDown = max(f.mostAcross, c.across), max(f.mostDown, c.down)
		f.components = append(f.components, c)
	}
	return nil
}

type decoder struct {
	*Frame
	in       *bufio.Reader
	accept   func(*Frame) error
	quant    [tableCount]*[dct.Size]uint16 // in zigzag order
	dc, ac   [tableCount]*huffman
	interval int // units between restart markers
	scans    int
}

// Decode reads a JPEG. accept may refuse the frame before any memory goes into it.
func Decode(in *bufio.Reader, accept func(*Frame) error) (*Frame, error) {
	d := &decoder{Frame: &Frame{}, in: in, accept: accept}
	for {
		m, data, err := NextSegment(in)
		switch {
		case errors.Is(err, io.EOF) && d.isFinished(), m == EndOfImage && d.scans > 0:
			return d.Frame, d.transform()
		case err != nil:
			return nil, err
		case m == EndOfImage:
			return nil, raster.Damaged("it ends before its first scan")
		}
		if err := d.take(m, data); err != nil {
			return nil, err
		}
	}
}

// isFinished reports that no scan can be missing.
func (d *decoder) isFinished() bool {
	for _, c := range d.components {
		if ^c.finished != 0 {
			return false
		}
	}
	return d.scans > 0
}

func (d *decoder) take(m Marker, data []byte) error {
	switch m {
	case huffmanTables:
		return d.readHuffmanTables(data)
	case quantTables:
		return d.readQuantTables(data)
	case restartInterval:
		if len(data) < 2 {
			return io.ErrUnexpectedEOF
		}
		d.interval = int(binary.BigEndian.Uint16(data))
		return nil
	case StartOfScan:
		return d.readScan(data)
	default:
		return d.Take(m, data)
	}
}

func (d *decoder) readQuantTables(data []byte) error {
	for len(data) > 0 {
		size, index := 1+int(data[0]>>4), data[0]&0x0f
		if size > 2 || index >= tableCount || len(data) < 1+size*dct.Size {
			return raster.Damaged("the quantisation table %#x has %d bytes", data[0], len(data)-1)
		}
		table := new([dct.Size]uint16)
		for i := range table {
			for _, b := range data[1+i*size:][:size] {
				table[i] = table[i]<<8 | uint16(b)
			}
		}
		d.quant[index] = table
		data = data[1+size*dct.Size:]
	}
	return nil
}

func (d *decoder) readHuffmanTables(data []byte) (err error) {
	for len(data) > 0 && err == nil {
		class, index := data[0]>>4, data[0]&0x0f
		if class > 1 || index >= tableCount {
			return raster.Damaged("a Huffman table has the number %#x", data[0])
		}
		tables := &d.dc
		if class == 1 {
			tables = &d.ac
		}
		tables[index], data, err = readHuffman(data[1:])
	}
	return err
}

// allocate makes room for the coefficients, in whole units.
func (d *decoder) allocate() error {
	const bytesPerSample = 3 // as a coefficient, and as a sample
	if d.components == nil {
		return raster.Damaged("a scan comes before the frame")
	}
	if err := d.accept(d.Frame); err != nil {
		return err
	}
	across, down := d.units()
	var blocks int64
	for _, c := range d.components {
		c.pitch = across * c.across
		blocks += int64(c.pitch) * int64(down*c.down)
	}
	if err := texture.CheckMemory(blocks * dct.Size * bytesPerSample); err != nil {
		return err
	}
	for _, c := range d.components {
		c.coefficients = make([][dct.Size]int16, c.pitch*down*c.down)
	}
	return nil
}

func divideUp(a, b int) int { return (a + b - 1) / b }

// units counts the runs of blocks, some of each component, that cover the picture.
func (f *Frame) units() (across, down int) {
	return divideUp(f.Width, f.mostAcross*dct.Side), divideUp(f.Height, f.mostDown*dct.Side)
}

// sizeOf counts the samples of a component.
func (f *Frame) sizeOf(c *component) (width, height int) {
	return divideUp(f.Width*c.across, f.mostAcross), divideUp(f.Height*c.down, f.mostDown)
}
