package formats

import "testing"

func TestEveryBlockFormatHasAFamily(t *testing.T) {
	for _, f := range All() {
		if (f.Compression() != Uncompressed) != (f.Class() == Compressed) {
			t.Errorf("%v has the family %d", f, f.Compression())
		}
	}
}
