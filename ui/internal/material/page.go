// Package material is the page of the Material view: its slots, its light, and what the split shows.
// The state is package app/material's, and the viewport draws it.
package material

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/app/material"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/viewpage"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Host is what the page needs of the window.
type Host struct {
	Rows        widgets.Host
	Library     *material.Library
	Current     func() *session.Tab
	ChooseFile  func(title string, chosen func(path string))
	ChooseModel func(*session.Tab)
	OpenTexture func(*material.Preview, *material.Texture)
}

// Page is built when it first shows.
type Page struct {
	host  Host
	rows  *widgets.Rows
	slots [view.SlotCount]fyne.CanvasObject
	light fyne.CanvasObject
}

// New returns a page that is yet to be built.
func New(host Host) *Page { return &Page{host: host} }

// Rows returns the page, or nil unless the Material view is in front.
func (p *Page) Rows() *widgets.Rows {
	if t := p.host.Current(); t == nil || !t.InMaterialView() {
		return nil
	}
	if p.rows == nil {
		p.rows = widgets.NewRows(p.host.Rows)
		p.rows.When((*session.Tab).InMaterialView, func() { p.addRows(p.rows) })
	}
	return p.rows
}

// selected returns the material that the page shows.
func selected(t *session.Tab) *material.Material { return t.Material.Material() }

func (p *Page) addRows(r *widgets.Rows) {
	r.Text(theme.ColorNameWarning, func(t *session.Tab) string { return lines(t.Material.Problems()) })
	r.When(func(t *session.Tab) bool { return len(t.Material.Materials) > 1 }, func() { addPartRows(r) })
	for slot := range view.SlotCount {
		r.When(func(t *session.Tab) bool { return selected(t).Shading.Uses(slot) }, func() { p.addSlotRow(r, slot) })
	}
	r.Add("", widgets.Evenly(
		r.Button("Gather", "Fill the slots anew, from this tab's texture and the files named like it", Gather),
		r.Button("Open a model…", "An OBJ, glTF or GLB to show it on. Or drop one on the picture", p.host.ChooseModel),
	), nil)
	r.Text(widgets.QuietText, func(t *session.Tab) string { return lines(t.Material.ModelNotes()) })
	r.Toggle(Split)
	r.When(Split.IsOn, func() { addSplitTable(r) })
	r.Rule()
	p.addLightRows(r)
	r.Rule()
	addSurfaceRows(r)
}

func lines(texts []string) string {
	const most = 4
	return strings.Join(wording.FirstOf(texts, most), "\n")
}

// Gather fills a tab's material from its own texture.
func Gather(t *session.Tab) { t.Material.Gather(t.Doc) }

func addPartRows(r *widgets.Rows) {
	type part struct {
		index int
		name  string
	}
	label := func(p part) string { return fmt.Sprintf("%d: %s", p.index+1, wording.Shortened(p.name, 20)) }
	list := widgets.NewChoice(r.Hint, nil, label, widgets.Says[part]("Which of the model's materials the slots show"),
		func(p part) { r.Change(func(t *session.Tab) { t.Material.Selected = p.index }) })
	all := r.Button("All", "Give every part of the model this material", func(t *session.Tab) {
		t.Material.UseOnAllParts()
	})
	r.Add("Material", beside(list, all), func(t *session.Tab) {
		var parts []part
		for i, m := range t.Material.Materials {
			parts = append(parts, part{index: i, name: m.Name})
		}
		list.Offer(parts)
		list.Set(parts[t.Material.Selected])
	})
}

func addSplitTable(r *widgets.Rows) {
	table := widgets.NewTable(r.Hint, "Each texture's format, and its memory with all levels",
		widgets.TableColumn{Left: true, Quiet: true},
		widgets.TableColumn{Heading: "Source"},
		widgets.TableColumn{Heading: "Compressed"})
	r.Add("", table, func(t *session.Tab) {
		var rows [][]string
		for _, pair := range t.Material.Pairs() {
			source := pair.Source
			if source == "" {
				source = "none"
			}
			rows = append(rows, []string{slotName(selected(t), pair.Slot), source, pair.Shipped})
		}
		table.Set(rows, -1)
	})
	r.Text(widgets.QuietText, func(t *session.Tab) string {
		for _, pair := range t.Material.Pairs() {
			if pair.Source == "" {
				return "A texture without a source is the same on both sides. " +
					"Put its picture beside it, under the same name."
			}
		}
		return ""
	})
}

func (p *Page) addLightRows(r *widgets.Rows) {
	p.addEnvironmentRow(r)
	lighting := func(label, hint string, low, high, step float64, at func(*view.Lighting) *float64) {
		r.Number(widgets.Number{
			Label: label, Hint: hint, Low: low, High: high, Step: step,
			At: func(t *session.Tab) *float64 { return at(&t.Material.Lighting) },
		})
	}
	lighting("Strength", "Of the environment", 0, 4, 0.05, func(l *view.Lighting) *float64 { return &l.Sky })
	lighting("Turn", "The environment, in degrees", -180, 180, 1, func(l *view.Lighting) *float64 { return &l.Turn })
	lighting("Sun", "Its strength. Drag its ring in the picture, or Shift+drag anywhere", 0, 4, 0.05,
		func(l *view.Lighting) *float64 { return &l.Sun })
	r.Number(viewpage.Exposure)
	widgets.AddSetting(r, viewpage.ToneMap)
	r.Toggle(ShowSky)
}
