package batch

import (
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

func TestADoubleEndingIsListedAndReplacedWhole(t *testing.T) {
	if !Opens("a.PVR.gz") || !Opens("a.pvr.ccz") || Opens("a.gz") || Opens("a.tar.gz") {
		t.Error("the wrong compressed files are listed")
	}
	info := texture.Info{Desc: sample.Flat(formats.L8, 1, 1)}
	for c, want := range map[file.Container]string{
		file.PNG: "a.b.png", file.PVR: "a.b.pvr", file.PVRGZ: "a.b.pvr.gz", file.PVRCCZ: "a.b.PVR.ccz",
	} {
		if got := targetName("a.b.PVR.ccz", info, c); got != want {
			t.Errorf("as %v it is %s", c, got)
		}
	}
}
