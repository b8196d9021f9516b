package form

import (
	"maps"
	"slices"
	"testing"

	"fyne.io/fyne/v2/test"

	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/d3d9"
	"github.com/texelier/texelier/texture/device"
)

func (f *Form) section(key string) *section {
	return f.sections[slices.IndexFunc(f.sections, func(s *section) bool { return s.key == key })]
}

func (f *Form) shows(label string) bool {
	return slices.ContainsFunc(f.rows, func(r *row) bool { return r.label.Text == label && r.line.Visible() })
}

func fileForm(t *testing.T) *Form {
	f := testForm(t, func(*creation.Request) {})
	f.startOn(true)
	f.host.Refresh()
	return f
}

func TestAFileLeadsWithSizeFormatAndPurpose(t *testing.T) {
	f := fileForm(t)
	for label, want := range map[string]bool{
		"Width": true, "Format": true, "Used as": true,
		"Pool": false, "Device": false, "Vertices": false, "Budget": false,
	} {
		if f.shows(label) != want {
			t.Errorf("%s shows: %v", label, !want)
		}
	}
	if got := f.section("direct3d").summed.String(); got != "Direct3D 9 · MANAGED" {
		t.Errorf("the closed section says %q", got)
	}
}

func TestSectionsAreRemembered(t *testing.T) {
	f := testForm(t, func(*creation.Request) {})
	test.Tap(f.section("advanced").button)
	test.Tap(f.section("texture").button)
	if got := f.host.Prefs.Sections; !maps.Equal(got, map[string]bool{"advanced": true, "texture": false}) {
		t.Errorf("it remembers %v", got)
	}
	next := fileForm(t)
	next.host.Prefs = f.host.Prefs
	next.host.Refresh()
	if !next.shows("Budget") || next.shows("Width") {
		t.Error("the next form does not follow the preferences")
	}
}

func TestARefusalOpensItsSectionForThatDocument(t *testing.T) {
	f := fileForm(t)
	refuse := func(r *creation.Request) { r.Usage9 = d3d9.UsageRenderTarget }
	f.request(refuse)
	if !slices.Equal(f.marked(), []string{"Pool"}) {
		t.Fatalf("it marks %v", f.marked())
	}
	f.applyFix()
	if !f.shows("Pool") || len(f.host.Prefs.Sections) > 0 {
		t.Errorf("the fix closes the section, or %v is remembered", f.host.Prefs.Sections)
	}
	f.startOn(true)
	f.host.Refresh()
	if f.shows("Pool") {
		t.Error("it is open for the next document too")
	}
	f.request(func(r *creation.Request) { r.Pool = d3d9.PoolManaged })
	test.Tap(f.section("direct3d").button)
	if f.shows("Pool") {
		t.Error("a section with a refusal cannot be closed")
	}
}

func TestClosingASectionDropsItsTypingMistake(t *testing.T) {
	f := testForm(t, func(*creation.Request) {})
	retype(f.row(device.FieldWidth).typed, "big")
	test.Tap(f.section("texture").button)
	if err := f.problem(); err != nil {
		t.Errorf("a hidden field still says %v", err)
	}
}
