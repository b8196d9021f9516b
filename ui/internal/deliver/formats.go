package deliver

import (
	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/pipeline"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/formatlist"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// usualFormats are a click away.
type usualFormats [3]formats.Format

func (d *dialog) usualFormats() usualFormats {
	switch d.For {
	case pipeline.Android:
		return usualFormats{formats.ETC2RGBAUnorm, formats.ASTC4x4Unorm, formats.ASTC6x6Unorm}
	case pipeline.IOS:
		return usualFormats{formats.ASTC4x4Unorm, formats.ASTC6x6Unorm, formats.ASTC8x8Unorm}
	case pipeline.Web:
		return usualFormats{formats.UASTCUnorm, formats.ETC1SUnorm, formats.ETC1SAlphaUnorm}
	default:
		return usualFormats{formats.BC1Unorm, formats.BC3Unorm, formats.BC7Unorm}
	}
}

func (d *dialog) api() creation.API {
	if d.For == pipeline.Direct3D9 {
		return creation.D3D9
	}
	return creation.D3D11
}

func (d *dialog) addFormatRow() {
	suggested := d.button("Suggested", func() { d.Format = formats.Unknown })
	line := []fyne.CanvasObject{suggested}
	var buttons [len(usualFormats{})]*widgets.Button
	for i := range buttons {
		buttons[i] = d.button("", func() {
			isColour := d.doc.Now().State.Filtering().Purpose.IsColor()
			d.Format = d.usualFormats()[i].WithSRGB(isColour && d.For != pipeline.Direct3D9 && d.Like == nil)
		})
		line = append(line, buttons[i])
	}
	other := widgets.NewButton(d.rows.Hint, "Another…", nil, "", nil)
	other.OnTapped = func() {
		at := creation.Request{API: d.api(), Format: d.Format}
		formatlist.Show(suggested, at, func(f formats.Format) { d.change(func() { d.Format = f }) })
	}
	d.rows.Add("Format", widgets.Evenly(append(line, other)...), func(*session.Tab) {
		isOther := d.Format != formats.Unknown
		for i, f := range d.usualFormats() {
			picked := d.Format.WithSRGB(false) == f
			isOther = isOther && !picked
			buttons[i].SetLabel(wording.ShortFormatName(f), nil)
			buttons[i].SetOn(picked)
			widgets.SetEnabled(buttons[i], d.For != pipeline.Direct3D9 || f.D3D9().Name != "")
		}
		suggested.SetOn(d.Format == formats.Unknown)
		other.SetOn(isOther)
	})
}
