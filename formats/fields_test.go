package formats

import (
	"encoding/binary"
	"math"
	"testing"
)

func TestEvery16BitValueUnpacksAsItsFieldSays(t *testing.T) {
	field := L16.Fields()[0]
	var row []byte
	for bits := range math.MaxUint16 + 1 {
		row = binary.LittleEndian.AppendUint16(row, uint16(bits))
	}
	texels := make([]RGBA, len(row)/2)
	field.unpack(texels, row, 2)
	for bits, texel := range texels {
		if want := field.value(uint32(bits)); texel[Red] != want {
			t.Fatalf("%d gives %v, want %v", bits, texel[Red], want)
		}
	}
}
