package tests

import (
	"bytes"
	"fmt"
	"os"
	"testing"
)

// The golden outputs leave these encoders out. Go may fuse a product with a sum on arm64, also outside the kernels.
func TestAnEmulatedProcessorWritesTheSameBytes(t *testing.T) {
	native := os.Getenv("TEXELIER_NATIVE_BINARY")
	if native == "" {
		t.Skip("make test-arm64 runs this")
	}
	s := newShell(t)
	drawGoldenInputs(s)
	inputs := []string{"wall.png --quality fast", "wall.png --filter kaiser", "glass.png --quality best"}
	for _, format := range []string{
		"astc-4x4", "astc-8x6", "etc2-rgba", "eac-rg11", "etc1s", "uastc",
		"uastc --rdo 40", "bc1 --rdo 40", "bc3 --rdo 40", "bc7 --rdo 40", "bc6h",
	} {
		for _, input := range inputs {
			command := words(fmt.Sprintf("convert %s --format %s --force -o made.ktx2", input, format))
			s.ok(command...)
			emulated := s.read("made.ktx2")
			again := s.command(command...)
			again.Path = native
			if out, err := again.CombinedOutput(); err != nil {
				t.Fatalf("%v: %v\n%s", command, err, out)
			}
			if !bytes.Equal(emulated, s.read("made.ktx2")) {
				t.Errorf("%v gives other bytes", command)
			}
		}
	}
}
