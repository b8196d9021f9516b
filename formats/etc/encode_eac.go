package etc

import (
	"math"
	"slices"
	"sync"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// The codings of EAC. Signed codes and bases are counted from their least. Alpha may not have a multiplier of 0.
var (
	alphaCoding    = lanes.EACCoding{Most: 255, Top: 255, Step: 1, TopBase: 255, LeastMultiplier: 1}
	unsignedCoding = lanes.EACCoding{Most: 1, Top: 2047, Step: 8, Offset: 4, TopBase: 255}
	signedCoding   = lanes.EACCoding{Least: -1, Most: 1, Top: 2046, Step: 8, Offset: 7, TopBase: 254}
)

// channelPlans holds the searches that each quality makes in turn.
var channelPlans = sync.OnceValue(func() *[3][]lanes.EACSearch {
	return &[3][]lanes.EACSearch{
		Fast:   {grid(2, 0.12, 1, 0)},
		Normal: {grid(5, 0.15, 13, 0.5), grid(1, 0, 3, 0)},
		Best:   {grid(9, 0.13, 21, 0.45), grid(3, 0, 5, 0)},
	}
})

// alphaPlans searches less, since most of a block's error is in its colour.
var alphaPlans = sync.OnceValue(func() *[3][]lanes.EACSearch {
	p := *channelPlans()
	p[Normal] = []lanes.EACSearch{grid(3, 0.15, 7, 0.5), grid(1, 0, 3, 0)}
	return &p
})

// grid returns a search of so many multipliers and bases round its start.
func grid(multipliers int, multiplierShare float32, bases int, baseShare float32) lanes.EACSearch {
	s := lanes.EACSearch{Count: multipliers * bases, MultiplierShare: multiplierShare, BaseShare: baseShare}
	for i := range s.Count {
		s.Moves[i].Multiplier = float32(2*(i/bases)+1-multipliers) / 2
		s.Moves[i].Base = float32(2*(i%bases)+1-bases) / 2
	}
	return s
}

// encodeAlpha writes the 8 bytes of alpha of each block.
func (w *workspace) encodeAlpha(out output, src [][16]Texel, q Quality) {
	w.plain = w.plain[:0]
	flat := flatChannel{coding: &alphaCoding}
	for b := range src {
		if differing(&src[b])>>24 == 0 {
			out.set(b, flat.block(float32(src[b][0][3])))
		} else {
			w.plain = append(w.plain, b)
		}
	}
	for batch := range slices.Chunk(w.plain, lanes.Width) {
		for lane, b := range batch {
			loadChannel(&w.channel, lane, &src[b], 3)
		}
		w.searchChannel(out, batch, &alphaCoding, alphaPlans()[q.known()])
	}
}

// encodeChannel writes the 8 bytes of one channel of 11 bits for each block.
func (w *workspace) encodeChannel(out output, src [][16][4]float32, channel int, c *lanes.EACCoding, q Quality) {
	w.plain = w.plain[:0]
	flat := flatChannel{coding: c}
	for b := range src {
		if oneValue(&src[b], channel) {
			out.set(b, flat.block(src[b][0][channel]))
		} else {
			w.plain = append(w.plain, b)
		}
	}
	for batch := range slices.Chunk(w.plain, lanes.Width) {
		for lane, b := range batch {
			loadChannel(&w.channel, lane, &src[b], channel)
		}
		w.searchChannel(out, batch, c, channelPlans()[q.known()])
	}
}

func oneValue(block *[16][4]float32, channel int) bool {
	channel &= 3
	first := math.Float32bits(block[0][channel])
	for i := 15; i > 0; i-- {
		if math.Float32bits(block[i][channel]) != first {
			return false
		}
	}
	return true
}

func loadChannel[T uint8 | float32](b *lanes.EACBatch, lane int, block *[16][4]T, channel int) {
	lane, channel = lane&(lanes.Width-1), channel&3
	v := &b.Values
	for x := range 4 {
		v[4*x][lane], v[4*x+1][lane] = float32(block[x][channel]), float32(block[x+4][channel])
		v[4*x+2][lane], v[4*x+3][lane] = float32(block[x+8][channel]), float32(block[x+12][channel])
	}
}

// searchChannel encodes the batch that has been loaded.
func (w *workspace) searchChannel(out output, batch []int, c *lanes.EACCoding, searches []lanes.EACSearch) {
	b := &w.channel
	lanes.EacUnpack(c, b)
	for i := range searches {
		lanes.EacSearch(c, &searches[i], b)
	}
	lanes.EacIndex(c, b)
	for lane, block := range batch {
		indices := word(b.Indices[0][lane])<<24 | word(b.Indices[1][lane])
		out.set(block, channelHeader(c, int(b.Base[lane]), int(b.Multiplier[lane]), int(b.Table[lane]))|indices)
	}
}

func channelHeader(c *lanes.EACCoding, base, multiplier, table int) word {
	if c.Least < 0 {
		base -= 127
	}
	return word(uint8(base))<<56 | word(multiplier)<<52 | word(table)<<48
}

// flatChannel encodes blocks of one value. It remembers the last, since flat areas repeat it.
type flatChannel struct {
	coding *lanes.EACCoding
	value  float32
	last   word // 0 before the first
}

func (f *flatChannel) block(value float32) word {
	if value != value { // NaN
		value = 0
	}
	if f.last == 0 || value != f.value {
		c := f.coding
		share := float64(min(max(value, c.Least), c.Most)-c.Least) / float64(c.Most-c.Least)
		f.value, f.last = value, flatBlock(c, int(math.Round(share*float64(c.Top))))
	}
	return f.last
}

// flatBlock returns a block that is exactly one code. With a scale of 1, some modifier reaches it from some base.
func flatBlock(c *lanes.EACCoding, code int) word {
	const everyTexel = 0o1111111111111111
	step, offset := int(c.Step), int(c.Offset)
	for table := range 16 {
		for index := range word(8) {
			modifier := modifierOf(table, int(index))
			base := (code - offset - modifier) / step
			if base >= 0 && base <= int(c.TopBase) && offset+base*step+modifier == code {
				return channelHeader(c, base, int(c.LeastMultiplier), table) | index*everyTexel
			}
		}
	}
	panic("etc: a code out of range")
}
