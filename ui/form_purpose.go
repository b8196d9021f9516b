package ui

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
)

// The form's rows on what the texture is for, and on what that purpose needs to know.

// decided returns the guess with the form's own choices in its place.
func (f *form) decided() convert.Guess {
	named := f.settings.Encoding.Settings
	if f.normalFormat() != convert.NoNormalFormat {
		named.Purpose = mip.Normal
	}
	return f.guess.Given(named)
}

func (f *form) purpose() mip.Purpose { return f.decided().Purpose }

func (f *form) normalFormat() convert.NormalFormat {
	return f.settings.Encoding.NormalFormat.In(f.settings.Request.Format)
}

func (f *form) isNormalMap(document.Settings) bool { return f.purpose() == mip.Normal }

func (f *form) addPurposeRows() {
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
		return "What it is for. " + titled(f.purpose().String()) + ": " + f.purpose().About()
	}
	purpose := newChoice(f.hint, nil, name, hint, func(p mip.Purpose) {
		f.encoding(func(e *assemble.Settings) {
			e.Purpose = p
			if p != mip.Normal { // either would make it one
				e.Packing, e.NormalFormat = texture.AutoPacking, convert.NoNormalFormat
			}
		})
	})
	f.addRow("Purpose", device.FieldNone, withWidth(0, purpose), func(s document.Settings) {
		purpose.offer(mip.Purposes())
		purpose.set(s.Encoding.Purpose)
	})
	doubt := newParagraph()
	f.addRow("", device.FieldNone, doubt.RichText, func(document.Settings) {
		doubt.set(titled(f.decided().Reason)+". Choose the purpose.", theme.ColorNameWarning)
	}).visible = func(document.Settings) bool { return f.decided().Unsure }
	f.addPackingRows()
	f.addAlphaRows()
}

// packingTitles say where X, Y and Z are, in few enough letters for the form.
var packingTitles = map[texture.Packing]string{
	texture.PackingXYZ: "xyz: in RGB", texture.PackingXY: "xy: in RG", texture.PackingAG: "ag: DXT5nm",
	texture.PackingGA: "ga: Paradox", texture.PackingObject: "object space", texture.PackingAGB: "agb: RXGB",
	texture.PackingABG: "abg: X-Ray",
}

func (f *form) addPackingRows() {
	name := func(p texture.Packing) string {
		if p == texture.AutoPacking {
			return packingTitles[f.packing] + ", detected"
		}
		return packingTitles[p]
	}
	hint := func(p texture.Packing) string { return "Where the normals lie: " + cmp.Or(p, f.packing).About() }
	packing := newChoice(f.hint, nil, name, hint, func(p texture.Packing) {
		f.encoding(func(e *assemble.Settings) { e.Packing = p })
	})
	f.addRow("Packing", device.FieldNone, withWidth(0, packing), func(s document.Settings) {
		packing.offer(texture.Packings())
		packing.set(s.Encoding.Packing)
	}).visible = f.isNormalMap

	titles := map[convert.NormalFormat]string{convert.NoNormalFormat: "Its own packing", convert.DXT5nm: "DXT5nm", convert.RXGB: "RXGB"}
	store := newChoice(f.hint, convert.NormalFormats(), func(n convert.NormalFormat) string { return titles[n] },
		func(n convert.NormalFormat) string { return "How the normals are stored: " + n.About() }, f.storeNormalsAs)
	f.addRow("Store as", device.FieldNone, withWidth(0, store), func(document.Settings) { store.set(f.normalFormat()) }).
		visible = f.isNormalMap
}

func (f *form) storeNormalsAs(n convert.NormalFormat) {
	f.change(func(s *document.Settings) {
		s.Encoding.NormalFormat = n
		if n != convert.NoNormalFormat {
			s.Request = withFormat(s.Request, formats.BC3Unorm)
		}
	})
}

func (f *form) addAlphaRows() {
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
		return "What alpha holds. " + titled(use.String()) + ": " + use.About()
	}
	alpha := newChoice(f.hint, nil, name, hint, func(a mip.AlphaUse) {
		f.encoding(func(e *assemble.Settings) { e.Alpha = a })
	})
	f.addRow("Alpha is", device.FieldNone, withWidth(0, alpha), func(s document.Settings) {
		alpha.offer(mip.AlphaUses())
		alpha.set(s.Encoding.Alpha)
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
