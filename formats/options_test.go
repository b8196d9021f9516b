package formats

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

func TestParseRDO(t *testing.T) {
	for text, want := range map[string]int{"0": 0, " 40 ": 40, "100": 100, "40%": 40, "40.0": 40, "４０": 40, "Off": 0} {
		if got, err := ParseRDO(text); got != want || err != nil {
			t.Errorf("%q reads as %d, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "-1", "101", "0.5", "0,5", "NaN", "true", "lots"} {
		if got, err := ParseRDO(text); err == nil {
			t.Errorf("%q reads as %d", text, got)
		}
	}
}

func TestRDOChangesJustTheFormatsThatTakeIt(t *testing.T) {
	const side = 48
	random := rand.New(rand.NewPCG(1, 2))
	texels := make([]RGBA8, side*side)
	for i := range texels {
		level := uint8(100 + i%side/8 + random.IntN(12))
		texels[i] = RGBA8{level + 30, level, level + uint8(random.IntN(6)), 255}
	}
	for _, f := range All() {
		if !f.CanEncode() || f.Class() != Compressed {
			continue
		}
		encoded := func(rdo int) []byte {
			im := NewImage(f, side, side)
			if err := im.EncodeRGBA8(texels, im.Bounds(), Options{Quality: Fast, RDO: rdo}); err != nil {
				t.Fatal(err)
			}
			return im.Data
		}
		if changes := !bytes.Equal(encoded(0), encoded(MaxRDO)); changes != f.TakesRDO() {
			t.Errorf("%v: RDO changes its bytes: %v", f, changes)
		}
	}
}
