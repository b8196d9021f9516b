package vtf

import (
	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// vtfLibARGB is what VTFLib, and so VTFEdit, writes for ARGB8888: green, blue, alpha, red.
var vtfLibARGB = inBytes(3, 0, 1, 2)

// hasVTFLibOrder reports an ARGB8888 file whose thumbnail is clearly more like its texels in VTFLib's order than in the
// specification's. It compares a grid of single texels.
func (o *origin) hasVTFLibOrder() bool {
	if o.header.Format != codeARGB {
		return false
	}
	thumbnail, ok := o.readThumbnail()
	if !ok {
		return false
	}
	const grid = 8
	d := o.layout.shape
	width, height := int(o.header.ThumbnailWidth), int(o.header.ThumbnailHeight)
	middle := func(cell, side int) int { return (2*cell + 1) * side / (2 * grid) }
	top := o.locate(texture.Subresource{}).In(o.reader)
	var asSpecified, asVTFLib int
	for cell := range grid * grid {
		x, y := cell%grid, cell/grid
		var b [texelBytes]byte
		index := int64(middle(y, d.Height))*int64(d.Width) + int64(middle(x, d.Width))
		if stored.ReadFull(top, b[:], index*texelBytes) != nil {
			return false
		}
		want := thumbnail[middle(y, height)*width+middle(x, width)]
		asSpecified += distance(want, b[1], b[2], b[3])
		asVTFLib += distance(want, b[3], b[0], b[1])
	}
	const noise = grid * grid * 16 * 16 // what DXT1 alone may be off by
	return asSpecified > 2*asVTFLib+noise
}

// distance returns the squared distance between two colours.
func distance(from formats.RGBA8, to ...uint8) (sum int) {
	for c, value := range to {
		difference := int(from[c]) - int(value)
		sum += difference * difference
	}
	return sum
}
