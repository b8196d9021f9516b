package tiff

import (
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

// YCbCr without JPEG compression. Where chroma is subsampled, a chunk is a list of units: some rows and columns of
// luma, and then one Cb and one Cr.

// readSubsampling returns the pixels that share their chroma.
func (d *decoder) readSubsampling() (image.Point, error) {
	const most = 4
	unit := image.Pt(2, 2)
	if values := d.list(tagSubsampling, 2); len(values) == 2 {
		unit = image.Pt(int(values[0]), int(values[1]))
	}
	switch {
	case min(unit.X, unit.Y) < 1 || max(unit.X, unit.Y) > most:
		return unit, raster.Damaged("chroma is subsampled by %dx%d", unit.X, unit.Y)
	case unit == image.Pt(1, 1):
	case d.bits != 8 || d.samples != d.colours || d.planes > 1 || d.predictor != noPredictor:
		return unit, raster.Unsupported("subsampled YCbCr with planes, alpha or a predictor; save it as RGB")
	}
	return unit, nil
}

// inflateUnits fills dst with three samples for each pixel.
func (d *decoder) inflateUnits(dst, packed []byte) error {
	rows := len(dst) / d.pitch()
	across := (d.chunkWidth + d.unit.X - 1) / d.unit.X
	down := (rows + d.unit.Y - 1) / d.unit.Y
	lumas := d.unit.X * d.unit.Y
	unitSize := lumas + 2
	units := make([]byte, across*down*unitSize)
	if err := d.inflate(units, packed); err != nil {
		return err
	}
	for y := range rows {
		for x := range d.chunkWidth {
			unit := units[(y/d.unit.Y*across+x/d.unit.X)*unitSize:]
			pixel := dst[y*d.pitch()+3*x:]
			pixel[0], pixel[1], pixel[2] = unit[y%d.unit.Y*d.unit.X+x%d.unit.X], unit[lumas], unit[lumas+1]
		}
	}
	return nil
}

// fromYCbCr returns what makes colours of the samples, by the file's weights and ranges.
func (d *decoder) fromYCbCr() raster.Recolouring {
	full := float32(int(1)<<d.bits - 1)
	middle := (full + 1) / 2
	weights := d.fractions(tagCoefficients, 0.299, 0.587, 0.114)
	ranges := d.fractions(tagReference, 0, full, middle, full, middle, full)
	spans := [3]float32{1, (middle - 1) / full, (middle - 1) / full}
	return func(texels []formats.RGBA) {
		for i, t := range texels {
			for c, span := range spans {
				zero, top := ranges[2*c], ranges[2*c+1]
				t[c] = float32((float32(t[c]*full) - zero) / (top - zero) * span)
			}
			red := t[0] + float32(t[2]*2*(1-weights[0]))
			blue := t[0] + float32(t[1]*2*(1-weights[2]))
			green := (t[0] - float32(weights[0]*red) - float32(weights[2]*blue)) / weights[1]
			texels[i] = formats.RGBA{red, green, blue}
		}
	}
}
