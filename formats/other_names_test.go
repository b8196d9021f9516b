package formats

import "testing"

func TestAFormatFromMasksIsFoundByItsName(t *testing.T) {
	for _, m := range []Masks{
		{Bits: 32, Channel: [4]uint32{0xff000000, 0xff0000, 0xff00, 0xff}},
		{Bits: 16, Channel: [4]uint32{0x3ffc}, Luminance: true},
		{Bits: 8, Channel: [4]uint32{0x0f, 0xf0}, Signed: [4]bool{true, true}},
		{Bits: 32, Channel: [4]uint32{Alpha: 0xffffffff}},
	} {
		want, _ := FromMasks(m)
		if got, err := Parse(want.String()); got != want || !want.Valid() {
			t.Errorf("%v is read as %v, %v", want, got, err)
		}
	}
	for _, name := range []string{"MASKS_", "MASKS_R8R8", "MASKS_R99", "MASKS_R7", "MASKS_R8G8B8A8!"} {
		if got, err := Parse(name); err == nil {
			t.Errorf("%s is read as %v", name, got)
		}
	}
}

func TestValvesNamesAreKnown(t *testing.T) {
	for name := range valveNames {
		if _, err := Parse(name); err != nil {
			t.Error(err)
		}
	}
}
