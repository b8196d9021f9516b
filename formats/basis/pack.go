package basis

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/texelier/texelier/internal/parallel"
)

// mostEntries is the size of the largest codebooks. A Huffman table has fewer than 1<<14 symbols, some of which the
// history takes, and Basis Universal's own tools stop here.
const mostEntries = 16128

// ErrNoCodebook marks blocks that no codebook holds: they are too varied, or not ETC1S. Encode makes some that fit.
var ErrNoCodebook = errors.New("the blocks do not fit a codebook")

// A Packer makes BasisLZ of ETC1S blocks, and loses nothing. Its zero value is for images without alpha.
type Packer struct {
	// Alpha has each block followed by one for its alpha.
	Alpha bool
	// Video is for a file whose images are frames. They will all be key frames.
	Video bool

	endpoints numbering[endpoint]
	patterns  numbering[pattern]
	slices    []*packedSlice
}

// packedSlice is one plane of an image.
type packedSlice struct {
	level, across int
	choices       []choice // by the Packer's numbers
	data          []byte
}

// Add takes in the next image, whose rows are a number of blocks long. Images come in the order of KTX2's global data,
// the largest level first. It keeps 4 bytes for every 8. After an error the Packer is of no further use.
func (p *Packer) Add(level int, blocks []byte, across int) error {
	planes := int(Options{Alpha: p.Alpha}.planes())
	step := planes * blockBytes
	if level < 0 || across < 1 || len(blocks) == 0 || len(blocks)%(across*step) != 0 {
		return fmt.Errorf("basis: %d bytes of level %d are not rows of %d blocks", len(blocks), level, across)
	}
	for n := range planes {
		s := &packedSlice{level: level, across: across, choices: make([]choice, len(blocks)/step)}
		for i := range s.choices {
			b, ok := readBlock(blocks[i*step+n*blockBytes:])
			s.choices[i] = choice{uint16(p.endpoints.add(b.endpoint)), uint16(p.patterns.add(b.pattern))}
			if !ok || max(len(p.endpoints.values), len(p.patterns.values)) > mostEntries {
				return fmt.Errorf("basis: %w", ErrNoCodebook)
			}
		}
		p.slices = append(p.slices, s)
	}
	return nil
}

// Pack returns the global data of a KTX2 file, and the bytes of each level.
func (p *Packer) Pack(ctx context.Context) (global []byte, levels [][]byte, err error) {
	if len(p.slices) == 0 {
		return nil, nil, errors.New("basis: there are no images to pack")
	}
	endpoints := inOrder(p.endpoints.values)
	patterns := chained(p.patterns.values)
	coder := &sliceCoder{video: p.Video}
	coder.endpoints, coder.patterns = p.endpoints.places(endpoints), p.patterns.places(patterns)
	tables, err := coder.train(ctx, p.slices)
	if err != nil {
		return nil, nil, err
	}
	err = parallel.For(ctx, len(p.slices), func(i int) error {
		p.slices[i].data = coder.code(p.slices[i])
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	images, levels, err := p.place()
	if err != nil {
		return nil, nil, err
	}
	endpointData, patternData := packEndpoints(endpoints), packPatterns(patterns)
	// Append fails only for a type without a fixed size.
	global, _ = binary.Append(nil, binary.LittleEndian, globalHeader{
		Colours: uint16(len(endpoints)), Indices: uint16(len(patterns)),
		ColourBytes: uint32(len(endpointData)), IndexBytes: uint32(len(patternData)), TableBytes: uint32(len(tables)),
	})
	global, _ = binary.Append(global, binary.LittleEndian, images)
	return slices.Concat(global, endpointData, patternData, tables), levels, nil
}

// place joins the slices of each level.
func (p *Packer) place() (images []imageEntry, levels [][]byte, err error) {
	for planes := range slices.Chunk(p.slices, int(Options{Alpha: p.Alpha}.planes())) {
		var entry imageEntry
		for n, s := range planes {
			for len(levels) <= s.level {
				levels = append(levels, nil)
			}
			entry.Slices[n] = span{Offset: uint32(len(levels[s.level])), Length: uint32(len(s.data))}
			levels[s.level] = append(levels[s.level], s.data...)
			if int64(len(levels[s.level])) > math.MaxUint32 {
				return nil, nil, fmt.Errorf("basis: level %d takes more than 4 GiB", s.level)
			}
		}
		images = append(images, entry)
	}
	return images, levels, nil
}
