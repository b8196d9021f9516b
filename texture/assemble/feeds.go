package assemble

import (
	"slices"

	"github.com/texelier/texelier/texture"
)

// feeds finds the few sources of a layer or a surface among thousands. Its lists are indices, in the sources' order.
type feeds struct {
	byLayer map[Index][]int
	bySlice map[layerSlice][]int
}

type layerSlice struct{ layer, slice Index }

func feedsOf(sources []Source) feeds {
	f := feeds{byLayer: map[Index][]int{}, bySlice: map[layerSlice][]int{}}
	for i, s := range sources {
		at := layerSlice{s.Layer, s.Slice}
		f.byLayer[s.Layer] = append(f.byLayer[s.Layer], i)
		f.bySlice[at] = append(f.bySlice[at], i)
	}
	return f
}

func inTurn(lists ...[]int) []int {
	all := slices.Concat(lists...)
	slices.Sort(all)
	return all
}

// sourcesOf returns the sources that feed any surface of a part.
func (b *building) sourcesOf(p part) (sources []Source) {
	for _, i := range inTurn(b.feeds.byLayer[At(p.layer)], b.feeds.byLayer[Any]) {
		if s := b.Sources[i]; p.face == Any || s.Face.covers(p.face.Value()) {
			sources = append(sources, s)
		}
	}
	return sources
}

// covering returns the indices of the sources that feed a surface.
func (b *building) covering(s texture.Surface) []int {
	layer, slice, by := At(s.Layer), At(s.Slice), b.feeds.bySlice
	near := inTurn(by[layerSlice{layer, slice}], by[layerSlice{layer, Any}],
		by[layerSlice{Any, slice}], by[layerSlice{Any, Any}])
	return slices.DeleteFunc(near, func(i int) bool { return !b.Sources[i].Covers(s) })
}
