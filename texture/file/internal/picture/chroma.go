package picture

import "image"

// videoRange is how BT.601 luma and chroma are scaled into bytes.
type videoRange struct{ black, luma, chroma float32 }

var (
	fullRange    = videoRange{black: 0, luma: 1, chroma: 1}
	limitedRange = videoRange{black: 16, luma: 255.0 / 219, chroma: 255.0 / 224}
)

// sampler blends halved chroma from the nearest samples, 3 to 1, as other decoders do. Go's own takes the nearest.
func (v videoRange) sampler(p *image.YCbCr) func(x, y int) [4]uint16 {
	ratio := p.SubsampleRatio
	halfX := ratio == image.YCbCrSubsampleRatio420 || ratio == image.YCbCrSubsampleRatio422
	halfY := ratio == image.YCbCrSubsampleRatio420 || ratio == image.YCbCrSubsampleRatio440
	return func(x, y int) [4]uint16 {
		// The second nearest sample lies before an even pixel, and after an odd one.
		otherX, otherY := x, y
		if halfX {
			otherX = min(max(x-1+2*(x&1), p.Rect.Min.X), p.Rect.Max.X-1)
		}
		if halfY {
			otherY = min(max(y-1+2*(y&1), p.Rect.Min.Y), p.Rect.Max.Y-1)
		}
		near := p.COffset(x, y)
		far := p.COffset(otherX, otherY)
		beside := p.COffset(otherX, y)
		aboveOrBelow := near + far - beside
		blend := func(c []uint8) float32 {
			const neutral = 128
			sixteenths := 9*int(c[near]) + 3*int(c[beside]) + 3*int(c[aboveOrBelow]) + int(c[far])
			return float32(float32(sixteenths-16*neutral) * (v.chroma / 16))
		}
		luma := float32((float32(p.Y[p.YOffset(x, y)]) - v.black) * v.luma)
		cb, cr := blend(p.Cb), blend(p.Cr)
		level := func(difference float32) uint16 { return byteToWord * uint16(min(max(luma+difference+0.5, 0), 255)) }
		red := level(float32(1.402 * cr))
		green := level(-float32(0.344136*cb) - float32(0.714136*cr))
		blue := level(float32(1.772 * cb))
		return [4]uint16{red, green, blue, 0xffff}
	}
}
