package form

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/theme"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/formatlist"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// The rows on what the texture is for, and on what that purpose needs to know.

// decided returns the guess with the form's own choices in its place.
func (f *Form) decided() convert.Guess {
	named := f.settings.Encoding.Settings
	if f.normalFormat() != convert.NoNormalFormat {
		named.Purpose = mip.Normal
	}
	return f.guess.Given(named)
}

func (f *Form) purpose() mip.Purpose { return f.decided().Purpose }

func (f *Form) normalFormat() convert.NormalFormat {
	return f.settings.Encoding.NormalFormat.In(f.settings.Request.Format)
}

func (f *Form) isNormalMap(document.Settings) bool { return f.purpose() == mip.Normal }

func (f *Form) addPurposeRows() {
	name := func(p mip.Purpose) string {
		switch {
		case p != mip.AutoPurpose:
			return p.String()
		case f.decided().Unsure:
			return fmt.Sprintf("%v, but unsure", f.purpose())
		case f.settings.Encoding.Purpose == mip.AutoPurpose:
			return fmt.Sprintf("%v, %s", f.purpose(), f.decided().Reason)
		}
		return "A guess"
	}
	hint := func(mip.Purpose) string {
		return "What it is for. " + wording.Titled(f.purpose().String()) + ": " + f.purpose().About()
	}
	purpose := widgets.NewChoice(f.host.Hint, nil, name, hint, func(p mip.Purpose) {
		f.encoding(func(e *assemble.Settings) {
			e.Purpose = p
			if p != mip.Normal { // either would make it one
				e.Packing, e.NormalFormat = texture.AutoPacking, convert.NoNormalFormat
			}
		})
	})
	f.addRow("Used as", device.FieldNone, widgets.WithWidth(0, purpose), func(s document.Settings) {
		purpose.Offer(mip.Purposes())
		purpose.Set(s.Encoding.Purpose)
	})
	doubt := widgets.NewParagraph()
	f.addRow("", device.FieldNone, doubt.RichText, func(document.Settings) {
		doubt.Set(wording.Titled(f.decided().Reason)+". Choose the purpose.", theme.ColorNameWarning)
	}).visible = func(document.Settings) bool { return f.decided().Unsure }
	f.when(f.isNormalMap, f.addPackingRows)
	f.addAlphaRows()
	f.addRuleRow()
}

func (f *Form) addRuleRow() {
	const hint = "Adds a rule to the folder's texelier.toml, so that their purpose is never guessed again"
	button := widgets.NewButton(f.host.Hint, "Use this for all files named like it", nil, hint, f.host.AddRule)
	row := f.addRow("", device.FieldNone, widgets.WithWidth(0, button), func(document.Settings) {})
	row.widen()
	row.visible = func(document.Settings) bool { return f.hasFile }
}

// packingTitles say where X, Y and Z are, in few enough letters for the form.
var packingTitles = map[texture.Packing]string{
	texture.PackingXYZ: "xyz: in RGB", texture.PackingXY: "xy: in RG", texture.PackingAG: "ag: DXT5nm",
	texture.PackingGA: "ga: Paradox", texture.PackingObject: "object space", texture.PackingAGB: "agb: RXGB",
	texture.PackingABG: "abg: X-Ray",
}

var normalFormatTitles = map[convert.NormalFormat]string{
	convert.NoNormalFormat: "Its own packing", convert.DXT5nm: "DXT5nm", convert.RXGB: "RXGB",
}

func (f *Form) addPackingRows() {
	name := func(p texture.Packing) string {
		if p == texture.AutoPacking {
			return packingTitles[f.packing] + ", detected"
		}
		return packingTitles[p]
	}
	hint := func(p texture.Packing) string { return "Where the normals lie: " + cmp.Or(p, f.packing).About() }
	packing := widgets.NewChoice(f.host.Hint, nil, name, hint, func(p texture.Packing) {
		f.encoding(func(e *assemble.Settings) { e.Packing = p })
	})
	f.addRow("Packing", device.FieldNone, widgets.WithWidth(0, packing), func(s document.Settings) {
		packing.Offer(texture.Packings())
		packing.Set(s.Encoding.Packing)
	})

	store := widgets.NewChoice(f.host.Hint, convert.NormalFormats(),
		func(n convert.NormalFormat) string { return normalFormatTitles[n] },
		func(n convert.NormalFormat) string { return "How the normals are stored: " + n.About() }, f.storeNormalsAs)
	f.addRow("Store as", device.FieldNone, widgets.WithWidth(0, store), func(document.Settings) {
		store.Set(f.normalFormat())
	})
}

func (f *Form) storeNormalsAs(n convert.NormalFormat) {
	f.change(func(s *document.Settings) {
		s.Encoding.NormalFormat = n
		if n != convert.NoNormalFormat {
			s.Request = formatlist.WithFormat(s.Request, formats.BC3Unorm)
		}
	})
}

func (f *Form) addAlphaRows() {
	name := func(a mip.AlphaUse) string {
		if a != mip.AutoAlpha {
			return a.String()
		}
		named := f.settings.Encoding.Settings
		named.Alpha = mip.AutoAlpha
		return f.guess.Given(named).AlphaUse.String() + ", by default"
	}
	hint := func(mip.AlphaUse) string {
		use := f.decided().AlphaUse
		return "What alpha holds. " + wording.Titled(use.String()) + ": " + use.About()
	}
	alpha := widgets.NewChoice(f.host.Hint, nil, name, hint, func(a mip.AlphaUse) {
		f.encoding(func(e *assemble.Settings) { e.Alpha = a })
	})
	f.addRow("Alpha is", device.FieldNone, widgets.WithWidth(0, alpha), func(s document.Settings) {
		alpha.Offer(mip.AlphaUses())
		alpha.Set(s.Encoding.Alpha)
	}).visible = func(s document.Settings) bool {
		return f.purpose().IsColor() && (f.guess.Alpha || s.Encoding.Alpha != mip.AutoAlpha)
	}
	f.addTyped("Alpha test", device.FieldNone,
		func(text string, s *document.Settings) (err error) {
			s.Encoding.Threshold, err = mip.ParseThreshold(strings.Replace(text, ",", ".", 1))
			return err
		},
		func(s document.Settings) string {
			return strconv.FormatFloat(float64(s.Encoding.AlphaTest()), 'g', 4, 32)
		}).
		visible = func(document.Settings) bool { return f.purpose() == mip.Cutout }
}
