// Package pnm reads Netpbm's pictures, as text or as bytes: PBM, PGM, PPM and PAM, and the PFM of floats.
package pnm

import (
	"bufio"
	"encoding/binary"
	"io"
	"strconv"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// variant is what the letter after the P says.
type variant struct {
	channels             int // 0 where the header says
	text, bitmap, floats bool
}

var variants = map[byte]variant{
	'1': {channels: 1, text: true, bitmap: true},
	'2': {channels: 1, text: true},
	'3': {channels: 3, text: true},
	'4': {channels: 1, bitmap: true},
	'5': {channels: 1},
	'6': {channels: 3},
	'7': {},
	'f': {channels: 1, floats: true},
	'F': {channels: 3, floats: true},
}

var pictures = raster.Type{Name: "PNM", Parse: parse}

// Match reports whether a file's first bytes are those of a Netpbm picture.
func Match(head []byte) bool {
	if len(head) < 3 || head[0] != 'P' || !isSpace(head[2]) {
		return false
	}
	_, known := variants[head[1]]
	return known
}

// Stat reads the header.
func Stat(r *io.SectionReader) (texture.Info, error) { return pictures.Stat(r) }

// Read decodes a file as luminance or RGBA, in 8 or 16 bits or as floats.
func Read(r *io.SectionReader) (*texture.Texture, error) { return pictures.Read(r) }

func isSpace(b byte) bool { return strings.IndexByte(" \t\r\n\v\f", b) >= 0 }

type decoder struct {
	variant
	in        *bufio.Reader
	err       error // the first
	most      int   // the value of white
	bigEndian bool
	sample    raster.Sample
}

// word returns up to some letters, after any space and comments, and takes the one space that ends them.
func (d *decoder) word(longest int) string {
	var word []byte
	for inComment := false; len(word) < longest && d.err == nil; {
		b, err := d.in.ReadByte()
		switch {
		case len(word) > 0 && (err != nil || isSpace(b)):
			return string(word)
		case err != nil:
			d.err = err
		case inComment || b == '#':
			inComment = b != '\n' && b != '\r'
		case !isSpace(b):
			word = append(word, b)
		}
	}
	return string(word)
}

const longestWord = 40

func (d *decoder) number(longest int) int {
	word := d.word(longest)
	n, err := strconv.ParseUint(word, 10, 31)
	if err != nil && d.err == nil {
		d.err = raster.Damaged("%q stands where a number should", word)
	}
	return int(n)
}

func parse(r *io.SectionReader) (raster.Picture, error) {
	d := &decoder{in: raster.From(r, 0), most: 1, bigEndian: true}
	var p raster.Picture
	if magic := d.word(longestWord); len(magic) == 2 {
		d.variant = variants[magic[1]]
	}
	if d.channels == 0 {
		d.readPAM(&p)
	} else {
		d.readHeader(&p)
	}
	switch {
	case d.err != nil:
		return p, d.err
	case d.channels < 1 || d.channels > 4 || d.most < 1 || d.most > 0xffff:
		return p, raster.Damaged("%d channels with values up to %d", d.channels, d.most)
	case d.floats:
		d.sample = raster.Single
		p.Orientation.Flip = texture.FlipY
	case d.most > 0xff:
		d.sample = raster.Word
	}
	p.NoAlpha = d.channels%2 == 1
	p.Format = d.sample.Format(d.channels > 2, !p.NoAlpha)
	p.MinFileSize = int64(p.Width) * int64(p.Height) / 8
	p.Decode = d.decode
	return p, nil
}

func (d *decoder) readHeader(p *raster.Picture) {
	p.Width = d.number(longestWord)
	p.Height = d.number(longestWord)
	switch {
	case d.floats: // a scale follows, of which only the sign counts
		d.bigEndian = !strings.HasPrefix(d.word(longestWord), "-")
	case !d.bitmap:
		d.most = d.number(longestWord)
	}
}

func (d *decoder) readPAM(p *raster.Picture) {
	numbers := map[string]*int{"WIDTH": &p.Width, "HEIGHT": &p.Height, "DEPTH": &d.channels, "MAXVAL": &d.most}
	for key := d.word(longestWord); key != "ENDHDR" && d.err == nil; key = d.word(longestWord) {
		if to, isNumber := numbers[key]; isNumber {
			*to = d.number(longestWord)
		} else if strings.HasPrefix(key, "CMYK") {
			d.err = raster.Unsupported("CMYK; save it as RGB, or as TIFF")
		}
	}
}

func (d *decoder) decode(dst formats.Image) error {
	size := d.sample.Size()
	row := make([]byte, dst.Width*d.channels*size)
	for y := range dst.Height {
		if err := d.readRow(row); err != nil {
			return err
		}
		out := raster.Row(dst, y)
		d.sample.Opaque(out, dst.Format)
		for c := range d.channels {
			to := formats.Channel(c)
			if d.channels == 2 && c == 1 {
				to = formats.Alpha
			}
			raster.Spread(out, dst.Format, to, d.channels <= 2, row[c*size:], d.channels*size)
		}
	}
	return nil
}

// readRow fills a row with little-endian samples over their whole range.
func (d *decoder) readRow(row []byte) error {
	size := d.sample.Size()
	switch {
	case d.bitmap:
		d.readBits(row)
		return d.err
	case d.text:
		for at := 0; at < len(row); at += size {
			copy(row[at:at+size], binary.LittleEndian.AppendUint16(nil, uint16(min(d.number(longestWord), d.most))))
		}
	default:
		_, d.err = io.ReadFull(d.in, row)
		if d.bigEndian {
			stored.SwapWords(row, size)
		}
	}
	if full := 1<<(8*size) - 1; !d.floats && d.most != full {
		d.stretch(row, full)
	}
	return d.err
}

func (d *decoder) stretch(row []byte, full int) {
	size := d.sample.Size()
	for at := 0; at < len(row); at += size {
		var sample [2]byte
		copy(sample[:], row[at:at+size])
		v := min(int(binary.LittleEndian.Uint16(sample[:])), d.most)
		binary.LittleEndian.PutUint16(sample[:], uint16((v*full+d.most/2)/d.most))
		copy(row[at:at+size], sample[:])
	}
}

// readBits reads a row in which 1 is black.
func (d *decoder) readBits(row []byte) {
	if d.text {
		for x := range row {
			row[x] = byte(d.number(1)&1 - 1)
		}
		return
	}
	packed := make([]byte, (len(row)+7)/8)
	_, d.err = io.ReadFull(d.in, packed)
	for x := range row {
		row[x] = raster.Bits(packed, x, 1) - 1
	}
}
