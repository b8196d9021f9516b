package ui

import (
	"bytes"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
)

func TestDocumentsOutliveAResetOfTheDriver(t *testing.T) {
	d := newDesk(t)
	created := d.session.Current()
	d.press("Cube")
	d.untilSays(d.form.Root, "D3D_OK")
	d.until("it is a cube", func() bool { return created.Desc.Faces() == 6 })
	d.settle()
	cube := d.screen(nil)
	steps, _ := created.Doc.StepNames()

	opened := d.show(d.solid("red.dds", sample.Flat(formats.R8G8B8A8Unorm, 8, 8), formats.RGBA{1, 0, 0, 1}))
	d.menu("Invert…")
	d.press("Apply")
	d.settle()
	edited := opened.Doc.Now().State

	testGPU.SimulateReset()
	d.until("it says so", func() bool { return strings.Contains(d.statusLine().Text, "driver was reset") })
	d.settle()
	if opened.Doc.Now().State != edited || !opened.Doc.Dirty() {
		t.Error("the edit is gone")
	}
	d.session.Select(created)
	d.settle()
	d.until("the cube shows as before", func() bool { return bytes.Equal(d.screen(nil), cube) })
	if after, _ := created.Doc.StepNames(); len(after) != len(steps) {
		t.Errorf("the history went from %q to %q", steps, after)
	}
}
