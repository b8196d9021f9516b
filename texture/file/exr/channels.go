package exr

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

// A part may have any channels under any names. Those whose names differ only after the last dot form a layer, and
// the sets in a layer that are known by their names make one picture each. Any other channel is a picture of its own.

// absent stands for a channel that a picture lacks.
const absent = -1

// selection is the channels of one part that make a picture.
type selection struct {
	*header
	name string
	// sources has the index among the part's channels of red, green, blue and alpha. Grey has only red.
	sources [4]int
	grey    bool
	chroma  bool // red and blue are differences from the luminance, which stands in green
	light   bool // its names are those of colour, which OpenEXR multiplies by alpha
}

// channelSet is what red, green and blue may be called.
type channelSet struct {
	names         [3]string
	least         int // how many of them make it this set
	chroma, light bool
}

// channelSets has the likeliest first.
var channelSets = []channelSet{
	{names: [3]string{"R", "G", "B"}, least: 1, light: true},
	{names: [3]string{"RED", "GREEN", "BLUE"}, least: 1, light: true},
	{names: [3]string{"RY", "Y", "BY"}, least: 3, chroma: true, light: true},
	{names: [3]string{"X", "Y", "Z"}, least: 2},
	{names: [3]string{"U", "V", "W"}, least: 2},
	{names: [3]string{"Y"}, least: 1, light: true},
}

// split returns a channel's layer, which may be "", and its own name.
func (c channel) split() (layer, name string) {
	dot := strings.LastIndexByte(c.name, '.')
	return c.name[:max(dot, 0)], c.name[dot+1:]
}

// layer has the indices of its channels, by their own names in capitals.
type layer struct {
	name     string
	channels map[string]int
}

func (l layer) find(names ...string) int {
	for _, name := range names {
		if i, ok := l.channels[name]; ok && name != "" {
			return i
		}
	}
	return absent
}

// rank puts first the layer without a name, and then Blender's whole picture.
func (l layer) rank() int {
	switch {
	case l.name == "":
		return 0
	case strings.HasSuffix(strings.ToUpper(l.name), "COMBINED"):
		return 1
	}
	return 2
}

func (h *header) layers() (all []layer) {
	byName := map[string]layer{}
	for i, c := range h.channels {
		name, own := c.split()
		if _, known := byName[name]; !known {
			byName[name] = layer{name, map[string]int{}}
			all = append(all, byName[name])
		}
		own = strings.ToUpper(own)
		if byName[name].find(own) == absent {
			byName[name].channels[own] = i
		}
	}
	slices.SortStableFunc(all, func(a, b layer) int { return cmp.Compare(a.rank(), b.rank()) })
	return all
}

// selections returns the pictures of a part, the likeliest first. Each channel is in at least one.
func (h *header) selections() (all []selection) {
	used := make([]bool, len(h.channels))
	layers := h.layers()
	sharedAlpha := absent // one without a layer, and without colours of its own
	if len(layers) > 0 && layers[0].name == "" && layers[0].find("R", "G", "B", "RED", "Y") == absent {
		sharedAlpha = layers[0].find("A", "ALPHA")
	}
	for _, l := range layers {
		for _, set := range channelSets {
			s, found := h.selectSet(l, set, used, sharedAlpha)
			if !found {
				continue
			}
			for _, i := range s.shown() {
				used[i] = true
			}
			all = append(all, s)
		}
	}
	for i, c := range h.channels {
		if !used[i] {
			alone := [4]int{i, absent, absent, absent}
			all = append(all, selection{header: h, name: c.name, sources: alone, grey: true})
		}
	}
	return all
}

// selectSet takes a set from a layer's unused channels, with the layer's alpha, or for colour with the part's.
func (h *header) selectSet(l layer, set channelSet, used []bool, sharedAlpha int) (s selection, found bool) {
	s = selection{header: h, name: l.name, chroma: set.chroma, light: set.light}
	var present []int
	for c, name := range set.names {
		s.sources[c] = l.find(name)
		if s.sources[c] != absent && used[s.sources[c]] {
			s.sources[c] = absent
		}
		if s.sources[c] != absent {
			present = append(present, s.sources[c])
		}
	}
	if len(present) < set.least || !set.light && s.sources[0] == absent { // Y and Z alone are luminance and depth
		return s, false
	}
	alpha := l.find("A", "ALPHA")
	if alpha == absent && set.light {
		alpha = sharedAlpha
	}
	s.sources[formats.Alpha] = alpha
	if len(present) == 1 && (alpha == absent || set.names[1] == "") {
		s.sources = [4]int{present[0], absent, absent, alpha}
		s.grey = true
	}
	if l.name == "" {
		s.name = strings.Join(s.channelNames(), "")
	}
	return s, true
}

// selectByNames takes channels as they are listed: one is grey, and more are red, green, blue and alpha.
func (h *header) selectByNames(names []string) (s selection, found bool) {
	s = selection{header: h, sources: [4]int{absent, absent, absent, absent}, grey: len(names) == 1}
	if len(names) > len(s.sources) {
		return s, false
	}
	for c, name := range names {
		name = strings.TrimSpace(name)
		s.sources[c] = slices.IndexFunc(h.channels, func(own channel) bool {
			return own.name == name || h.name != "" && h.name+"."+own.name == name
		})
		if s.sources[c] == absent {
			return s, false
		}
	}
	s.light = true // for all we know
	return s, true
}

// shown returns the indices of the channels.
func (s selection) shown() []int {
	return slices.DeleteFunc(slices.Clone(s.sources[:]), func(i int) bool { return i == absent })
}

func (s selection) channelNames() (names []string) {
	for _, i := range s.shown() {
		names = append(names, s.channels[i].name)
	}
	if s.chroma {
		names[0], names[1] = names[1], names[0] // luminance is named first
	}
	return names
}

func (s selection) hasAlpha() bool { return s.sources[formats.Alpha] != absent }

// sample is full floats unless all the channels are halves.
func (s selection) sample() raster.Sample {
	if slices.ContainsFunc(s.shown(), func(i int) bool { return s.channels[i].Type != typeHalf }) {
		return raster.Single
	}
	return raster.Half
}

// partsOf lists pictures for people. In a file of several parts, a part's name stands for its first picture.
func partsOf(all []selection, multiPart bool) (parts []texture.Part) {
	for i, s := range all {
		name := s.name
		if own := cmp.Or(s.header.name, fmt.Sprint("part ", s.index)); multiPart {
			switch {
			case i == 0 || all[i-1].header != s.header:
				name = own
			case !strings.HasPrefix(name, own+"."):
				name = own + "." + name
			}
		}
		size := s.frame().Size()
		parts = append(parts, texture.Part{Name: name, Width: size.X, Height: size.Y, Channels: s.channelNames()})
	}
	return parts
}
