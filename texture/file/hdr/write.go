package hdr

import (
	"fmt"
	"image"
	"io"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

// Formats returns what Write takes.
func Formats() []formats.Format { return []formats.Format{formats.R32G32B32Float} }

// Write stores a picture with 8 bits a channel and one exponent a pixel. Negative values become 0.
func Write(w io.Writer, im formats.Image) error {
	if err := raster.CheckWritable("HDR", im, Formats()); err != nil {
		return err
	}
	_, err := fmt.Fprintf(w, "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y %d +X %d\n", im.Height, im.Width)
	texels := make([]formats.RGBA, im.Width)
	pixels := make([][4]byte, im.Width)
	var line []byte
	for y := 0; y < im.Height && err == nil; y++ {
		if err := im.Decode(texels, image.Rect(0, y, im.Width, y+1)); err != nil {
			return err
		}
		for x, t := range texels {
			pixels[x] = toRGBE(t)
		}
		line = appendLine(line[:0], pixels)
		_, err = w.Write(line)
	}
	return err
}

// toRGBE gives a colour the exponent of its largest channel.
func toRGBE(t formats.RGBA) (p [4]byte) {
	const largestValue, smallestValue = 255 * 0x1p119, 0x1p-127
	var rgb [3]float64
	for c := range rgb {
		if t[c] > 0 {
			rgb[c] = min(float64(t[c]), largestValue)
		}
	}
	largest := max(rgb[0], rgb[1], rgb[2])
	if largest < smallestValue {
		return p
	}
	_, exponent := math.Frexp(largest * (256 / 255.5)) // so that rounding cannot reach 256
	for c, v := range rgb {
		p[c] = byte(min(math.Round(math.Ldexp(v, mantissaBits-exponent)), 255))
	}
	p[3] = byte(exponent + exponentBias)
	return p
}

// appendLine stores a scanline a channel at a time, in runs, if its length allows.
func appendLine(line []byte, pixels [][4]byte) []byte {
	if len(pixels) < shortestRuns || len(pixels) > longestRuns {
		for _, p := range pixels {
			line = append(line, p[:]...)
		}
		return line
	}
	line = append(line, runsFollow, runsFollow, byte(len(pixels)>>8), byte(len(pixels)))
	for c := range 4 {
		open := -1 // where the count of the values being listed is
		for i := 0; i < len(pixels); {
			run := 1
			for run < runMark-1 && i+run < len(pixels) && pixels[i+run][c] == pixels[i][c] {
				run++
			}
			if run > 2 {
				line = append(line, byte(runMark+run), pixels[i][c])
				open = -1
				i += run
				continue
			}
			if open < 0 || line[open] == runMark {
				open = len(line)
				line = append(line, 0)
			}
			line[open]++
			line = append(line, pixels[i][c])
			i++
		}
	}
	return line
}
