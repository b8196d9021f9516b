package exr

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/texelier/texelier/texture/file/internal/dct"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

// DWA sorts channels by their names into three schemes: colour goes through a cosine transform (dwa_lossy.go), alpha is
// stored in runs, and the rest is deflated. A block has a header, the rules for that sorting, and four streams.

// dwaHeader has the sizes of the streams, in bytes, or for the coefficients in words.
type dwaHeader struct {
	Version                       uint64
	PlainSize, PlainPacked        uint64
	ACPacked, DCPacked            uint64
	RunsPacked, RunsSize, RunsRaw uint64
	ACCount, DCCount              uint64
	ACIsDeflated                  uint64 // or else Huffman coded
}

type scheme uint8

const (
	schemePlain scheme = iota
	schemeLossy
	schemeRuns
)

// dwaRule gives a scheme to the channels of one type whose names end alike.
type dwaRule struct {
	scheme scheme
	colour int // 1 to 3 for red, green and blue, which are stored as luma and chroma; else 0
}

type ruleKey struct {
	suffix     string
	kind       pixelType
	ignoreCase bool
}

type dwaRules map[ruleKey]dwaRule

// legacyRules are those of the blocks before version 2, which state none.
func legacyRules() dwaRules {
	colours := map[string]int{
		"r": 1, "red": 1, "g": 2, "grn": 2, "green": 2, "b": 3, "blu": 3, "blue": 3, "y": 0, "by": 0, "ry": 0,
	}
	rules := dwaRules{{"a", typeUint, true}: {scheme: schemeRuns}}
	for _, kind := range []pixelType{typeHalf, typeFloat} {
		rules[ruleKey{"a", kind, true}] = dwaRule{scheme: schemeRuns}
		for suffix, colour := range colours {
			rules[ruleKey{suffix, kind, true}] = dwaRule{schemeLossy, colour}
		}
	}
	return rules
}

// readRules reads their length, and then for each a suffix, a byte of flags and a type.
func readRules(packed []byte) (rules dwaRules, rest []byte, err error) {
	const lengthSize = 2
	if len(packed) < lengthSize {
		return nil, nil, io.ErrUnexpectedEOF
	}
	length := int(binary.LittleEndian.Uint16(packed))
	if length < lengthSize || length > len(packed) {
		return nil, nil, raster.Damaged("%d bytes of DWA rules in a block of %d", length, len(packed))
	}
	rules = dwaRules{}
	for list := packed[lengthSize:length]; len(list) > 0; {
		suffix, fields, _ := bytes.Cut(list, []byte{0})
		if len(fields) < 2 {
			return nil, nil, io.ErrUnexpectedEOF
		}
		flags := fields[0]
		key := ruleKey{suffix: string(suffix), kind: pixelType(fields[1]), ignoreCase: flags&1 != 0}
		rule := dwaRule{scheme: scheme(flags >> 2 & 3), colour: int(flags >> 4)}
		if rule.scheme > schemeRuns || rule.colour > 3 || rule.scheme == schemeLossy && key.kind == typeUint {
			return nil, nil, raster.Damaged("the DWA rule for %.40q has the flags %#x", suffix, flags)
		}
		if key.ignoreCase {
			key.suffix = strings.ToLower(key.suffix)
		}
		rules[key] = rule
		list = fields[2:]
	}
	return rules, packed[length:], nil
}

func (rules dwaRules) of(c channel) dwaRule {
	_, suffix := c.split()
	return cmp.Or(rules[ruleKey{suffix, c.Type, false}], rules[ruleKey{strings.ToLower(suffix), c.Type, true}])
}

// lossyGroups returns the channels that are decoded together, in the order of the streams: each layer's red, green and
// blue, and then the others one by one.
func (rules dwaRules) lossyGroups(channels []channel) (groups [][]int) {
	triples := map[string][]int{}
	for i, c := range channels {
		if rule := rules.of(c); rule.scheme == schemeLossy && rule.colour > 0 {
			layer, _ := c.split()
			if triples[layer] == nil {
				triples[layer] = []int{-1, -1, -1}
			}
			triples[layer][rule.colour-1] = i
		}
	}
	grouped := make([]bool, len(channels))
	for _, layer := range slices.Sorted(maps.Keys(triples)) {
		triple := triples[layer]
		if slices.Contains(triple, -1) {
			continue
		}
		red, green, blue := channels[triple[0]], channels[triple[1]], channels[triple[2]]
		if red.step() == green.step() && red.step() == blue.step() {
			groups = append(groups, triple)
			for _, i := range triple {
				grouped[i] = true
			}
		}
	}
	for i, c := range channels {
		if !grouped[i] && rules.of(c).scheme == schemeLossy {
			groups = append(groups, []int{i})
		}
	}
	return groups
}

