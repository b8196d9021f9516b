package form

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/file/vtf"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// vtfSection has a check box for each flag, and shows only while the document's file is a VTF.
// The flags are no settings: they belong to the texture, so a tick is an edit of the document.
type vtfSection struct {
	doc     *document.Document // nil while the section is hidden
	flags   vtf.Flags
	heading []fyne.CanvasObject // with the line above it
	checks  map[vtf.Flags]*widgets.Check
}

func (f *Form) addVTFSection() *vtfSection {
	v := &vtfSection{checks: map[vtf.Flags]*widgets.Check{}}
	first := len(f.column.Objects)
	f.addSection(&section{
		key: "vtf", title: "VTF flags", hint: "How the Source engine loads and samples it",
		forNew: true, forFile: true, summary: func() string { return v.flags.String() },
	})
	v.heading = append(v.heading, f.column.Objects[first:]...)

	left := container.New(layout.NewCustomPaddedVBoxLayout(-4))
	right := container.New(layout.NewCustomPaddedVBoxLayout(-4))
	named := vtf.NamedFlags()
	for i, each := range named {
		check := widgets.NewCheck(f.host.Hint, each.Title, each.Name+": "+each.Hint, func(on bool) {
			v.doc.SetVTFFlag(each.Flag, on)
		})
		v.checks[each.Flag] = check
		if 2*i < len(named) {
			left.Add(check)
		} else {
			right.Add(check)
		}
	}
	columns := widgets.WithWidth(0, container.NewGridWithColumns(2, left, right))
	row := f.addRow("", device.FieldNone, columns, func(document.Settings) { v.showChecks() })
	row.widen()
	row.visible = func(document.Settings) bool { return v.doc != nil }
	v.showHeading()
	return v
}

// follow takes the flags of the document in front. It comes before the rows are shown.
func (v *vtfSection) follow(doc *document.Document) {
	flags, isVTF := doc.VTFFlags()
	v.doc, v.flags = nil, flags
	if isVTF {
		v.doc = doc
	}
	v.showHeading()
}

func (v *vtfSection) showHeading() {
	for _, object := range v.heading {
		widgets.SetVisible(object, v.doc != nil)
	}
}

func (v *vtfSection) showChecks() {
	for flag, check := range v.checks {
		check.Set(v.flags&flag != 0)
		widgets.SetEnabled(check, v.doc.CanSetVTFFlag(flag))
	}
}
