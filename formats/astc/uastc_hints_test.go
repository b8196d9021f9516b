package astc

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/texelier/texelier/formats/etc"
)

// uastcStoredHints reads the hints of a block that is not of one colour.
func uastcStoredHints(block []byte) (m *uastcMode, h uastcHints) {
	m = modeOf(load(block))
	c := cursor{bits128: load(block), at: m.codeBits, end: m.codeBits + m.hints}
	if m.hasEveryHint() {
		return m, uastcHints{bc1: uint8(c.take(2)), etc: uint16(c.take(13)), eac: uint8(c.take(8))}
	}
	return m, uastcHints{bc1: uint8(c.take(1)), etc: uint16(c.take(8)), eac: uint8(c.take(8))}
}

// uastcETCColours returns the top word of the ETC1 block that the specification makes from hints.
func uastcETCColours(m *uastcMode, hints int, texels *uastcTexels) uint32 {
	flip, differential := hints&1, hints>>1&1
	top := 15 + 16*differential
	word := hints>>2&7<<5 | hints>>5&7<<2 | differential<<1 | flip
	for c := range 3 {
		var codes [2]int
		for i := range texels {
			codes[[2]int{i % 4 / 2, i / 8}[flip]] += int(texels[i][c])
		}
		for half, sum := range codes {
			codes[half] = (sum*top + 1020) / 2040
			if m.hasEveryHint() {
				codes[half] = min(max(codes[half], 1), top-1) + int(uastcBias(uint32(hints >> 8)).Moves[half][c])
			}
			if codes[half] < 0 {
				codes[half] = 3
			}
		}
		stored := codes[0]<<4 | codes[1]
		if differential == 1 {
			stored = codes[0]<<3 | min(max(codes[1]-codes[0], -4), 3)&7
		}
		word |= stored << (24 - 8*c)
	}
	return uint32(word)
}

// uastcToETC2 transcodes a block by its hints, and decodes that. Each texel takes the nearest index.
func uastcToETC2(block []byte, texels *uastcTexels) (out uastcTexels) {
	m, hints := uastcStoredHints(block)
	least, most := 255.0, 0.0
	for _, t := range texels {
		least, most = min(least, float64(t[3])), max(most, float64(t[3]))
	}
	reach := [16]float64{15, 13, 13, 13, 12, 11, 11, 11, 10, 10, 10, 10, 10, 10, 9, 9}[hints.eac&15]
	base := uint64(math.Round(least + (most-least)*reach/(2*reach-1)))
	colours := uint64(uastcETCColours(m, int(hints.etc), texels))
	distance := func(a, b Texel, weights [4]int) (sum int) {
		for c := range a {
			sum += (int(a[c]) - int(b[c])) * weights[c]
		}
		return sum * sum
	}
	brightness, opacity := [4]int{54, 183, 19}, [4]int{3: 1}
	for index := range uint64(8) { // for all texels at once
		stored := binary.BigEndian.AppendUint64(nil, base<<56|uint64(hints.eac)<<48|index*0o1111111111111111)
		stored = binary.BigEndian.AppendUint64(stored, colours<<32|index>>1&1*0xffff0000|index&1*0xffff)
		var tried uastcTexels
		etc.DecodeRGBA(&tried, stored)
		for i, t := range tried {
			if index == 0 || distance(t, texels[i], brightness) < distance(out[i], texels[i], brightness) {
				copy(out[i][:3], t[:])
			}
			if index == 0 || distance(t, texels[i], opacity) < distance(out[i], texels[i], opacity) {
				out[i][3] = t[3]
			}
		}
	}
	return out
}

