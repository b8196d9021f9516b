package model

import (
	"strings"

	"github.com/texelier/texelier/formats"
)

// An mtlMap is a map statement: options, then a file's name.
type mtlMap struct {
	name       string
	placement  uvTransform
	wrap       Wrap
	bumpScale  float32
	channel    formats.Channel
	hasChannel bool
}

var mtlChannels = map[string]formats.Channel{
	"r": formats.Red, "g": formats.Green, "b": formats.Blue, "m": formats.Alpha, "a": formats.Alpha,
	"l": formats.Red, "z": formats.Red,
}

// parseMap returns nil for a statement that names no file.
func parseMap(rest words) *mtlMap {
	m := &mtlMap{placement: unmovedUVs, bumpScale: 1}
	rest = m.takeOptions(rest)
	// Some exporters put the options after the name.
	for ahead := rest; ahead.next() != nil; {
		probe := *m
		if after := probe.takeOptions(ahead); len(after) < len(ahead) {
			if after.count() == 0 {
				*m, rest = probe, rest[:len(rest)-len(ahead)]
			}
			break
		}
	}
	m.name = rest.name()
	if m.name == "" {
		return nil
	}
	return m
}

// takeOptions returns what follows the options.
func (m *mtlMap) takeOptions(rest words) words {
	for {
		ahead := rest
		switch strings.ToLower(string(ahead.next())) {
		case "-o":
			m.placement.offset = [2]float64(optionNumbers(&ahead, 0, 0, 0))
		case "-s":
			m.placement.scale = [2]float64(optionNumbers(&ahead, 1, 1, 1))
		case "-bm":
			m.bumpScale = float32(optionNumbers(&ahead, 1)[0])
		case "-t":
			optionNumbers(&ahead, 0, 0, 0)
		case "-mm":
			optionNumbers(&ahead, 0, 1)
		case "-clamp":
			if strings.EqualFold(string(ahead.next()), "on") {
				m.wrap = Clamp
			}
		case "-imfchan":
			m.channel, m.hasChannel = mtlChannels[strings.ToLower(string(ahead.next()))]
		case "-blendu", "-blendv", "-boost", "-cc", "-colorspace", "-texres", "-type":
			ahead.next()
		default:
			return rest
		}
		rest = ahead
	}
}

// optionNumbers takes an option's numbers, with defaults for those that are left off or not finite.
func optionNumbers(rest *words, defaults ...float64) []float64 {
	values := make([]float64, len(defaults))
	for i := range rest.numbers(values) {
		if finite([]float32{float32(values[i])}) {
			defaults[i] = values[i]
		}
	}
	return defaults
}

// withBump gives the bump map a role. Today's exporters write a normal map there, so it is taken as a height map only
// beside a normal map, or where it names a channel.
func (m *mtlMaterial) withBump() [roleCount]*mtlMap {
	maps := m.maps
	switch {
	case m.bump == nil:
	case maps[Normal] == nil && !m.bump.hasChannel:
		maps[Normal] = m.bump
	case maps[Normal] != nil && maps[Normal].name == m.bump.name:
	case maps[Height] == nil:
		maps[Height] = m.bump
	}
	return maps
}

// addMaps looks for the pictures, and returns the first one's placement.
func (l *materialLibrary) addMaps(to *Material, from *mtlMaterial) uvTransform {
	var first *mtlMap
	for role, m := range from.withBump() {
		if m == nil {
			continue
		}
		if first == nil {
			first = m // even if it is missing: the user may drop it on its slot
		}
		path := l.find(m.name, from.folder, l.folder())
		if path == "" {
			l.noteMissingImage(m.name)
			continue
		}
		if m.placement != first.placement {
			l.note(noteOnePlacement, quote(to.Name))
		}
		m.addTo(to, Role(role), l.imageAt(path))
	}
	if first == nil {
		return unmovedUVs
	}
	to.WrapU, to.WrapV = first.wrap, first.wrap
	return first.placement
}

// addTo lets the map replace its factor. Exporters write the colour that the map hides, often grey or black.
func (m *mtlMap) addTo(to *Material, role Role, image *Image) {
	channel := m.channel
	switch role {
	case BaseColour:
		to.BaseColour = [4]float32{1, 1, 1, to.BaseColour[3]}
	case Normal:
		to.NormalScale = m.bumpScale
	case Roughness, Gloss:
		to.Roughness, to.Gloss = 1, 1
	case Metalness:
		to.Metalness = 1
	case Emission:
		to.Emission = [3]float32{1, 1, 1}
	case Specular:
		to.Specular = [3]float32{1, 1, 1}
		to.SpecularGloss = true
	case Opacity:
		to.BaseColour[3] = 1
		to.Alpha = Blend
		sharesBaseColour := len(to.Maps) > 0 && to.Maps[0] == Map{Role: BaseColour, Image: image}
		if sharesBaseColour && !m.hasChannel {
			channel = formats.Alpha
		}
	}
	to.Maps = append(to.Maps, Map{Role: role, Channel: channel, Image: image})
}
