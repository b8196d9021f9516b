package ui

import (
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/ui/internal/widgets"
)

func TestTheFormSetsTheFlagsOfAVTF(t *testing.T) {
	const flagsAt, clampS = 20, 4
	d := newDesk(t)
	offered := func() bool {
		isFlag := func(c *widgets.Check) bool { return c.Text == "Clamp S" }
		return slices.ContainsFunc(allOf[*widgets.Check](d.form.Root), isFlag)
	}
	d.show(d.solid("a.dds", sample.Flat(formats.BC1Unorm, 8, 8), red))
	if offered() {
		t.Error("a DDS has the flags of a VTF")
	}
	tab := d.show(d.solid("a.vtf", sample.Flat(formats.BC1Unorm, 8, 8), red))
	want := d.read("a.vtf")
	want[flagsAt] |= clampS
	d.tick("Clamp S")
	d.settle()
	d.menu("Save")
	d.untilSaved(tab)
	if got := d.read("a.vtf"); !slices.Equal(got, want) {
		t.Errorf("the file is\n% x, want\n% x", got, want)
	}
}
