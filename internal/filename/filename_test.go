package filename

import "testing"

func TestOnlyACompressedFileHasTwoEndings(t *testing.T) {
	for name, want := range map[string]string{
		"a.b.dds": ".dds", "a.b.pvr.ccz": ".pvr.ccz", "a.PVR.GZ": ".PVR.GZ",
		"a.gz": ".gz", "a.pvr/b.gz": ".gz", "a": "",
	} {
		if got := Ending(name); got != want || WithoutEnding(name)+got != name {
			t.Errorf("%s ends in %q, after %q", name, got, WithoutEnding(name))
		}
	}
}
