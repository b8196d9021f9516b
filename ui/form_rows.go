package ui

import (
	"fmt"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/d3d11"
	"github.com/texelier/texelier/texture/d3d9"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/ui/internal/app/document"
)

// The form's rows, top to bottom.

func onD3D11(s document.Settings) bool { return s.Request.API == creation.D3D11 }
func onD3D9(s document.Settings) bool  { return !onD3D11(s) }

func (f *form) addShapeRows() {
	api := newChoice(f.hint, []creation.API{creation.D3D9, creation.D3D9Ex, creation.D3D11}, creation.API.Label,
		says[creation.API]("Whose rules the texture is created by"),
		func(api creation.API) { f.request(func(r *creation.Request) { *r = r.WithAPI(api) }) })
	f.addRow("API", device.FieldAPI, api, func(s document.Settings) { api.set(s.Request.API) })
	f.addKindRow()

	width := f.addCount("Width", device.FieldWidth, func(r *creation.Request) *int { return &r.Width })
	showWidth := width.show
	width.show = func(s document.Settings) {
		showWidth(s)
		setText(width.label, map[bool]string{false: "Width", true: "Edge"}[squareCube(s.Request)])
	}
	f.addCount("Height", device.FieldHeight, func(r *creation.Request) *int { return &r.Height }).
		visible = func(s document.Settings) bool { return !squareCube(s.Request) }
	f.addCount("Depth", device.FieldDepth, func(r *creation.Request) *int { return &r.Depth }).
		visible = func(s document.Settings) bool { return s.Request.Kind == texture.KindVolume }
	f.addCount("Array size", device.FieldArraySize, func(r *creation.Request) *int { return &r.ArraySize }).
		visible = func(s document.Settings) bool { return onD3D11(s) && s.Request.Kind != texture.KindVolume }
	f.addLevelsRow()
	f.addFormatRow()
}

func squareCube(r creation.Request) bool { return r.Kind == texture.KindCube && r.Width == r.Height }

func (f *form) addKindRow() {
	kinds := []texture.Kind{texture.Kind2D, texture.KindCube, texture.KindVolume}
	hints := []string{"A flat texture, or on Direct3D 11 an array of them", "Six square faces, for skies and reflections", "A stack of slices: a 3D texture"}
	row := container.NewGridWithColumns(len(kinds))
	var buttons []*hintButton
	for i, kind := range kinds {
		buttons = append(buttons, newButton(f.hint, kindName(kind), nil, hints[i], func() {
			f.forgetTyping()
			keepFaces := f.settings.Content == document.Own
			f.request(func(r *creation.Request) {
				was := *r
				if *r = r.WithKind(kind); keepFaces && r.API == creation.D3D11 && kind != texture.KindVolume && was.ArraySize%texture.CubeFaces == 0 {
					r.ArraySize = was.ArraySize
				}
			})
		}))
		row.Add(buttons[i])
	}
	f.addRow("Kind", device.FieldKind, row, func(s document.Settings) {
		for i, kind := range kinds {
			buttons[i].setOn(s.Request.Kind == kind)
		}
	})
}

func (f *form) addCount(label string, field device.Field, at func(*creation.Request) *int) *formRow {
	return f.addTyped(label, field,
		func(text string, s *document.Settings) error {
			count, err := creation.ParseCount(text)
			if err != nil {
				return err
			}
			square := squareCube(s.Request)
			*at(&s.Request) = count
			if square && field == device.FieldWidth {
				s.Request.Height = count
			}
			return nil
		},
		func(s document.Settings) string { return strconv.Itoa(*at(&s.Request)) })
}

func (f *form) addLevelsRow() {
	row := f.addTyped("Levels", device.FieldLevels,
		func(text string, s *document.Settings) (err error) {
			switch strings.ToLower(strings.TrimSpace(text)) {
			case "", "full", "all":
				s.Request.Levels = 0
			default:
				s.Request.Levels, err = creation.ParseCount(text)
			}
			return err
		},
		func(s document.Settings) string {
			if s.Request.Levels == 0 {
				return ""
			}
			return strconv.Itoa(s.Request.Levels)
		})
	showLevels := row.show
	row.show = func(s document.Settings) {
		showLevels(s)
		hint := "Full chain"
		if f.verdict.Refusal == nil && s.Request.Levels == 0 {
			hint = fmt.Sprintf("Full chain (%d)", f.verdict.Desc.Levels)
		}
		if row.typed.PlaceHolder != hint {
			row.typed.SetPlaceHolder(hint)
		}
	}
}

