package bc

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/texelier/texelier/internal/testenv"
)

type corpusEntry struct {
	File, Group, Format, Channels string
	Width, Height                 int
	Tolerance                     float64
	Probes                        [][5]float64
}

func TestCorpusFilesDecodeToTheirProbes(t *testing.T) {
	dir := testenv.Shared(t, "corpus")
	var entries []corpusEntry
	for line := range bytes.Lines(readFile(t, filepath.Join(dir, "manifest.jsonl"))) {
		var e corpusEntry
		if err := json.Unmarshal(line, &e); err != nil {
			t.Fatal(err)
		}
		entries = append(entries, e)
	}
	for _, c := range codecs {
		probes := 0
		for _, e := range entries {
			if e.Group == "dds-bc" && strings.HasPrefix(e.Format, c.name) {
				probes += checkProbes(t, c, e, readFile(t, filepath.Join(dir, e.File)))
			}
		}
		t.Logf("%s: %d probes", c.name, probes)
		if probes == 0 {
			t.Errorf("no probes for %s", c.name)
		}
	}
}

// checkProbes compares the probes in the first surface of a DDS file, and counts them.
func checkProbes(t *testing.T, c codec, e corpusEntry, file []byte) (count int) {
	t.Helper()
	blocks := file[128:]
	if string(file[84:88]) == "DX10" {
		blocks = file[148:]
	}
	for _, probe := range e.Probes {
		x, y := int(probe[0])%e.Width, int(probe[0])/e.Width
		if y >= e.Height {
			continue
		}
		count++
		var block Floats
		across := (e.Width + 3) / 4
		c.decode(&block, blocks[(y/4*across+x/4)*c.size:])
		for _, name := range e.Channels {
			ch := strings.IndexRune("rgba", name)
			got, want := float64(block[y%4*4+x%4][ch]), probe[1+ch]
			if !(math.Abs(got-want) <= e.Tolerance*max(1, math.Abs(want))) {
				t.Errorf("%s (%d, %d) %c = %v, want %v", e.File, x, y, name, got, want)
			}
		}
	}
	return count
}

func readFile(tb testing.TB, path string) []byte {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}
