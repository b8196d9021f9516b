package jpegplanes

import (
	"context"

	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture/file/internal/dct"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

// neutral is the sample that coefficients of 0 give, and the chroma of grey.
const neutral = 128

// transform turns each component's coefficients into samples.
func (f *Frame) transform() error {
	for _, c := range f.components {
		if c.quant == nil {
			return raster.Damaged("no scan has the component %d", c.id)
		}
		c.samples = make([]byte, len(c.coefficients)*dct.Size)
		err := parallel.For(context.Background(), len(c.coefficients)/max(c.pitch, 1), func(y int) error {
			for x := range c.pitch {
				c.transformBlock(x, y)
			}
			return nil
		})
		if err != nil {
			return err
		}
		c.coefficients = nil
	}
	return nil
}

func (c *component) transformBlock(x, y int) {
	var block dct.Block
	for k, v := range &c.coefficients[y*c.pitch+x] {
		block[dct.Zigzag[k]] = float32(v) * float32(c.quant[k])
	}
	block.Invert()
	for row := range dct.Side {
		dst := c.row(y*dct.Side + row)[x*dct.Side:]
		for i, v := range block[row*dct.Side:][:dct.Side] {
			dst[i] = toByte(v + neutral)
		}
	}
}

func toByte(v float32) byte { return byte(min(max(v+0.5, 0), 255)) }

func (c *component) row(y int) []byte { return c.samples[y*c.pitch*dct.Side:] }

// Row fills dst with a row of pixels, each with a sample of every component. With fromChroma, the first three go from
// YCbCr to red, green and blue.
func (f *Frame) Row(dst []byte, y int, fromChroma bool) {
	count := len(f.components)
	for i, c := range f.components {
		width, height := f.sizeOf(c)
		nearY, farY := neighbours(y, c.down, f.mostDown, height)
		near, far := c.row(nearY), c.row(farY)
		for x := range f.Width {
			nearX, farX := neighbours(x, c.across, f.mostAcross, width)
			sixteenths := 9*int(near[nearX]) + 3*int(near[farX]) + 3*int(far[nearX]) + int(far[farX])
			dst[x*count+i] = byte((sixteenths + 8) / 16)
		}
	}
	if !fromChroma {
		return
	}
	for x := range f.Width {
		pixel := dst[x*count:]
		luma, cb, cr := float32(pixel[0]), float32(pixel[1])-neutral, float32(pixel[2])-neutral
		pixel[0] = toByte(luma + float32(1.402*cr))
		pixel[1] = toByte(luma - float32(0.344136*cb) - float32(0.714136*cr))
		pixel[2] = toByte(luma + float32(1.772*cb))
	}
}

// neighbours returns the sample under a pixel. For a halved component it also returns the second nearest, to be blended
// 1 to 3, as other decoders do; for any other, the same again.
func neighbours(pixel, own, most, count int) (near, far int) {
	switch most {
	case own:
		return pixel, pixel
	case 2 * own:
		near = pixel / 2
		return near, min(max(near-1+2*(pixel&1), 0), count-1)
	}
	near = pixel * own / most
	return near, near
}
