package formats_test

import (
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
)

// These tests work out the texels of uncompressed formats from the APIs'
// definitions, a bit at a time and without the layouts in our table.

// bitsAt reads a little-endian field.
func bitsAt(data []byte, first, count int) (value uint64) {
	for i := range count {
		bit := data[(first+i)/8] >> ((first + i) % 8) & 1
		value |= uint64(bit) << i
	}
	return value
}

// A namedField is a letter and a width in a format's name, such as G6.
type namedField struct {
	letter byte
	bits   int
	number formats.Number
}

var (
	fieldPattern  = regexp.MustCompile(`[RGBAXDSLUVWQ]\d+`)
	numberPattern = regexp.MustCompile(`SNORM|UNORM|UINT|SINT|FLOAT|F$|F_|^F`)
	namedNumbers  = map[string]formats.Number{
		"SNORM": formats.SNorm, "UINT": formats.UInt, "SINT": formats.SInt,
		"FLOAT": formats.Float, "F": formats.Float, "F_": formats.Float,
	}
	namedChannels = map[byte]formats.Channel{
		'R': formats.Red, 'G': formats.Green, 'B': formats.Blue, 'A': formats.Alpha,
		'U': formats.Red, 'V': formats.Green, 'W': formats.Blue, 'Q': formats.Alpha,
		'D': formats.Red, 'S': formats.Green,
	}
)

// fieldsInName returns the fields as the name lists them. Each reads as the next kind of number named.
func fieldsInName(t *testing.T, name string) (fields []namedField) {
	for _, at := range fieldPattern.FindAllStringIndex(name, -1) {
		bits, err := strconv.Atoi(name[at[0]+1 : at[1]])
		must(t, err)
		field := namedField{letter: name[at[0]], bits: bits}
		switch field.letter {
		case 'U', 'V', 'W', 'Q':
			field.number = formats.SNorm
		case 'S':
			field.number = formats.UInt
		default:
			field.number = namedNumbers[numberPattern.FindString(name[at[1]:])]
		}
		fields = append(fields, field)
	}
	return fields
}

func (f namedField) value(code uint64) float64 {
	whole, half := float64(code), math.Ldexp(1, f.bits-1)
	signed := whole
	if whole >= half {
		signed -= 2 * half
	}
	switch f.number {
	case formats.UNorm:
		return whole / (2*half - 1)
	case formats.SNorm:
		return max(signed/(half-1), -1)
	case formats.UInt:
		return whole
	case formats.SInt:
		return signed
	}
	return f.float(code)
}

func (f namedField) float(code uint64) float64 {
	switch {
	case f.bits == 32:
		return float64(math.Float32frombits(uint32(code)))
	case f.bits == 16 && code >= 1<<15:
		return -f.float(code - 1<<15)
	}
	mantissaBits := map[int]int{10: 5, 11: 6, 16: 10, 24: 20}[f.bits]
	exponent := int(code >> mantissaBits)
	fraction := math.Ldexp(float64(code%(1<<mantissaBits)), -mantissaBits)
	switch {
	case exponent == 0:
		return math.Ldexp(fraction, -14)
	case exponent < 31:
		return math.Ldexp(1+fraction, exponent-15)
	case fraction == 0:
		return math.Inf(1)
	}
	return math.NaN()
}

// texelByName takes the fields from the lowest bit up.
func texelByName(fields []namedField, data []byte) formats.RGBA {
	bump := slices.ContainsFunc(fields, func(f namedField) bool { return f.letter == 'U' })
	texel := formats.RGBA{formats.Alpha: 1}
	at := 0
	for _, f := range fields {
		v := float32(f.value(bitsAt(data, at, f.bits)))
		at += f.bits
		switch {
		case f.letter == 'X': // unused
		case f.letter == 'L' && bump:
			texel[formats.Blue] = v
		case f.letter == 'L':
			texel[formats.Red], texel[formats.Green], texel[formats.Blue] = v, v, v
		case f.letter == 'S' && len(fields) == 1:
			texel[formats.Red] = v
		default:
			texel[namedChannels[f.letter]] = v
		}
	}
	return texel
}

// namedLayouts returns a format's fields, lowest first, by each of its names. DXGI lists them
// in that order, Direct3D 9 from the highest down, and Vulkan from the highest in a PACK format.
func namedLayouts(t *testing.T, f formats.Format) map[string][]namedField {
	layouts := map[string][]namedField{}
	add := func(name string, highestFirst bool) {
		fields := fieldsInName(t, name)
		if highestFirst {
			slices.Reverse(fields)
		}
		if fields != nil {
			layouts[name] = fields
		}
	}
	add(f.DefaultView().DXGI().Name, false)
	add(f.D3D9().Name, true)
	if f != formats.S8D24 { // whose layout Vulkan leaves open, and KTX defines as Direct3D 9's
		add(f.Vulkan().Name, strings.Contains(f.Vulkan().Name, "PACK"))
	}
	if len(layouts) == 0 {
		add(f.String(), true)
	}
	return layouts
}