func (f *form) addFormatRow() {
	var button *hintButton
	button = newButton(f.hint, "", theme.MenuDropDownIcon(), "How texels are stored. Click to search all formats", func() {
		showFormatPicker(button, f.settings.Request, func(format formats.Format) {
			f.request(func(r *creation.Request) { *r = withFormat(*r, format) })
		})
	})
	button.Alignment, button.IconPlacement = widget.ButtonAlignLeading, widget.ButtonIconTrailingText
	f.addRow("Format", device.FieldFormat, withWidth(0, button), func(s document.Settings) {
		button.setLabel(shortened(formatName(s.Request.Format, s.Request.API), 23), button.Icon)
	})
	summary := newParagraph()
	f.addRow("", device.FieldNone, summary.RichText, func(s document.Settings) { summary.set(s.Request.Format.Summary(), quietText) })
	suggested := newButton(f.hint, "", nil, "The compressed format that suits its purpose. Compare shows what it costs", func() {
		f.request(func(r *creation.Request) { *r = withFormat(*r, f.suggested) })
	})
	f.addRow("", device.FieldNone, withWidth(0, suggested), func(document.Settings) {
		suggested.setLabel("Suggested: "+strings.Replace(f.suggested.String(), "_UNORM", "", 1), nil)
	}).
		visible = func(s document.Settings) bool {
		return s.Content >= document.Pictures && f.suggested != formats.Unknown && f.suggested != s.Request.Format &&
			(s.Request.Format.Class() != formats.Compressed || !s.Request.Format.CanEncode())
	}

	views := newChoice(f.hint, nil, formats.Format.String, says[formats.Format]("How a shader reads the typeless bits"),
		func(v formats.Format) { f.request(func(r *creation.Request) { r.View = v }) })
	f.addRow("View as", device.FieldNone, views, func(s document.Settings) {
		views.offer(s.Request.Format.Views())
		if s.Request.View == formats.Unknown {
			s.Request.View = s.Request.Format.DefaultView()
		}
		views.set(s.Request.View)
	}).visible = func(s document.Settings) bool { return s.Request.Format.Typeless() }
}

// withFormat moves to the other API when only that has the format.
func withFormat(r creation.Request, f formats.Format) creation.Request {
	if d := r.Desc(); !inAPI(f, r.API) {
		d.Format = f
		r = r.WithDesc(d)
	}
	r.Format, r.View = f, formats.Unknown
	return r
}

func shortened(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most/2]) + "…" + string(runes[len(runes)-most/2:])
	}
	return text
}

// option is a Direct3D constant that can describe itself.
type option interface {
	comparable
	fmt.Stringer
	About() string
}

// addOption adds a drop-down list for one of a request's fields.
func addOption[T option](f *form, label string, field device.Field, values []T, at func(*creation.Request) *T) *formRow {
	list := newChoice(f.hint, values, T.String, T.About, func(v T) { f.request(func(r *creation.Request) { *at(r) = v }) })
	return f.addRow(label, field, list, func(s document.Settings) { list.set(*at(&s.Request)) })
}

// addFlags adds a check box per flag for one of a request's fields.
func addFlags[T interface {
	option
	~uint32
}](f *form, label string, field device.Field, columns int, flags []T, at func(*creation.Request) *T) *formRow {
	box := container.New(layout.NewCustomPaddedVBoxLayout(-4))
	if columns > 1 {
		box = container.NewGridWithColumns(columns)
	}
	var checks []*hintCheck
	for i, flag := range flags {
		checks = append(checks, newCheck(f.hint, flag.String(), flag.About(), func(on bool) {
			f.request(func(r *creation.Request) {
				if *at(r) &^= flag; on {
					*at(r) |= flag
				}
			})
		}))
		box.Add(checks[i])
	}
	return f.addRow(label, field, box, func(s document.Settings) {
		for i, flag := range flags {
			checks[i].set(*at(&s.Request)&flag != 0)
		}
	})
}

