// Package basis encodes Basis Universal's ETC1S, and packs its blocks into BasisLZ and unpacks them.
//
// All images of a file share two codebooks: of colours, which the specification
// calls endpoints, and of sets of 16 indices, which it calls selectors. An image
// is a slice, or two with alpha: a Huffman-coded choice from both for each block.
//
// In memory a texture is plain ETC1 blocks, with no codebook beside them. Encode chooses blocks that have few colours
// and indices between them, and a Packer finds those again. So what is shown before a save is what the file holds.
package basis

import (
	"encoding/binary"
	"errors"
	"fmt"
)

// Codebook is the global data of a KTX2 or .basis file. It is safe for concurrent use.
type Codebook struct {
	images []imageEntry
	// An ETC1 block is a colour word and then an index word.
	colours, indices []uint32

	// What slices are coded with.
	sources, colourSteps, indexChoices, indexRuns code
	historySize                                   int
}

type globalHeader struct {
	Colours, Indices                                    uint16
	ColourBytes, IndexBytes, TableBytes, ExtensionBytes uint32
}

type span struct{ Offset, Length uint32 }

// predictedFrame is the flag of an image that builds on the frame before it.
const predictedFrame = 2

type imageEntry struct {
	Flags  uint32
	Slices [2]span // colour and alpha
}

// Parse reads the global data of a KTX2 file with a number of images, counted over all levels.
func Parse(global []byte, images int) (*Codebook, error) {
	var h globalHeader
	at, err := binary.Decode(global, binary.LittleEndian, &h)
	entries := int64(images) * int64(binary.Size(imageEntry{}))
	need := int64(at) + entries + int64(h.ColourBytes) + int64(h.IndexBytes) + int64(h.TableBytes)
	if err != nil || images < 1 || need > int64(len(global)) {
		return nil, fmt.Errorf("basis: %d bytes of global data are too few for %d images and their codebooks",
			len(global), images)
	}
	rest := global[int64(at)+entries:]
	c, err := NewCodebook(Sections{
		EndpointCount: h.Colours, SelectorCount: h.Indices,
		Endpoints: rest[:h.ColourBytes],
		Selectors: rest[h.ColourBytes:][:h.IndexBytes],
		Tables:    rest[h.ColourBytes:][h.IndexBytes:][:h.TableBytes],
	})
	if err != nil {
		return nil, err
	}
	c.images = make([]imageEntry, images)
	if _, err := binary.Decode(global[at:], binary.LittleEndian, c.images); err != nil {
		return nil, err
	}
	return c, nil
}

// Sections is the coded parts of a codebook, which a .basis file stores apart.
type Sections struct {
	EndpointCount, SelectorCount uint16
	Endpoints, Selectors, Tables []byte
}

// NewCodebook returns a codebook that lists no images, for TranscodeFrames.
func NewCodebook(from Sections) (*Codebook, error) {
	if from.EndpointCount == 0 || from.SelectorCount == 0 {
		return nil, fmt.Errorf("basis: the codebook has %d endpoints and %d selectors",
			from.EndpointCount, from.SelectorCount)
	}
	c := &Codebook{colours: make([]uint32, from.EndpointCount), indices: make([]uint32, from.SelectorCount)}
	for _, section := range []struct {
		name string
		data []byte
		read func(*stream)
	}{
		{"endpoints", from.Endpoints, c.readColours},
		{"selectors", from.Selectors, c.readIndices},
		{"tables", from.Tables, c.readTables},
	} {
		s := stream{data: section.data}
		section.read(&s)
		if s.err != nil {
			return nil, fmt.Errorf("basis: the %s: %w", section.name, s.err)
		}
	}
	return c, nil
}

// HasAlpha reports whether images have a second slice, whose green is alpha.
func (c *Codebook) HasAlpha() bool { return len(c.images) > 0 && c.images[0].Slices[1].Length > 0 }

// readColours sums steps, each coded by the table for the third of the range that it starts in.
func (c *Codebook) readColours(s *stream) {
	steps := [3]code{s.code(), s.code(), s.code()}
	intensitySteps := s.code()
	grey := s.take(1) == 1
	intensity := 0
	rgb := [3]int{16, 16, 16}
	for i := 0; i < len(c.colours) && s.err == nil; i++ {
		intensity = (intensity + s.symbol(&intensitySteps)) & 7
		for channel, last := range rgb {
			if grey && channel > 0 {
				rgb[channel] = rgb[0]
			} else {
				rgb[channel] = (last + s.symbol(&steps[thirdOf(last)])) & 31
			}
		}
		c.colours[i] = newEndpoint(rgb, intensity).colourWord()
	}
}

// thirdOf tells the codes 0 to 9, 10 to 21, and 22 to 31 apart.
func thirdOf(code int) int { return (code + 2) / 12 }

// etc1Indices has the first texel's index, from dark to light, in ETC1's two planes of bits.
var etc1Indices = [4]uint32{0x10001, 0x10000, 0, 1}

// readIndices reads a byte for each row of a block: as it is, or as a change to the entry before.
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
			for x := range 4 {
				selector := rows[y] >> (2 * x) & 3
				c.indices[i] |= etc1Indices[selector] << (4*x + y)
			}
		}
	}
}

func (c *Codebook) readTables(s *stream) {
	c.sources = s.code()
	c.colourSteps = s.code()
	c.indexChoices = s.code()
	c.indexRuns = s.code()
	c.historySize = s.take(13)
}
