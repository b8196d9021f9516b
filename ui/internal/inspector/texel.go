package inspector

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/viewport"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// texelCard shows one texel. Its size never changes, so that the page keeps still while the pointer moves.
type texelCard struct {
	root                        fyne.CanvasObject
	swatch                      *swatch
	place, hex, channels, bytes *widgets.Table
	invitation                  string // in place of the texel's place, while there is none
}

func newTexelCard(hint widgets.Hinter, title, invitation string) *texelCard {
	const swatchWidth = 76
	c := &texelCard{swatch: newSwatch(), invitation: invitation}
	c.place = widgets.NewTable(hint, "Where the texel is stored", widgets.TableColumn{})
	c.hex = widgets.NewTable(hint, "Red, green, blue and alpha in hexadecimal", widgets.TableColumn{Left: true})
	c.channels = widgets.NewTable(hint, "Each channel as it is stored, on a scale of 0 to 255, and as its bits",
		widgets.TableColumn{Left: true, Quiet: true, Widest: "G"},
		widgets.TableColumn{Heading: "Value", Widest: "-0.00000"},
		widgets.TableColumn{Heading: "0–255"},
		widgets.TableColumn{Heading: "Bits", Widest: "0x000"})
	c.bytes = widgets.NewTable(hint, "The bytes of the texel or of its block, in the file's order",
		widgets.TableColumn{Left: true, Quiet: true}, widgets.TableColumn{Left: true})
	colour := container.NewBorder(nil, c.hex, nil, nil, widgets.Inset(2, 4, c.swatch.root))
	c.root = container.NewBorder(
		titled(title, c.place), c.bytes, widgets.WithWidth(swatchWidth, colour), nil, c.channels)
	c.show(nil, look{})
	return c
}

func (c *texelCard) show(p *viewport.Probe, l look) {
	if p == nil {
		c.swatch.clear()
		setLine(c.place, c.invitation)
		setLine(c.hex)
		setLine(c.bytes)
		c.channels.Set(channelRows(l.format, func(formats.Channel) (_, _, _ string) { return "–", "–", "–" }),
			widgets.NoRow)
		return
	}
	c.swatch.show(l.colourOf(p.Readout))
	setLine(c.place, fmt.Sprintf("x %d, y %d on %s", p.At.X, p.At.Y, p.Name))
	setLine(c.hex, p.Hex())
	setLine(c.bytes, storedCells(p.Readout)...)
	c.channels.Set(channelRows(p.Format, p.Channel), widgets.NoRow)
}

// channelRows always returns four rows, the format's channels first.
func channelRows(f formats.Format, figures func(formats.Channel) (value, eightBits, field string)) [][]string {
	rows := make([][]string, formats.Alpha+1)
	for i, c := range channelsOf(f) {
		value, eightBits, field := figures(c)
		rows[i] = []string{view.Letter(f, c), value, eightBits, cmp.Or(field, "–")}
	}
	return rows
}

func channelsOf(f formats.Format) (channels []formats.Channel) {
	for c := range formats.Alpha + 1 {
		if f.Has(c) {
			channels = append(channels, c)
		}
	}
	return channels
}

// storedCells names a texel's bytes, and gives them one by one, or in fours where they are many.
func storedCells(r view.Readout) []string {
	const few = 8
	if r.Stored == nil {
		return nil
	}
	label := "Bytes"
	if r.Format.Block().Width > 1 {
		label = "Block"
	}
	if len(r.Stored) <= few {
		return []string{label, fmt.Sprintf("% x", r.Stored)}
	}
	var groups []string
	for group := range slices.Chunk(r.Stored, 4) {
		groups = append(groups, hex.EncodeToString(group))
	}
	return []string{label, strings.Join(groups, " ")}
}
