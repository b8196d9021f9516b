package picture

import "image"

// videoRange is how BT.601 luma and chroma are scaled into bytes.
type videoRange struct{ black, luma, chroma float32 }

var (
	fullRange    = videoRange{0, 1, 1}
	limitedRange = videoRange{16, 255.0 / 219, 255.0 / 224}
)

// sampler blends halved chroma from the nearest samples, 3 to 1, as other decoders do. Go's own takes the nearest.
func (v videoRange) sampler(p *image.YCbCr) func(x, y int) [4]uint16 {
	ratio := p.SubsampleRatio
	halfX := ratio == image.YCbCrSubsampleRatio420 || ratio == image.YCbCrSubsampleRatio422
	halfY := ratio == image.YCbCrSubsampleRatio420 || ratio == image.YCbCrSubsampleRatio440
	return func(x, y int) [4]uint16 {
		otherX, otherY := x, y
		if halfX {
			otherX = min(max(x-1+x&1*2, p.Rect.Min.X), p.Rect.Max.X-1)
		}
		if halfY {
			otherY = min(max(y-1+y&1*2, p.Rect.Min.Y), p.Rect.Max.Y-1)
		}
		near, far := p.COffset(x, y), p.COffset(otherX, otherY)
		beside := p.COffset(otherX, y)
		blend := func(c []uint8) float32 {
			return float32(float32(9*int(c[near])+3*int(c[beside])+3*int(c[near+far-beside])+int(c[far])-16*128) * (v.chroma / 16))
		}
		luma, cb, cr := float32((float32(p.Y[p.YOffset(x, y)])-v.black)*v.luma), blend(p.Cb), blend(p.Cr)
		level := func(difference float32) uint16 { return 257 * uint16(min(max(luma+difference+0.5, 0), 255)) }
		return [4]uint16{level(float32(1.402 * cr)), level(-float32(0.344136*cb) - float32(0.714136*cr)), level(float32(1.772 * cb)), 0xffff}
	}
}
