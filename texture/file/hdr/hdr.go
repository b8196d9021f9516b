// Package hdr reads and writes Radiance pictures. A pixel is four bytes: red, green and blue, and an exponent that they
// share. Lines of text come first, of which the last gives the size and the direction of the scanlines.
package hdr

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

var pictures = raster.Type{Name: "HDR", Parse: parse}

// Match reports whether a file's first bytes are those of a Radiance picture.
func Match(head []byte) bool { return bytes.HasPrefix(head, []byte("#?")) }

// Stat reads the header.
func Stat(r *io.SectionReader) (texture.Info, error) { return pictures.Stat(r) }

// Read decodes a file as 32-bit float RGBA. An EXPOSURE line is not applied.
func Read(r *io.SectionReader) (*texture.Texture, error) { return pictures.Read(r) }

// axis is half of the resolution line, such as "-Y 512".
type axis struct {
	name string
	size int
}

func (a axis) is(letter string) bool { return a.name == "+"+letter || a.name == "-"+letter }

// Scanlines of these lengths may be stored a channel at a time, in runs.
const (
	shortestRuns = 8
	longestRuns  = 0x7fff
	runMark      = 128 // a greater count is that of a run
	runsFollow   = 2   // twice, at the start of such a scanline
)

// exponentBias is the stored exponent of 1, and mantissaBits the bits of a channel below the point.
const exponentBias, mantissaBits = 128, 8

func parse(r *io.SectionReader) (raster.Picture, error) {
	in := raster.From(r, 0)
	p := raster.Picture{Format: formats.R32G32B32A32Float}
	p.NoAlpha = true
	if err := readVariables(in, &p); err != nil {
		return p, err
	}
	var lines, along axis
	line, _ := in.ReadSlice('\n')
	_, err := fmt.Sscan(string(line), &lines.name, &lines.size, &along.name, &along.size)
	switch {
	case err == nil && lines.is("Y") && along.is("X"):
		p.Width, p.Height = along.size, lines.size
	case err == nil && lines.is("X") && along.is("Y"):
		p.Width, p.Height = lines.size, along.size
	default:
		return p, raster.Damaged("the resolution line is %.40q", line)
	}
	const freely, mostPerByte = 1 << 20, 64 // old files can repeat a pixel along a whole line
	p.MinFileSize = (int64(p.Width)*int64(p.Height) - freely) / mostPerByte
	p.Decode = func(dst formats.Image) error { return decode(dst, in, lines, along) }
	return p, nil
}

func readVariables(in *bufio.Reader, p *raster.Picture) error {
	const mostLines = 10000
	exposed := false
	for range mostLines {
		line, err := in.ReadSlice('\n')
		if err != nil {
			return raster.Damaged("the header does not end: %v", err)
		}
		switch name, value, _ := strings.Cut(strings.TrimSpace(string(line)), "="); {
		case name == "":
			return nil
		case name == "FORMAT" && strings.TrimSpace(value) != "32-bit_rle_rgbe":
			return raster.Unsupported("the pixel format %.40q", value)
		case name == "EXPOSURE" && !exposed:
			exposed = true
			p.NoteAs(texture.Unread, "hdr-exposure",
				"The file has an exposure of %.20q. The values are taken as stored.", strings.TrimSpace(value))
		}
	}
	return raster.Damaged("the header has more than %d lines", mostLines)
}

// offset returns where an axis's pixel lies in an image.
func (a axis) offset(im formats.Image, i int) int {
	if a.name == "+Y" || a.name == "-X" {
		i = a.size - 1 - i
	}
	if a.is("Y") {
		return i * im.Pitch
	}
	return i * im.Format.Block().Bytes
}

func decode(dst formats.Image, in *bufio.Reader, lines, along axis) error {
	pixels := make([][4]byte, along.size)
	first := along.offset(dst, 0)
	step := along.offset(dst, 1) - first
	for line := range lines.size {
		if err := readLine(pixels, in); err != nil {
			return err
		}
		start := lines.offset(dst, line) + first
		for i, p := range pixels {
			var scale float64
			if p[3] != 0 {
				// A power of two, built from its bits since math.Ldexp is slow.
				const doubleBias, doubleFraction = 1023, 52
				power := int(p[3]) - exponentBias - mantissaBits
				scale = math.Float64frombits(uint64(power+doubleBias) << doubleFraction)
			}
			out := dst.Data[start+i*step:]
			for c, v := range [4]float64{float64(p[0]) * scale, float64(p[1]) * scale, float64(p[2]) * scale, 1} {
				binary.LittleEndian.PutUint32(out[4*c:], math.Float32bits(float32(v)))
			}
		}
	}
	return nil
}

func readLine(pixels [][4]byte, in *bufio.Reader) error {
	mark, err := in.Peek(4)
	if err != nil {
		return err
	}
	marked := mark[0] == runsFollow && mark[1] == runsFollow && mark[2] < runMark
	if !marked || len(pixels) < shortestRuns || len(pixels) > longestRuns {
		return readFlat(pixels, in)
	}
	if length := int(binary.BigEndian.Uint16(mark[2:])); length != len(pixels) {
		return raster.Damaged("a scanline has %d pixels, not %d", length, len(pixels))
	}
	_, err = in.Discard(len(mark))
	for c := 0; c < 4 && err == nil; c++ {
		err = readChannel(pixels, c, in)
	}
	return err
}

func readChannel(pixels [][4]byte, c int, in *bufio.Reader) error {
	var values [runMark]byte
	for len(pixels) > 0 {
		code, err := in.ReadByte()
		if err != nil {
			return err
		}
		count, given := int(code), int(code)
		if code > runMark {
			count -= runMark
			given = 1
		}
		if _, err := io.ReadFull(in, values[:given]); err != nil {
			return err
		}
		if count == 0 || count > len(pixels) {
			return raster.Damaged("a run of %d pixels where %d are left", count, len(pixels))
		}
		for i := range count {
			pixels[i][c] = values[min(i, given-1)]
		}
		pixels = pixels[count:]
	}
	return nil
}

// readFlat reads whole pixels, where 1, 1, 1 is a digit of the count by which to repeat the last.
func readFlat(pixels [][4]byte, in *bufio.Reader) error {
	for i, shift := 0, 0; i < len(pixels); {
		if _, err := io.ReadFull(in, pixels[i][:]); err != nil {
			return err
		}
		repeats := [3]byte(pixels[i][:]) == [3]byte{1, 1, 1}
		if !repeats || i == 0 || shift > 16 {
			i++
			shift = 0
			continue
		}
		for end := min(i+int(pixels[i][3])<<shift, len(pixels)); i < end; i++ {
			pixels[i] = pixels[i-1]
		}
		shift += 8
	}
	return nil
}
