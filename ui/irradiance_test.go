package ui

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture/op"
)

func TestIrradianceGivesTheSameBytesInTheWindowAndACommand(t *testing.T) {
	spec, err := op.Find("irradiance")
	sample.Check(t, err)
	d := newDesk(t)
	source := d.write("probe.dds", sample.Noise(t, sample.Cube(rgba8, 16, 5), rand.New(rand.NewPCG(1, 2))))
	tab := d.show(source)
	step := d.startOperation(spec)
	d.press("Apply")
	d.menu("Save As…", d.path("window.dds"))
	d.until("it is saved", func() bool { return tab.Doc.Idle() && tab.Doc.Name() == "window.dds" })

	d.command("convert", source, "--op", step.String(), "-o", d.path("command.dds"))
	made := d.read("window.dds")
	if !bytes.Equal(made, d.read("command.dds")) || bytes.Equal(made, d.read("probe.dds")) {
		t.Error("the window's result is not the command's, or is no change")
	}
}
