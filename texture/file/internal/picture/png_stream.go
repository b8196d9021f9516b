package picture

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math"
)

// errIrregular is all that pngDecoder says of a file that it does not take. Go's decoder then finds the words.
var errIrregular = errors.New("not a regular PNG")

// chunkStream reads a PNG's chunks in turn, and checks the CRC of each.
type chunkStream struct {
	ctx  context.Context
	file *bufio.Reader
	kind string // of the current chunk
	left int    // of its data
	crc  uint32 // of what has been read of it
}

// start begins the chunk that the file has next.
func (s *chunkStream) start() error {
	var head [chunkStartSize]byte
	if _, err := io.ReadFull(s.file, head[:]); err != nil {
		return errIrregular
	}
	length, kind := binary.BigEndian.Uint32(head[:]), head[4:]
	if length > math.MaxInt32 {
		return errIrregular
	}
	s.kind, s.left, s.crc = string(kind), int(length), crc32.ChecksumIEEE(kind)
	return nil
}

// read takes some of the current chunk's data, of which there must be some left.
func (s *chunkStream) read(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := io.ReadFull(s.file, p[:min(len(p), s.left)])
	if err != nil {
		return 0, errIrregular
	}
	s.left -= n
	s.crc = crc32.Update(s.crc, crc32.IEEETable, p[:n])
	return n, nil
}

// data returns all of a chunk that has at most so many bytes.
func (s *chunkStream) data(most int) ([]byte, error) {
	if s.left == 0 || s.left > most {
		return nil, errIrregular
	}
	data := make([]byte, s.left)
	_, err := s.read(data)
	return data, err
}

// finish skips what is left of the current chunk, and checks it.
func (s *chunkStream) finish() error {
	const mostAtOnce = 32 << 10
	skipped := make([]byte, min(s.left, mostAtOnce))
	for s.left > 0 {
		if _, err := s.read(skipped); err != nil {
			return err
		}
	}
	var crc [crcSize]byte
	if _, err := io.ReadFull(s.file, crc[:]); err != nil || binary.BigEndian.Uint32(crc[:]) != s.crc {
		return errIrregular
	}
	return nil
}

func (s *chunkStream) next() error {
	if err := s.finish(); err != nil {
		return err
	}
	return s.start()
}

// Read gives the data of a run of IDAT chunks, which ends at the start of any other.
func (s *chunkStream) Read(p []byte) (int, error) {
	for s.kind == "IDAT" && s.left == 0 {
		if err := s.next(); err != nil {
			return 0, err
		}
	}
	if s.kind != "IDAT" {
		return 0, io.EOF
	}
	return s.read(p)
}

// pngPrologue is the chunks before the pixels that say what those mean.
type pngPrologue struct {
	pngHeader
	palette, transparency []byte
}

// readPrologue goes from the first chunk to the start of the pixels.
func (s *chunkStream) readPrologue() (p pngPrologue, err error) {
	if err := s.start(); err != nil || s.kind != "IHDR" || s.left != binary.Size(p.pngHeader) {
		return p, errIrregular
	}
	header, err := s.data(s.left)
	if err == nil {
		_, err = binary.Decode(header, binary.BigEndian, &p.pngHeader)
	}
	for err == nil && s.kind != "IDAT" {
		err = s.next()
		if err == nil {
			err = p.take(s)
		}
	}
	return p, err
}

// take keeps a chunk before the pixels, if that is one of the prologue and in its place.
func (p *pngPrologue) take(s *chunkStream) (err error) {
	switch {
	case s.kind == "PLTE" && p.palette == nil && p.transparency == nil:
		p.palette, err = s.data(3 * paletteSize)
	case s.kind == "tRNS" && p.transparency == nil:
		p.transparency, err = s.data(paletteSize)
	case isOfPrologue(s.kind) || s.kind == "IEND":
		err = errIrregular
	}
	return err
}

func isOfPrologue(kind string) bool { return kind == "IHDR" || kind == "PLTE" || kind == "tRNS" }

// readEpilogue goes from the chunk after the pixels through the last.
func (s *chunkStream) readEpilogue() error {
	for s.kind != "IEND" {
		if isOfPrologue(s.kind) || s.kind == "IDAT" {
			return errIrregular
		}
		if err := s.next(); err != nil {
			return err
		}
	}
	if s.left != 0 {
		return errIrregular
	}
	return s.finish()
}
