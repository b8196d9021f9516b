package form

import (
	"fmt"
	"strconv"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/d3d11"
	"github.com/texelier/texelier/texture/d3d9"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// The rows on what only Direct3D cares about: usage, pool, binding and the device.

// option is a Direct3D constant that can describe itself.
type option interface {
	comparable
	fmt.Stringer
	About() string
}

// flagOption is an option that is one bit of a set.
type flagOption interface {
	option
	~uint32
}

// addOption adds a drop-down list for one of a request's fields.
func addOption[T option](f *Form, label string, field device.Field, values []T, at func(*creation.Request) *T) *row {
	list := widgets.NewChoice(f.host.Hint, values, T.String, T.About, func(v T) {
		f.request(func(r *creation.Request) { *at(r) = v })
	})
	return f.addRow(label, field, list, func(s document.Settings) { list.Set(*at(&s.Request)) })
}

// addFlags adds a check box per flag for one of a request's fields.
func addFlags[T flagOption](
	f *Form, label string, field device.Field, columns int, flags []T, at func(*creation.Request) *T,
) {
	box := container.New(layout.NewCustomPaddedVBoxLayout(-4))
	if columns > 1 {
		box = container.NewGridWithColumns(columns)
	}
	checks := make([]*widgets.Check, len(flags))
	for i, bit := range flags {
		checks[i] = widgets.NewCheck(f.host.Hint, bit.String(), bit.About(), func(on bool) {
			f.request(func(r *creation.Request) {
				if on {
					*at(r) |= bit
				} else {
					*at(r) &^= bit
				}
			})
		})
		box.Add(checks[i])
	}
	f.addRow(label, field, box, func(s document.Settings) {
		for i, bit := range flags {
			checks[i].Set(*at(&s.Request)&bit != 0)
		}
	})
}

func (f *Form) addSwitch(label, text, hint string, at func(*creation.Request) *bool) *row {
	check := widgets.NewCheck(f.host.Hint, text, hint, func(on bool) {
		f.request(func(r *creation.Request) { *at(r) = on })
	})
	return f.addRow(label, device.FieldData, check, func(s document.Settings) { check.Set(*at(&s.Request)) })
}

func (f *Form) addD3D9Rows() {
	f.when(onD3D9, func() {
		addFlags(f, "Usage", device.FieldUsage, 1, d3d9.Usages(),
			func(r *creation.Request) *d3d9.Usage { return &r.Usage9 })
		addOption(f, "Pool", device.FieldPool, d3d9.Pools(),
			func(r *creation.Request) *d3d9.Pool { return &r.Pool })
	})
	own := f.addSwitch("Memory", "The program's own buffer", "Wrap a buffer of the program's instead of copying it",
		func(r *creation.Request) *bool { return &r.UserMemory })
	own.visible = func(s document.Settings) bool {
		return onD3D9(s) && (s.Request.API == creation.D3D9Ex || s.Request.UserMemory)
	}
}

func (f *Form) addD3D11Rows() {
	f.when(onD3D11, func() {
		addOption(f, "Usage", device.FieldUsage, d3d11.Usages(),
			func(r *creation.Request) *d3d11.Usage { return &r.Usage11 })
		addFlags(f, "Bind", device.FieldBind, 1, d3d11.Binds(),
			func(r *creation.Request) *d3d11.Bind { return &r.Bind })
		addFlags(f, "CPU access", device.FieldCPUAccess, 2, d3d11.CPUAccesses(),
			func(r *creation.Request) *d3d11.CPUAccess { return &r.CPUAccess })
		// TEXTURECUBE is the Kind row's to set.
		addFlags(f, "Misc", device.FieldMisc, 1, []d3d11.Misc{d3d11.MiscGenerateMips},
			func(r *creation.Request) *d3d11.Misc { return &r.Misc })
		samples := widgets.NewChoice(f.host.Hint, []int{1, 2, 4, 8, 16}, strconv.Itoa,
			widgets.Says[int]("Samples a texel, for antialiased render targets"),
			func(count int) { f.request(func(r *creation.Request) { r.Samples = count }) })
		f.addRow("Samples", device.FieldSamples, samples, func(s document.Settings) { samples.Set(s.Request.Samples) })
		f.addSwitch("Data", "Pass initial data",
			"Create the texture with the fill; without, Direct3D leaves it undefined",
			func(r *creation.Request) *bool { return &r.InitialData })
	})
}

func (f *Form) addDeviceRows() {
	f.column.Add(widgets.Rule())
	profile := widgets.NewChoice(f.host.Hint, nil, creation.Profile.Label,
		widgets.Says[creation.Profile]("The card whose limits and formats apply"),
		func(p creation.Profile) { f.request(func(r *creation.Request) { r.Profile = p }) })
	f.addRow("Device", device.FieldNone, profile, func(s document.Settings) {
		profile.Offer(creation.Profiles(s.Request.API))
		profile.Set(s.Request.Profile)
	})
	addOption(f, "Vertices", device.FieldNone, d3d9.VertexProcessings(),
		func(r *creation.Request) *d3d9.VertexProcessing { return &r.Processing }).visible = onD3D9
	budgetName := func(bytes int64) string {
		if bytes == 0 {
			return "As this machine has"
		}
		return memory.Size(bytes) + " of video memory"
	}
	budget := widgets.NewChoice(f.host.Hint, []int64{0, 16 << 20, 64 << 20, 256 << 20, 1 << 30}, budgetName,
		widgets.Says[int64]("Try the texture on a card with less memory"),
		func(bytes int64) { f.request(func(r *creation.Request) { r.VideoBudget = bytes }) })
	f.addRow("Budget", device.FieldMemory, budget, func(s document.Settings) { budget.Set(s.Request.VideoBudget) })
}
