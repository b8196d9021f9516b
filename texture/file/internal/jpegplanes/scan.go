package jpegplanes

import (
	"slices"

	"github.com/texelier/texelier/texture/file/internal/dct"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

// scan is one pass over some components. In a progressive JPEG it has only a band of their coefficients, and either the
// upper bits of those or one more bit.
type scan struct {
	bitReader
	components  []*component
	first, last int // of the band, in zigzag order
	refines     bool
	shift       int // of the lowest bit that it brings
	progressive bool
	emptyBlocks int // still to come, which have nothing new in the band
}

// sixteenZeros is the count of zeros that, without a value after it, does not end the band.
const sixteenZeros = 15

func (d *decoder) readScan(header []byte) error {
	const mostScans = 256
	if d.scans == 0 {
		if err := d.allocate(); err != nil {
			return err
		}
	}
	d.scans++
	if d.scans > mostScans {
		return raster.Damaged("it has more than %d scans", mostScans)
	}
	s, err := d.parseScan(header)
	if err != nil {
		return err
	}
	across, down := d.units()
	if len(s.components) == 1 { // then a unit is one block, and there are none beyond the edge
		width, height := d.sizeOf(s.components[0])
		across, down = divideUp(width, dct.Side), divideUp(height, dct.Side)
	}
	for unit := 0; unit < across*down && s.err == nil; unit++ {
		if d.interval > 0 && unit > 0 && unit%d.interval == 0 {
			s.restart()
			s.reset()
		}
		s.readUnit(unit%across, unit/across)
	}
	return s.err
}

func (d *decoder) parseScan(header []byte) (*scan, error) {
	const bandSize, mostShift = 3, 13
	if len(header) == 0 || header[0] == 0 || len(header) != 1+2*int(header[0])+bandSize {
		return nil, raster.Damaged("a scan header of %d bytes", len(header))
	}
	s := &scan{bitReader: bitReader{in: d.in}, last: dct.Size - 1, progressive: d.progressive}
	if band := header[len(header)-bandSize:]; d.progressive {
		s.first, s.last, s.refines, s.shift = int(band[0]), int(band[1]), band[2]>>4 != 0, int(band[2]&0x0f)
	}
	if s.first > s.last || s.last >= dct.Size || s.shift > mostShift || d.progressive && s.first == 0 && s.last > 0 {
		return nil, raster.Damaged("a scan of the coefficients %d to %d from bit %d", s.first, s.last, s.shift)
	}
	for record := range slices.Chunk(header[1:len(header)-bandSize], 2) {
		if err := d.addComponent(s, record[0], record[1]); err != nil {
			return nil, err
		}
	}
	s.reset()
	return s, nil
}

func (d *decoder) addComponent(s *scan, id, tables byte) error {
	// Some writers give all components one number, and mean them in turn.
	isNext := func(c *component) bool { return c.id == id && !slices.Contains(s.components, c) }
	at := slices.IndexFunc(d.components, isNext)
	if at < 0 {
		return raster.Damaged("a scan of the component %d, which the frame lacks", id)
	}
	c := d.components[at]
	c.dc, c.ac = d.dc[tables>>4%tableCount], d.ac[tables%tableCount]
	if c.quant == nil {
		c.quant = d.quant[c.quantTable]
	}
	if c.quant == nil || c.dc == nil && s.first == 0 && !s.refines || c.ac == nil && s.last > 0 {
		return raster.Damaged("a table of the component %d is missing", id)
	}
	for k := s.first; k <= s.last && s.shift == 0; k++ {
		c.finished |= 1 << k
	}
	s.components = append(s.components, c)
	return nil
}

func (s *scan) reset() {
	s.emptyBlocks = 0
	for _, c := range s.components {
		c.predictor = 0
	}
}

func (s *scan) readUnit(x, y int) {
	if c := s.components[0]; len(s.components) == 1 {
		s.readBlock(c, &c.coefficients[y*c.pitch+x])
		return
	}
	for _, c := range s.components {
		for i := range c.across * c.down {
			s.readBlock(c, &c.coefficients[(y*c.down+i/c.across)*c.pitch+x*c.across+i%c.across])
		}
	}
}

func (s *scan) readBlock(c *component, block *[dct.Size]int16) {
	switch {
	case s.refines && s.first == 0:
		block[0] |= int16(s.take(1) << s.shift)
	case s.refines:
		s.refineBand(c.ac, block[s.first:s.last+1])
	case s.first == 0:
		c.predictor += s.signed(s.symbol(c.dc))
		block[0] = int16(c.predictor << s.shift)
		s.readBand(c.ac, block[1:s.last+1])
	default:
		s.readBand(c.ac, block[s.first:s.last+1])
	}
}

// next reads a symbol: how many zeros come first, and the bits of the value after them. Or it ends the band, for this
// block and perhaps for more.
func (s *scan) next(h *huffman) (zeros, width int) {
	symbol := s.symbol(h)
	zeros, width = symbol>>4, symbol&0x0f
	if width == 0 && zeros != sixteenZeros {
		s.emptyBlocks = 1
		if s.progressive {
			s.emptyBlocks = 1<<zeros + int(s.take(zeros))
		}
	}
	return zeros, width
}

func (s *scan) readBand(h *huffman, band []int16) {
	for len(band) > 0 && s.emptyBlocks == 0 {
		zeros, width := s.next(h)
		value := int16(s.signed(width) << s.shift)
		if width > 0 && zeros < len(band) {
			band[zeros] = value
		}
		band = band[min(zeros+1, len(band)):]
	}
	s.emptyBlocks = max(s.emptyBlocks-1, 0)
}

// refineBand places the coefficients that are no longer 0, and gives the others their next bit on the way.
func (s *scan) refineBand(h *huffman, band []int16) {
	for len(band) > 0 && s.emptyBlocks == 0 {
		zeros, width := s.next(h)
		if s.emptyBlocks > 0 {
			break
		}
		value := int16(s.signed(min(width, 1)) << s.shift)
		band = s.refinePast(band, zeros)
		if len(band) > 0 {
			band[0] = value
			band = band[1:]
		}
	}
	if s.emptyBlocks > 0 {
		s.refinePast(band, len(band))
		s.emptyBlocks--
	}
}

// refinePast steps over some zeros and the values among them, and returns the band from the next zero.
func (s *scan) refinePast(band []int16, zeros int) []int16 {
	for i, v := range band {
		switch {
		case v > 0:
			band[i] += int16(s.take(1) << s.shift)
		case v < 0:
			band[i] -= int16(s.take(1) << s.shift)
		case zeros == 0:
			return band[i:]
		default:
			zeros--
		}
	}
	return nil
}