// dwaStreams is what is left of a block's four streams, inflated.
type dwaStreams struct {
	plain, runs []byte
	ac, dc      []uint16
}

func inflateDWA(dst block, packed []byte) error {
	const rulesSince = 2
	var h dwaHeader
	n, err := binary.Decode(packed, binary.LittleEndian, &h)
	if err != nil {
		return io.ErrUnexpectedEOF
	}
	var rules dwaRules
	packed = packed[n:]
	switch {
	case h.Version < rulesSince:
		rules = legacyRules()
	case h.Version == rulesSince:
		rules, packed, err = readRules(packed)
	default:
		err = raster.Unsupported("version %d of DWA compression; save it with ZIP or PIZ", h.Version)
	}
	if err != nil {
		return err
	}
	if err := h.check(dst); err != nil {
		return err
	}
	streams, err := h.inflate(packed)
	if err != nil {
		return err
	}
	planes, err := streams.planes(dst, rules)
	if err == nil {
		dst.fromPlanes(planes)
	}
	return err
}

// check refuses streams that are longer than any way of storing the block.
func (h dwaHeader) check(dst block) error {
	var squares uint64
	for _, c := range dst.channels {
		across, down := c.size(dst.bounds)
		squares += uint64(squaresIn(across)) * uint64(squaresIn(down))
	}
	size := uint64(len(dst.data))
	tooManyBytes := max(h.PlainSize, h.RunsRaw) > size || h.RunsSize > 2*size
	if tooManyBytes || h.DCCount > squares || h.ACCount > squares*dct.Size {
		return raster.Damaged("the streams of a DWA block are too long for its %d bytes", size)
	}
	return nil
}

func (h dwaHeader) inflate(packed []byte) (s dwaStreams, err error) {
	streams := []struct {
		length  uint64
		inflate func([]byte) error
	}{
		{h.PlainPacked, func(packed []byte) (err error) {
			s.plain, err = unzip(packed, int(h.PlainSize))
			return err
		}},
		{h.ACPacked, func(packed []byte) (err error) {
			s.ac, err = h.inflateAC(packed)
			return err
		}},
		{h.DCPacked, func(packed []byte) error {
			data := make([]byte, 2*h.DCCount)
			err := inflateZIP(block{data: data}, packed)
			s.dc = wordsOf(data)
			return err
		}},
		{h.RunsPacked, func(packed []byte) error {
			runs, err := unzip(packed, int(h.RunsSize))
			if err == nil {
				s.runs, err = expandRuns(runs, int(h.RunsRaw))
			}
			return err
		}},
	}
	for _, stream := range streams {
		if stream.length > uint64(len(packed)) {
			return s, io.ErrUnexpectedEOF
		}
		if stream.length == 0 {
			continue
		}
		if err := stream.inflate(packed[:stream.length]); err != nil {
			return s, err
		}
		packed = packed[stream.length:]
	}
	return s, nil
}

func (h dwaHeader) inflateAC(packed []byte) ([]uint16, error) {
	if h.ACIsDeflated != 0 {
		data, err := unzip(packed, 2*int(h.ACCount))
		return wordsOf(data), err
	}
	words := make([]uint16, h.ACCount)
	return words, decodeHuffman(words, packed)
}

func wordsOf(data []byte) []uint16 {
	words := make([]uint16, len(data)/2)
	for i := range words {
		words[i] = binary.LittleEndian.Uint16(data[2*i:])
	}
	return words
}

// planes returns the samples of each channel.
func (s *dwaStreams) planes(dst block, rules dwaRules) (planes [][]byte, err error) {
	for _, c := range dst.channels {
		across, down := c.size(dst.bounds)
		plane := make([]byte, across*down*c.Type.size())
		switch rules.of(c).scheme {
		case schemePlain:
			s.plain, err = fill(plane, s.plain)
		case schemeRuns:
			err = s.takeRuns(plane, c.Type.size())
		case schemeLossy:
		}
		if err != nil {
			return nil, err
		}
		planes = append(planes, plane)
	}
	for _, group := range rules.lossyGroups(dst.channels) {
		if err := s.decodeLossy(dst, planes, group); err != nil {
			return nil, err
		}
	}
	return planes, nil
}

// takeRuns fills a plane from the first bytes of all its samples, then the second, and so on.
func (s *dwaStreams) takeRuns(plane []byte, sampleSize int) error {
	if len(s.runs) < len(plane) {
		return io.ErrUnexpectedEOF
	}
	count := len(plane) / sampleSize
	for b := range sampleSize {
		for i, value := range s.runs[:count] {
			plane[i*sampleSize+b] = value
		}
		s.runs = s.runs[count:]
	}
	return nil
}
