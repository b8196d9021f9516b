// Package basis unpacks BasisLZ, the supercompression of Basis Universal's ETC1S, into ETC1 blocks.
package basis

import (
	"encoding/binary"
	"errors"
	"fmt"
)

// Codebook is the global data of a KTX2 file. It is safe for concurrent use.
type Codebook struct {
	images []imageEntry
	// An ETC1 block is a colour word and then an index word.
	colours, indices []uint32

	sources, colourSteps, indexChoices, indexRuns code
	historySize                                   int
}

type globalHeader struct {
	Colours, Indices uint16
	Sections         [4]uint32 // bytes of colours, indices, tables and extensions
}

type span struct{ Offset, Length uint32 }

type imageEntry struct {
	Flags  uint32
	Slices [2]span // colour and alpha
}

// Parse reads the global data of a file with a number of images, counted over all levels.
func Parse(global []byte, images int) (*Codebook, error) {
	var h globalHeader
	at, err := binary.Decode(global, binary.LittleEndian, &h)
	entries := int64(images) * int64(binary.Size(imageEntry{}))
	need := int64(at) + entries + int64(h.Sections[0]) + int64(h.Sections[1]) + int64(h.Sections[2])
	if err != nil || images < 1 || need > int64(len(global)) {
		return nil, fmt.Errorf("basis: %d bytes of global data are too few for %d images and their codebooks", len(global), images)
	}
	if h.Colours == 0 || h.Indices == 0 {
		return nil, fmt.Errorf("basis: the codebook has %d endpoints and %d selectors", h.Colours, h.Indices)
	}
	c := &Codebook{images: make([]imageEntry, images), colours: make([]uint32, h.Colours), indices: make([]uint32, h.Indices)}
	if _, err := binary.Decode(global[at:], binary.LittleEndian, c.images); err != nil {
		return nil, err
	}
	rest := global[int64(at)+entries:]
	for i, read := range []func(*stream){c.readColours, c.readIndices, c.readTables} {
		s := stream{data: rest[:h.Sections[i]]}
		if read(&s); s.err != nil {
			return nil, fmt.Errorf("basis: the %s: %w", []string{"endpoints", "selectors", "tables"}[i], s.err)
		}
		rest = rest[h.Sections[i]:]
	}
	return c, nil
}

// HasAlpha reports whether images have a second slice, whose green is alpha.
func (c *Codebook) HasAlpha() bool { return c.images[0].Slices[1].Length > 0 }

// readColours sums steps, each coded by the table for the third of the range that it starts in.
func (c *Codebook) readColours(s *stream) {
	steps := [3]code{s.code(), s.code(), s.code()}
	intensitySteps, grey := s.code(), s.take(1) == 1
	intensity, rgb := 0, [3]int{16, 16, 16}
	for i := 0; i < len(c.colours) && s.err == nil; i++ {
		intensity = (intensity + s.symbol(&intensitySteps)) & 7
		for channel, last := range rgb {
			if grey && channel > 0 {
				rgb[channel] = rgb[0]
			} else {
				rgb[channel] = (last + s.symbol(&steps[(last+2)/12])) & 31
			}
		}
		const differential = 2
		c.colours[i] = uint32(rgb[0]<<27 | rgb[1]<<19 | rgb[2]<<11 | intensity<<5 | intensity<<2 | differential)
	}
}

func (c *Codebook) readIndices(s *stream) {
	if s.take(2) != 0 {
		s.fail(errors.New("they use the shared codebook of early encoders"))
	}
	raw := s.take(1) == 1
	var changes code
	if !raw {
		changes = s.code()
	}
	var rows [4]uint8
	for i := 0; i < len(c.indices) && s.err == nil; i++ {
		for y := range rows {
			if raw || i == 0 {
				rows[y] = uint8(s.take(8))
			} else {
				rows[y] ^= uint8(s.symbol(&changes))
			}
			for x := range 4 { // from dark to light, as ETC1's two planes of bits
				c.indices[i] |= [4]uint32{0x10001, 0x10000, 0, 1}[rows[y]>>(2*x)&3] << (4*x + y)
			}
		}
	}
}

func (c *Codebook) readTables(s *stream) {
	c.sources, c.colourSteps, c.indexChoices, c.indexRuns = s.code(), s.code(), s.code(), s.code()
	c.historySize = s.take(13)
}
