package exr

import (
	"slices"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

// chooseChannels takes red, green and blue from the first layer that has any, the unnamed layer first; or else one
// channel as grey.
func (d *decoder) chooseChannels() {
	d.targets = map[int]formats.Channel{}
	for _, wanted := range []func(layer string) bool{
		func(layer string) bool { return layer == "" },
		func(layer string) bool { return strings.HasSuffix(layer, "COMBINED.") },
		func(string) bool { return true },
	} {
		for _, names := range channelSets {
			lead := d.find(func(layer, name string) bool { return wanted(layer) && slices.Contains(names.leads, name) })
			if lead >= 0 {
				d.take(lead, names.colours)
				return
			}
		}
	}
	anyChannel := func(string, string) bool { return true }
	if lead := d.find(anyChannel); lead >= 0 {
		d.take(lead, channelSets[0].colours)
	}
}

// channelSets has what red, green and blue may be called, likeliest first. Any of the leads tells that a layer has
// the set.
var channelSets = []struct{ leads, colours []string }{
	{[]string{"R", "G", "B"}, []string{"R", "G", "B"}},
	{[]string{"RED"}, []string{"RED", "GREEN", "BLUE"}},
	{[]string{"X"}, []string{"X", "Y", "Z"}},
	{[]string{"Y"}, nil},
}

// split returns a channel's layer, with its dot, and its own name, in capitals.
func (c channel) split() (layer, name string) {
	name = strings.ToUpper(c.name)
	dot := strings.LastIndexByte(name, '.') + 1
	return name[:dot], name[dot:]
}

// find returns the index of the first channel that matches and covers every pixel, or -1.
func (d *decoder) find(match func(layer, name string) bool) int {
	return slices.IndexFunc(d.channels, func(c channel) bool {
		return c.StepX == 1 && c.StepY == 1 && match(c.split())
	})
}

// take reads the colours of the lead's layer, with its alpha or else the file's.
func (d *decoder) take(lead int, colours []string) {
	chosen, _ := d.channels[lead].split()
	for c, wanted := range colours {
		isWanted := func(layer, name string) bool { return layer == chosen && name == wanted }
		if i := d.find(isWanted); i >= 0 {
			d.targets[i] = formats.Channel(c)
		}
	}
	for _, wanted := range []string{chosen, ""} {
		isAlpha := func(layer, name string) bool { return layer == wanted && (name == "A" || name == "ALPHA") }
		if i := d.find(isAlpha); i >= 0 {
			d.targets[i] = formats.Alpha
			break
		}
	}
	d.chooseFormat(lead)
}

// chooseFormat takes a lone channel as grey, and full floats unless all the channels shown are halves.
func (d *decoder) chooseFormat(lead int) {
	if _, coloured := d.targets[lead]; !coloured || len(d.targets) == 1 {
		d.targets[lead] = formats.Red
		d.grey = true
	}
	for i, c := range d.targets {
		d.alpha = d.alpha || c == formats.Alpha
		if d.channels[i].Type != typeHalf {
			d.sample = raster.Single
		}
	}
}
