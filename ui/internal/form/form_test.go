package form

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/d3d9"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/ui/internal/app/document"
)

func testForm(t *testing.T, edit func(*creation.Request)) *Form {
	test.NewTempApp(t)
	var f *Form
	show := func(s document.Settings) {
		f.showRows(s, facts{verdict: creation.Check(s.Request, device.Limits{})})
	}
	f = New(Host{Hint: func(string) {}, Apply: show, Refresh: func() { show(f.settings) }})
	test.NewTempWindow(t, f.scroll)
	s := document.DefaultSettings()
	edit(&s.Request)
	show(s)
	return f
}

func (f *Form) row(field device.Field) *row {
	return f.rows[slices.IndexFunc(f.rows, func(r *row) bool { return r.field == field && r.line.Visible() })]
}

func (f *Form) marked() (labels []string) {
	for _, r := range f.rows {
		if r.line.Visible() && r.mark.Visible() {
			labels = append(labels, r.label.Text)
		}
	}
	return labels
}

func retype(entry *typedField, text string) {
	entry.SetText("")
	test.Type(entry.Field, text)
}

func TestTypingASize(t *testing.T) {
	f := testForm(t, func(*creation.Request) {})
	width := f.row(device.FieldWidth).typed
	for text, want := range map[string]int{" 1024 ": 1024, "1,000": 1000, "2k": 2048} {
		retype(width, text)
		if f.settings.Request.Width != want || f.problem() != nil || width.Text != text {
			t.Errorf("%q gives width %d, text %q and %v", text, f.settings.Request.Width, width.Text, f.problem())
		}
	}
	retype(width, "big")
	err := f.problem()
	if err == nil || !strings.Contains(err.Error(), "big") || !slices.Equal(f.marked(), []string{"Width"}) {
		t.Errorf("a word gives %v and marks %v", f.problem(), f.marked())
	}
	retype(width, "2k")
	width.FocusLost()
	if width.Text != "2048" || f.marked() != nil {
		t.Errorf("left alone it reads %q and marks %v", width.Text, f.marked())
	}
}

func TestACubesEdgeSetsBothSides(t *testing.T) {
	f := testForm(t, func(r *creation.Request) { *r = r.WithKind(texture.KindCube) })
	retype(f.row(device.FieldWidth).typed, "32")
	if r := f.settings.Request; r.Width != 32 || r.Height != 32 || f.verdict.Levels != 6 {
		t.Errorf("%dx%d with %d levels", r.Width, r.Height, f.verdict.Levels)
	}
}

func TestARefusalMarksItsField(t *testing.T) {
	for label, edit := range map[string]func(*creation.Request){
		"Pool":   func(r *creation.Request) { r.Usage9 = d3d9.UsageRenderTarget },
		"Levels": func(r *creation.Request) { r.Levels = 12 },
		"Height": func(r *creation.Request) { r.Format, r.Height = formats.BC1Unorm, 10 },
	} {
		if got := testForm(t, edit).marked(); !slices.Equal(got, []string{label}) {
			t.Errorf("marked %v, want %s", got, label)
		}
	}
}

func TestTheFilterGGXGoesWithTheCube(t *testing.T) {
	f := testForm(t, func(r *creation.Request) { *r = r.WithKind(texture.KindCube) })
	f.change(func(s *document.Settings) { s.Encoding.Filter = mip.GGX })
	f.setKind(texture.KindVolume)
	if got := f.settings.Encoding.Filter; got != mip.AutoFilter {
		t.Errorf("a volume keeps the filter %v", got)
	}
}
