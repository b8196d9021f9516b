// Package view lays a texture's surfaces out on the screen. It knows nothing of
// OpenGL or of widgets: the window feeds it input, and package render draws its frames.
//
// A picture takes three steps:
//
//  1. A view turns a [Stage], which is a texture's description and the room for it, into a [Layout]. There are five
//     views: [Sheet] for all surfaces, [Single] for one, [Space] for 3D, [Comparison] for two textures, and
//     [Studio] for a material.
//  2. The layout's quads and scene go into a [Frame], with a [Source] for the texels and the [Look] that a [Display]
//     gives. A render.Viewer draws that.
//  3. An [Overlay] draws the layout's boxes and labels over the result.
//
// A view holds only its zoom, place and settings, and is given the stage with each call, so it lasts through a resize
// or a reload. Views are plain values, and a copy is independent. None is safe for concurrent use.
//
// Lengths are device pixels, from the top left corner. An interface unit is Stage.Scale of them. Texels are counted in
// stored order, which for a flipped texture is not the order in which they show. A surface that is passed in must be
// one that the texture has, as [Clamp] makes it, and a value of an enumeration must be one of its constants.
package view

import (
	"strconv"
)

// nameOf returns the name of a constant, or the number of any other value.
func nameOf[T ~uint8](v T, names []string) string {
	if int(v) >= len(names) {
		return strconv.Itoa(int(v))
	}
	return names[v]
}
