// Package astcsize lists the sizes of ASTC's 2D blocks, for the table of formats and for the encoder.
package astcsize

// All has each width and height, in the order that DXGI, Vulkan and OpenGL all number them.
var All = [...][2]int{
	{4, 4},
	{5, 4},
	{5, 5},
	{6, 5},
	{6, 6},
	{8, 5},
	{8, 6},
	{8, 8},
	{10, 5},
	{10, 6},
	{10, 8},
	{10, 10},
	{12, 10},
	{12, 12},
}
