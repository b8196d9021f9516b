package form

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/formatlist"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// The rows on the texture's kind, size and format.

func onD3D11(s document.Settings) bool { return s.Request.API == creation.D3D11 }

func onD3D9(s document.Settings) bool { return !onD3D11(s) }

func (f *Form) addShapeRows() {
	f.addKindRow()
	f.addSizeRows()
	f.addLevelsRow()
	f.addFormatRow()
	f.addSuggestionRow()
	f.addViewRow()
}

func (f *Form) addSizeRows() {
	f.sideBySide(func() {
		f.addCount("Width", device.FieldWidth, func(r *creation.Request) *int { return &r.Width })
		f.addCount("Height", device.FieldHeight, func(r *creation.Request) *int { return &r.Height })
		f.addDepthRow()
	})
	layers := f.addCount("Array size", device.FieldArraySize, func(r *creation.Request) *int { return &r.ArraySize })
	layers.visible = func(s document.Settings) bool {
		return onD3D11(s) && (s.Request.Kind != texture.KindVolume || s.Request.ArraySize != 1)
	}
}

// addDepthRow adds a field that keeps its place for every kind, though only a volume's can be changed.
func (f *Form) addDepthRow() {
	row := f.addCount("Depth", device.FieldDepth, func(r *creation.Request) *int { return &r.Depth })
	showDepth := row.show
	row.show = func(s document.Settings) {
		if s.Request.Kind == texture.KindVolume {
			row.typed.Enable()
		} else {
			row.typed.Disable()
			row.typed.forget()
			s.Request.Depth = 1
		}
		showDepth(s)
	}
}

func squareCube(r creation.Request) bool { return r.Kind == texture.KindCube && r.Width == r.Height }

var kinds = []struct {
	kind texture.Kind
	hint string
}{
	{texture.Kind2D, "A flat texture, or on Direct3D 11 an array of them"},
	{texture.KindCube, "Six square faces, for skies and reflections"},
	{texture.KindVolume, "A stack of slices: a 3D texture"},
	{texture.Kind1D, "One row of texels, for ramps and lookup tables. It needs Direct3D 11"},
}

func (f *Form) addKindRow() {
	line := container.New(sharedWidth{})
	buttons := make([]*widgets.Button, len(kinds))
	for i, each := range kinds {
		pick := func() { f.setKind(each.kind) }
		buttons[i] = widgets.NewButton(f.host.Hint, wording.KindName(each.kind), nil, each.hint, pick)
		line.Add(buttons[i])
	}
	f.addRow("Kind", device.FieldKind, line, func(s document.Settings) {
		for i, each := range kinds {
			buttons[i].SetOn(s.Request.Kind == each.kind)
		}
	})
}

// setKind keeps every face when a texture's own texels go between a cube and an array.
func (f *Form) setKind(kind texture.Kind) {
	f.ForgetTyping()
	hasOwnTexels := f.settings.Content == document.Own
	f.change(func(s *document.Settings) {
		if s.Encoding.Filter.Check(kind) != nil {
			s.Encoding.Filter = mip.AutoFilter
		}
		r := &s.Request
		faces := r.ArraySize
		*r = r.WithKind(kind)
		if kind == texture.Kind1D {
			*r = r.WithAPI(creation.D3D11)
		}
		if hasOwnTexels && r.API == creation.D3D11 && kind != texture.KindVolume && faces%texture.CubeFaces == 0 {
			r.ArraySize = faces
		}
	})
}

func (f *Form) addCount(label string, field device.Field, at func(*creation.Request) *int) *row {
	return f.addTyped(label, field,
		func(text string, s *document.Settings) error {
			count, err := creation.ParseCount(text)
			if err != nil {
				return err
			}
			square := squareCube(s.Request)
			*at(&s.Request) = count
			if square && (field == device.FieldWidth || field == device.FieldHeight) {
				s.Request.Width, s.Request.Height = count, count
			}
			return nil
		},
		func(s document.Settings) string { return strconv.Itoa(*at(&s.Request)) })
}

func (f *Form) addLevelsRow() {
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
		if f.verdict.Levels > 0 && s.Request.Levels == 0 {
			hint = fmt.Sprintf("Full chain (%d)", f.verdict.Desc.Levels)
		}
		if row.typed.PlaceHolder != hint {
			row.typed.SetPlaceHolder(hint)
		}
	}
}

func (f *Form) setFormat(format formats.Format) {
	f.request(func(r *creation.Request) { *r = formatlist.WithFormat(*r, format) })
}

func (f *Form) addFormatRow() {
	const hint = "How texels are stored. Click to search all formats"
	button := widgets.NewButton(f.host.Hint, "", theme.MenuDropDownIcon(), hint, nil)
	button.OnTapped = func() { formatlist.Show(button, f.settings.Request, f.setFormat) }
	button.Alignment = widget.ButtonAlignLeading
	button.IconPlacement = widget.ButtonIconTrailingText
	f.addRow("Format", device.FieldFormat, widgets.WithWidth(0, button), func(s document.Settings) {
		button.SetLabel(wording.Shortened(wording.FormatName(s.Request.Format), 25), button.Icon)
	})
	summary := widgets.NewParagraph()
	f.addRow("", device.FieldNone, summary.RichText, func(s document.Settings) {
		summary.Set(s.Request.Format.Summary(), widgets.QuietText)
	}).widen()
}

func (f *Form) addSuggestionRow() {
	const hint = "The compressed format that suits its purpose. Compare shows what it costs"
	button := widgets.NewButton(f.host.Hint, "", nil, hint, func() { f.setFormat(f.suggested) })
	suggestion := f.addRow("", device.FieldNone, widgets.WithWidth(0, button), func(document.Settings) {
		button.SetLabel("Suggested: "+wording.FormatName(f.suggested), nil)
	})
	suggestion.visible = func(s document.Settings) bool {
		now := s.Request.Format
		if s.Content < document.Pictures || f.suggested == formats.Unknown || f.suggested == now {
			return false
		}
		return now.Class() != formats.Compressed || !now.CanEncode()
	}
}

func (f *Form) addViewRow() {
	name := func(format formats.Format) string { return wording.FormatName(format) }
	views := widgets.NewChoice(f.host.Hint, nil, name,
		widgets.Says[formats.Format]("How a shader reads the typeless bits"),
		func(v formats.Format) { f.request(func(r *creation.Request) { r.View = v }) })
	f.addRow("View as", device.FieldNone, views, func(s document.Settings) {
		views.Offer(s.Request.Format.Views())
		views.Set(cmp.Or(s.Request.View, s.Request.Format.DefaultView()))
	}).visible = func(s document.Settings) bool { return s.Request.Format.Typeless() }
}
