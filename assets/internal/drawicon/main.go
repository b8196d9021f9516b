// Drawicon draws the application icon: a sunset of 8x8 texels beside the rest
// of its mip chain, on a dark tile.
//
// Usage:
//
//	drawicon FILE.png
package main

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"log"
	"math"
	"os"
)

const (
	size = 256
	// Every edge lies on a grid of this step, so that it stays sharp at 32x32.
	unit  = size / 32
	texel = 2 * unit
)

// sunset is the top level, a letter of palette for each texel.
var sunset = []string{
	"aaaaaaaa",
	"bbbbbbbb",
	"cccSSccc",
	"ddSSSSdd",
	"eeTTTTee",
	"ffTTTTff",
	"wwrrrrww",
	"xxxrrxxx",
}

var palette = map[rune]color.NRGBA{
	'a': {0xa8, 0x36, 0xc8, 0xff},
	'b': {0xd8, 0x36, 0xa4, 0xff},
	'c': {0xf5, 0x42, 0x78, 0xff},
	'd': {0xff, 0x5a, 0x55, 0xff},
	'e': {0xff, 0x76, 0x3c, 0xff},
	'f': {0xff, 0x90, 0x2e, 0xff},
	'S': {0xff, 0xf0, 0x96, 0xff},
	'T': {0xff, 0xe0, 0x62, 0xff},
	'r': {0x8c, 0xb4, 0xff, 0xff},
	'w': {0x48, 0x50, 0xe6, 0xff},
	'x': {0x3a, 0x3c, 0xc4, 0xff},
}

// corners holds the top left corner of each level, in units.
var corners = []image.Point{{3, 8}, {20, 8}, {20, 17}, {20, 22}}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: drawicon FILE.png")
	}
	var file bytes.Buffer
	if err := png.Encode(&file, drawIcon()); err != nil {
		log.Fatal(err)
	}
	if err := os.WriteFile(os.Args[1], file.Bytes(), 0o644); err != nil {
		log.Fatal(err)
	}
}

func drawIcon() *image.NRGBA {
	icon := drawTile()
	for level, corner := range corners {
		for y := range len(sunset) >> level {
			for x := range len(sunset) >> level {
				at := corner.Mul(unit).Add(image.Pt(x, y).Mul(texel))
				square := image.Rect(0, 0, texel, texel).Add(at)
				draw.Draw(icon, square, image.NewUniform(average(level, x, y)), image.Point{}, draw.Src)
			}
		}
	}
	return icon
}

// drawTile draws a rounded square with a lighter rim, which shows on dark desktops.
func drawTile() *image.NRGBA {
	const (
		half     = (size - unit) / 2 // an odd number of units across, as the chain is
		radius   = 6 * unit
		straight = half - radius
		rim      = 3
	)
	tile := image.NewNRGBA(image.Rect(0, 0, size, size))
	for y := range size {
		for x := range size {
			dx := max(math.Abs(float64(x)+0.5-half)-straight, 0)
			dy := max(math.Abs(float64(y)+0.5-unit-half)-straight, 0)
			depth := radius - math.Hypot(dx, dy)
			// The tile darkens downward.
			grey := uint8(48-y*24/size) + uint8(28*coverage(rim-depth))
			tile.SetNRGBA(x, y, color.NRGBA{grey, grey, grey, uint8(255 * coverage(depth))})
		}
	}
	return tile
}

// coverage is the part of a pixel that is inside an edge, given how far inside its centre is.
func coverage(depth float64) float64 {
	return min(max(depth+0.5, 0), 1)
}

// average box-filters the texels of the top level that one texel of a level covers.
func average(level, x, y int) color.NRGBA {
	side := 1 << level
	var r, g, b int
	for _, row := range sunset[y*side:][:side] {
		for _, letter := range row[x*side:][:side] {
			c := palette[letter]
			r += int(c.R)
			g += int(c.G)
			b += int(c.B)
		}
	}
	count := side * side
	return color.NRGBA{uint8(r / count), uint8(g / count), uint8(b / count), 0xff}
}
