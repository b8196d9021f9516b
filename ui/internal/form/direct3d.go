package form

import (
	"cmp"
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

// flagTitles are short enough for two columns. The hint gives Direct3D's name.
var flagTitles = map[string]string{
	"DYNAMIC": "Dynamic", "SOFTWAREPROCESSING": "Software", "AUTOGENMIPMAP": "Auto mipmaps",
	"RENDERTARGET": "Render target", "RENDER_TARGET": "Render target",
	"DEPTHSTENCIL": "Depth stencil", "DEPTH_STENCIL": "Depth stencil",
	"SHADER_RESOURCE": "Shader", "UNORDERED_ACCESS": "Unordered",
	"GENERATE_MIPS": "Generate mipmaps", "SHARED": "Shared", "RESOURCE_CLAMP": "Resource clamp",
	"DMAP": "Displace", "READ": "Read", "WRITE": "Write",
}

// addFlags adds a check box per flag for one of a request's fields. Those in left stand in a column before the rest.
func addFlags[T flagOption](
	f *Form, label string, field device.Field, flags []T, left T, at func(*creation.Request) *T,
) {
	first := container.New(layout.NewCustomPaddedVBoxLayout(-4))
	second := container.New(layout.NewCustomPaddedVBoxLayout(-4))
	checks := make([]*widgets.Check, len(flags))
	for i, bit := range flags {
		title := cmp.Or(flagTitles[bit.String()], bit.String())
		checks[i] = widgets.NewCheck(f.host.Hint, title, bit.String()+": "+bit.About(), func(on bool) {
			f.request(func(r *creation.Request) {
				if on {
					*at(r) |= bit
				} else {
					*at(r) &^= bit
				}
			})
		})
		if bit&left != 0 {
			first.Add(checks[i])
		} else {
			second.Add(checks[i])
		}
	}
	columns := container.New(layout.NewCustomPaddedHBoxLayout(0), first, second)
	f.addRow(label, field, widgets.WithWidth(0, columns), func(s document.Settings) {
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

func (f *Form) addDirect3DRows() {
	apis := []creation.API{creation.D3D9, creation.D3D9Ex, creation.D3D11}
	api := widgets.NewChoice(f.host.Hint, apis, creation.API.Label,
		widgets.Says[creation.API]("Whose rules the texture is created by"),
		func(api creation.API) { f.request(func(r *creation.Request) { *r = r.WithAPI(api) }) })
	f.addRow("API", device.FieldAPI, api, func(s document.Settings) { api.Set(s.Request.API) })
	f.when(onD3D9, func() {
		const left = d3d9.UsageDynamic | d3d9.UsageSoftwareProcessing | d3d9.UsageDMap
		addFlags(f, "Usage", device.FieldUsage, d3d9.Usages(), left,
			func(r *creation.Request) *d3d9.Usage { return &r.Usage9 })
		addOption(f, "Pool", device.FieldPool, d3d9.Pools(),
			func(r *creation.Request) *d3d9.Pool { return &r.Pool })
	})
	f.addSharingRows()
	f.when(onD3D11, func() {
		addOption(f, "Usage", device.FieldUsage, d3d11.Usages(),
			func(r *creation.Request) *d3d11.Usage { return &r.Usage11 })
		addFlags(f, "Bind", device.FieldBind, d3d11.Binds(), d3d11.BindShaderResource|d3d11.BindUnorderedAccess,
			func(r *creation.Request) *d3d11.Bind { return &r.Bind })
		addFlags(f, "CPU access", device.FieldCPUAccess, d3d11.CPUAccesses(), d3d11.CPURead,
			func(r *creation.Request) *d3d11.CPUAccess { return &r.CPUAccess })
	})
}

func (f *Form) addSharingRows() {
	shared := f.addSwitch("Sharing", "Ask for a handle", "A shared handle lets another device open the same resource",
		func(r *creation.Request) *bool { return &r.Shared })
	shared.visible = func(s document.Settings) bool {
		return onD3D9(s) && (s.Request.API == creation.D3D9Ex || s.Request.Shared)
	}
	const hint = "In a new tab, on the same resource: a change to one shows in the other"
	open := widgets.NewButton(f.host.Hint, "Open a second texture", nil, hint, f.host.OpenShared)
	row := f.addRow("", device.FieldNone, widgets.WithWidth(0, open), func(document.Settings) {})
	row.visible = func(document.Settings) bool { return f.hasHandle }
}

func (f *Form) addRareRows() {
	own := f.addSwitch("Memory", "The program's own buffer", "Wrap a buffer of the program's instead of copying it",
		func(r *creation.Request) *bool { return &r.UserMemory })
	own.visible = func(s document.Settings) bool {
		return onD3D9(s) && (s.Request.API == creation.D3D9Ex || s.Request.UserMemory)
	}
	f.when(onD3D11, func() {
		// TEXTURECUBE is the Kind row's to set.
		misc := []d3d11.Misc{d3d11.MiscGenerateMips, d3d11.MiscShared, d3d11.MiscResourceClamp}
		addFlags(f, "Misc", device.FieldMisc, misc, 0,
			func(r *creation.Request) *d3d11.Misc { return &r.Misc })
		samples := widgets.NewChoice(f.host.Hint, []int{1, 2, 4, 8, 16}, strconv.Itoa,
			widgets.Says[int]("Samples a texel, for antialiased render targets"),
			func(count int) { f.request(func(r *creation.Request) { r.Samples = count }) })
		f.addRow("Samples", device.FieldSamples, samples, func(s document.Settings) { samples.Set(s.Request.Samples) })
		f.addSampleQualityRow()
		f.addSwitch("Data", "Pass initial data",
			"Create the texture with the fill; without, Direct3D leaves it undefined",
			func(r *creation.Request) *bool { return &r.InitialData })
		f.addSwitch("Call", "Validate only",
			"Pass no output pointer: the device checks the description, answers S_FALSE, and makes nothing",
			func(r *creation.Request) *bool { return &r.ValidateOnly }).field = device.FieldNone
	})
}

func (f *Form) addSampleQualityRow() {
	title := func(quality int) string {
		switch quality {
		case d3d11.StandardMultisamplePattern:
			return "Standard pattern"
		case d3d11.CenterMultisamplePattern:
			return "Centre pattern"
		}
		return fmt.Sprint("Quality level ", quality)
	}
	qualities := []int{0, 1, d3d11.StandardMultisamplePattern, d3d11.CenterMultisamplePattern}
	list := widgets.NewChoice(f.host.Hint, qualities, title,
		widgets.Says[int]("Sample quality: where the samples lie in a texel"),
		func(quality int) { f.request(func(r *creation.Request) { r.SampleQuality = quality }) })
	f.addRow("", device.FieldSamples, list, func(s document.Settings) { list.Set(s.Request.SampleQuality) })
}

func (f *Form) addDeviceRows() {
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