func TestUASTCHintsGiveGoodETC2(t *testing.T) {
	src := uastcMosaic(uastcTranslucent)
	for _, floor := range []struct {
		o             UASTCOptions
		colour, alpha float64
	}{
		{UASTCOptions{Quality: Fast}, 21.56, 36.39},
		{UASTCOptions{}, 21.69, 37.22},
		{UASTCOptions{Quality: Best}, 21.75, 37.69},
		{UASTCOptions{RDO: 50}, 21.69, 36.91},
	} {
		data := uastcEncoded(src, floor.o)
		blocks := uastcDecoded(data)
		for b := range blocks {
			if block := data[b*uastcBlockBytes:]; modeOf(load(block)) != nil {
				blocks[b] = uastcToETC2(block, &blocks[b])
			}
		}
		colour, alpha := uastcPSNR(src, blocks, 0, 1, 2), uastcPSNR(src, blocks, 3)
		if colour < floor.colour || alpha < floor.alpha {
			t.Errorf("colour has %.2f dB and alpha %.2f, want %+v", colour, alpha, floor)
		}
	}
}

func TestUASTCHintsForEACAreValid(t *testing.T) {
	for _, o := range []UASTCOptions{{Quality: Fast}, {}, {RDO: 100}} {
		data := uastcEncoded(uastcAwkwardBlocks(), o)
		for b, texels := range uastcDecoded(data) {
			if m := modeOf(load(data[b*uastcBlockBytes:])); m == nil || m.channels == 3 {
				continue
			}
			_, hints := uastcStoredHints(data[b*uastcBlockBytes:])
			sums, squares := uastcMoments(&texels)
			even := 16*squares[3] == sums[3]*sums[3]
			if hints.eac>>4 == 0 || even && hints.eac != 1<<4|13 {
				t.Fatalf("%+v: %v has the hint %#x", o, texels, hints.eac)
			}
		}
	}
}

func TestUASTCAllowsShortcutsToBC1OnlyWhereTheyServe(t *testing.T) {
	var ramp, corners uastcTexels
	for i := range ramp {
		ramp[i] = Texel{uint8(i % 4 * 85), 0, uint8(255 - i%4*85), 255}
		corners[i] = [2]Texel{{uint8(i / 4 * 10), 0, 0, 255}, {255, uint8(225 + i/4*10), 255, 255}}[i%4/2]
	}
	data := uastcEncoded([]uastcTexels{ramp, corners}, UASTCOptions{})
	if _, hints := uastcStoredHints(data); hints.bc1 != 3 {
		t.Errorf("a block that BC1 holds exactly has the hints %02b", hints.bc1)
	}
	if m, hints := uastcStoredHints(data[uastcBlockBytes:]); hints.bc1 != 0 || m.partitions != 2 {
		t.Errorf("a block of two lines has %d, and the hints %02b", m.partitions, hints.bc1)
	}
}

func TestUASTCSolidBlocksHintTheNearestETC1(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		// Any colour that ETC1 can hold must come back exactly.
		differential := rng.Uint64N(2)
		word := rng.Uint64()&0x0f0f0f00*0x11&0xffffff00<<32 | rng.Uint64N(8)*0o11<<34
		if differential == 1 {
			word = word&^(0x070707<<40) | 1<<33
		}
		var want, got uastcTexels
		etc.DecodeRGB(&want, binary.BigEndian.AppendUint64(nil, word|rng.Uint64N(2)*0xffff0000|rng.Uint64N(2)*0xffff))

		c := cursor{bits128: load(uastcEncoded([]uastcTexels{want}, UASTCOptions{})), at: 37, end: 128}
		differential = uint64(c.take(1))
		word = differential<<33 | uint64(c.take(3))*0o11<<34
		word |= [4]uint64{0xffffffff, 0xffff0000, 0, 0xffff}[c.take(2)]
		for _, shift := range []int{56, 48, 40} {
			word |= uint64(c.take(5)) * [2]uint64{0x11, 8}[differential] << shift
		}
		etc.DecodeRGB(&got, binary.BigEndian.AppendUint64(nil, word))
		if got != want {
			t.Fatalf("%v becomes %v", want[0], got[0])
		}
	}
}