func (f *form) addSwitch(label, text, hint string, at func(*creation.Request) *bool) *formRow {
	check := newCheck(f.hint, text, hint, func(on bool) { f.request(func(r *creation.Request) { *at(r) = on }) })
	return f.addRow(label, device.FieldData, check, func(s document.Settings) { check.set(*at(&s.Request)) })
}

func (f *form) addD3D9Rows() {
	addFlags(f, "Usage", device.FieldUsage, 1, d3d9.Usages(), func(r *creation.Request) *d3d9.Usage { return &r.Usage9 }).visible = onD3D9
	addOption(f, "Pool", device.FieldPool, d3d9.Pools(), func(r *creation.Request) *d3d9.Pool { return &r.Pool }).visible = onD3D9
	f.addSwitch("Memory", "The program's own buffer", "Wrap a buffer of the program's instead of copying it",
		func(r *creation.Request) *bool { return &r.UserMemory }).
		visible = func(s document.Settings) bool {
		return onD3D9(s) && (s.Request.API == creation.D3D9Ex || s.Request.UserMemory)
	}
}

func (f *form) addD3D11Rows() {
	first := len(f.rows)
	addOption(f, "Usage", device.FieldUsage, d3d11.Usages(), func(r *creation.Request) *d3d11.Usage { return &r.Usage11 })
	addFlags(f, "Bind", device.FieldBind, 1, d3d11.Binds(), func(r *creation.Request) *d3d11.Bind { return &r.Bind })
	addFlags(f, "CPU access", device.FieldCPUAccess, 2, d3d11.CPUAccesses(), func(r *creation.Request) *d3d11.CPUAccess { return &r.CPUAccess })
	// TEXTURECUBE is the Kind row's to set.
	addFlags(f, "Misc", device.FieldMisc, 1, []d3d11.Misc{d3d11.MiscGenerateMips}, func(r *creation.Request) *d3d11.Misc { return &r.Misc })
	samples := newChoice(f.hint, []int{1, 2, 4, 8, 16}, strconv.Itoa, says[int]("Samples a texel, for antialiased render targets"),
		func(count int) { f.request(func(r *creation.Request) { r.Samples = count }) })
	f.addRow("Samples", device.FieldSamples, samples, func(s document.Settings) { samples.set(s.Request.Samples) })
	f.addSwitch("Data", "Pass initial data", "Create the texture with the fill; without, Direct3D leaves it undefined",
		func(r *creation.Request) *bool { return &r.InitialData })
	for _, row := range f.rows[first:] {
		row.visible = onD3D11
	}
}

func (f *form) addDeviceRows() {
	f.column.Add(rule())
	profile := newChoice(f.hint, nil, creation.Profile.Label, says[creation.Profile]("The card whose limits and formats apply"),
		func(p creation.Profile) { f.request(func(r *creation.Request) { r.Profile = p }) })
	f.addRow("Device", device.FieldNone, profile, func(s document.Settings) {
		profile.offer(creation.Profiles(s.Request.API))
		profile.set(s.Request.Profile)
	})
	addOption(f, "Vertices", device.FieldNone, d3d9.VertexProcessings(),
		func(r *creation.Request) *d3d9.VertexProcessing { return &r.Processing }).visible = onD3D9
	budgetName := func(bytes int64) string {
		if bytes == 0 {
			return "As this machine has"
		}
		return memory.Size(bytes) + " of video memory"
	}
	budget := newChoice(f.hint, []int64{0, 16 << 20, 64 << 20, 256 << 20, 1 << 30}, budgetName,
		says[int64]("Try the texture on a card with less memory"),
		func(bytes int64) { f.request(func(r *creation.Request) { r.VideoBudget = bytes }) })
	f.addRow("Budget", device.FieldMemory, budget, func(s document.Settings) { budget.set(s.Request.VideoBudget) })
}