func TestFieldsAreWhereTheirNamesSay(t *testing.T) {
	hasFields := func(f formats.Format) bool { return f.Fields() != nil }
	forAll(t, hasFields, func(t *testing.T, _ *rand.Rand, im formats.Image) {
		got := decode(t, im, im.Bounds())[:im.Width]
		layouts := namedLayouts(t, im.Format)
		if len(layouts) == 0 {
			t.Fatal("no name gives a layout")
		}
		for name, fields := range layouts {
			var want []formats.RGBA
			for x := range im.Width {
				want = append(want, texelByName(fields, im.Data[x*im.Format.Block().Bytes:]))
			}
			if !near(got, want, 0) {
				t.Fatalf("as %s the first row is %v, but it decodes to %v", name, want, got)
			}
		}
	})
}

// A videoLayout gives the numbers of a texel's samples in a picture of 8x4, as DXGI_FORMAT describes them.
type videoLayout func(x, y int) (luma, u, v int)

// interleaved has the three places in each four samples, for a pair of texels.
func interleaved(luma, u, v int) videoLayout {
	return func(x, y int) (int, int, int) {
		pair := 16*y + x/2*4
		return pair + luma + x%2*2, pair + u, pair + v
	}
}

// fourSamples has the three places in a texel whose fourth sample is alpha.
func fourSamples(luma, u, v int) videoLayout {
	return func(x, y int) (int, int, int) {
		texel := 4 * (8*y + x)
		return texel + luma, texel + u, texel + v
	}
}

// twoPlanes has U and V side by side after the luma, for each across by down texels.
func twoPlanes(across, down int) videoLayout {
	return func(x, y int) (int, int, int) {
		u := 32 + 2*(y/down*(8/across)+x/across)
		return 8*y + x, u, u + 1
	}
}

func threePlanes(down int) videoLayout {
	return func(x, y int) (int, int, int) {
		u := 32 + y/down*8 + x
		return 8*y + x, u, u + 32/down
	}
}

// fromBT601 is the usual matrix for samples from 0 to 255 in the studio range.
func fromBT601(luma, u, v float64) formats.RGBA {
	luma, u, v = 1.164383*(luma-16), u-128, v-128
	unit := func(level float64) float32 { return float32(min(max(level/255, 0), 1)) }
	return formats.RGBA{unit(luma + 1.596027*v), unit(luma - 0.391762*u - 0.812968*v), unit(luma + 2.017232*u), 1}
}

func TestVideoSamplesAreWhereDirect3DPutsThem(t *testing.T) {
	for _, c := range []struct {
		format formats.Format
		bits   int // at the top of one byte or two
		layout videoLayout
	}{
		{formats.YUY2, 8, interleaved(0, 1, 3)},
		{formats.UYVY, 8, interleaved(1, 0, 2)},
		{formats.Y210, 10, interleaved(0, 1, 3)},
		{formats.Y216, 16, interleaved(0, 1, 3)},
		{formats.AYUV, 8, fourSamples(2, 1, 0)},
		{formats.Y416, 16, fourSamples(1, 0, 2)},
		{formats.NV12, 8, twoPlanes(2, 2)},
		{formats.Opaque420, 8, twoPlanes(2, 2)},
		{formats.P010, 10, twoPlanes(2, 2)},
		{formats.P016, 16, twoPlanes(2, 2)},
		{formats.NV11, 8, twoPlanes(4, 1)},
		{formats.P208, 8, twoPlanes(2, 1)},
		{formats.V208, 8, threePlanes(2)},
		{formats.V408, 8, threePlanes(1)},
	} {
		im := formats.NewImage(c.format, 8, 4)
		_, _ = rand.NewChaCha8([32]byte{}).Read(im.Data) // never fails
		stride := (c.bits + 7) / 8 * 8
		sample := func(n int) float64 {
			return math.Ldexp(float64(bitsAt(im.Data, (n+1)*stride-c.bits, c.bits)), 8-c.bits)
		}
		var want []formats.RGBA
		for i := range 8 * 4 {
			luma, u, v := c.layout(i%8, i/8)
			texel := fromBT601(sample(luma), sample(u), sample(v))
			if c.format.Has(formats.Alpha) {
				texel[formats.Alpha] = float32(bitsAt(im.Data, (4*i+3)*stride, stride)) / float32(int(1)<<stride-1)
			}
			want = append(want, texel)
		}
		if got := decode(t, im, im.Bounds()); !near(got, want, 1e-5) {
			t.Errorf("%v decodes to %v, want %v", c.format, got, want)
		}
	}
}
