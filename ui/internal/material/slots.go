package material

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/ui/internal/app/material"
	"github.com/texelier/texelier/ui/internal/app/samples"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/widgets"
)

const (
	slotNameWidth = 80
	channelWidth  = 50
	longestName   = 14
)

func beside(wide, narrow fyne.CanvasObject) fyne.CanvasObject {
	return container.NewBorder(nil, nil, nil, narrow, wide)
}

func slotName(m *material.Material, slot view.Slot) string {
	if slot == view.RoughnessSlot && m.Gloss {
		return "Gloss"
	}
	return slot.String()
}

// option is a line of a list of textures.
type option struct {
	material.Light
	label  string
	browse bool // it asks for a file
}

func (o option) String() string { return o.label }

var (
	noTexture = option{label: "None"}
	aFile     = option{label: "A file…", browse: true}
)

// optionsOf returns the textures that pass a test, and always the one that is picked. No two have the same label.
func (p *Page) optionsOf(picked *material.Texture, suits func(*material.Texture) bool, longest int) (all []option) {
	textures := slices.DeleteFunc(p.host.Library.Textures(), func(t *material.Texture) bool { return !suits(t) })
	if picked != nil && !slices.Contains(textures, picked) {
		textures = append(textures, picked)
	}
	seen := map[string]int{noTexture.label: 1, aFile.label: 1}
	for _, t := range textures {
		label := endOf(t.Name(), longest)
		seen[label]++
		if seen[label] > 1 {
			label = fmt.Sprintf("%s (%d)", label, seen[label])
		}
		all = append(all, option{Light: material.Light{Texture: t}, label: label})
	}
	return all
}

// endOf shortens a name at its start, since the textures of a material differ in their ends.
func endOf(name string, most int) string {
	letters := []rune(name)
	if len(letters) <= most {
		return name
	}
	return "…" + string(letters[len(letters)-most+1:])
}

func show(list *widgets.Choice[option], all []option, picked material.Light) {
	list.Offer(all)
	list.Set(all[slices.IndexFunc(all, func(o option) bool { return o.Light == picked })])
}

func channelName(c assemble.Channel) string {
	if c == assemble.AllChannels {
		return "RGB"
	}
	return widgets.ChannelLetters[c-assemble.Red]
}

func (p *Page) addSlotRow(r *widgets.Rows, slot view.Slot) {
	name := r.Button("", "Open this slot's texture, to paint on it or change its format", func(t *session.Tab) {
		p.host.OpenTexture(t.Material, selected(t).Textures[slot])
	})
	name.Alignment = widget.ButtonAlignLeading
	about := func(o option) string {
		if o.Texture == nil {
			return "Pick an open texture or a file, or drop one on this row"
		}
		return strings.TrimSpace(o.Texture.Name() + "  " + o.Texture.Path())
	}
	list := widgets.NewChoice(r.Hint, nil, option.String, about, func(o option) {
		r.Change(func(t *session.Tab) { p.pick(t, slot, o) })
	})
	channels := []assemble.Channel{assemble.Red, assemble.Green, assemble.Blue, assemble.Alpha}
	if slot.IsColour() {
		channels = slices.Insert(channels, 0, assemble.AllChannels)
	}
	channel := widgets.NewChoice(r.Hint, channels, channelName, widgets.Says[assemble.Channel]("The channel to read"),
		func(c assemble.Channel) { r.Change(func(t *session.Tab) { selected(t).Inputs[slot].Channel = c }) })
	channelBox := widgets.WithWidth(channelWidth, channel)
	line := container.NewBorder(nil, nil, widgets.WithWidth(slotNameWidth, name), channelBox, list)
	p.slots[slot] = line
	r.Add("", line, func(t *session.Tab) {
		m := selected(t)
		own := m.Textures[slot]
		name.SetLabel(slotName(m, slot), nil)
		widgets.SetEnabled(name, own != nil)
		textures := p.optionsOf(own, (*material.Texture).SuitsSlot, longestName)
		show(list, slices.Concat([]option{noTexture}, textures, []option{aFile}), material.Light{Texture: own})
		channel.Set(m.Inputs[slot].Channel)
		if widgets.SetVisible(channelBox, own != nil && slot != view.NormalSlot) {
			line.Refresh()
		}
	})
	if slot == view.NormalSlot {
		r.When(hasTexture(slot), func() { addNormalRows(r) })
	}
}

func (p *Page) pick(t *session.Tab, slot view.Slot, o option) {
	preview := t.Material
	switch {
	case o.browse:
		p.host.ChooseFile("The Texture for "+slotName(selected(t), slot), func(path string) {
			preview.PutFile(slot, path)
		})
	case o.Texture == nil:
		selected(t).Clear(slot)
	case o.Texture != selected(t).Textures[slot]:
		preview.Put(slot, o.Texture)
	}
}

// Drop gives a file to the slot or the light at a position in the window, and reports whether one is there.
// The page must be showing.
func (p *Page) Drop(t *session.Tab, at fyne.Position, path string) bool {
	if p.rows == nil {
		return false
	}
	for slot, line := range p.slots {
		if widgets.Covers(line, at) {
			t.Material.PutFile(view.Slot(slot), path)
			return true
		}
	}
	onLight := widgets.Covers(p.light, at)
	if onLight {
		t.Material.LightWithFile(path)
	}
	return onLight
}

func (p *Page) addEnvironmentRow(r *widgets.Rows) {
	hint := widgets.Says[option]("The light from all round: one of ours, or any open cube or panorama")
	list := widgets.NewChoice(r.Hint, nil, option.String, hint, func(o option) {
		r.Change(func(t *session.Tab) {
			if o.browse {
				p.host.ChooseFile("A Cube or a Panorama", t.Material.LightWithFile)
			} else {
				t.Material.Light = o.Light
			}
		})
	})
	p.light = list
	r.Add("Light", list, func(t *session.Tab) {
		var own []option
		for _, e := range samples.Environments {
			own = append(own, option{Light: material.Light{Own: e}, label: e.Name})
		}
		light := t.Material.Light
		textures := p.optionsOf(light.Texture, (*material.Texture).SuitsLight, longestName+8)
		show(list, slices.Concat(own, textures, []option{aFile}), light)
	})
}
