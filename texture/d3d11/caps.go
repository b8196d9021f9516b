package d3d11

import (
	"fmt"
	"slices"

	"github.com/texelier/texelier/texture/device"
)

// Caps is what a device can do.
type Caps struct {
	Level                              FeatureLevel
	MaxSize, MaxCubeSize, MaxArraySize int
	SampleCounts                       []int // besides 1
	// Video is whether the driver has the optional YUV and palette formats.
	Video bool
}

// MaxVolumeSize returns the most texels that a volume has on any side.
func (c Caps) MaxVolumeSize() int {
	if c.Level < Level10x0 {
		return 256
	}
	return 2048
}

// String returns a level as "10_1".
func (l FeatureLevel) String() string {
	major, minor := l>>12, l>>8&0xf
	return fmt.Sprintf("%d_%d", major, minor)
}

// LevelCaps returns no more than a feature level guarantees.
func LevelCaps(level FeatureLevel) Caps {
	switch {
	case level >= Level11x0:
		return Caps{Level: level, MaxSize: 16384, MaxCubeSize: 16384, MaxArraySize: 2048, SampleCounts: []int{4, 8}}
	case level >= Level10x1:
		return Caps{Level: level, MaxSize: 8192, MaxCubeSize: 8192, MaxArraySize: 512, SampleCounts: []int{4}}
	case level >= Level10x0:
		return Caps{Level: level, MaxSize: 8192, MaxCubeSize: 8192, MaxArraySize: 512}
	case level >= Level9x3:
		return Caps{Level: level, MaxSize: 4096, MaxCubeSize: 4096, MaxArraySize: 1}
	}
	return Caps{Level: level, MaxSize: 2048, MaxCubeSize: 512, MaxArraySize: 1}
}

// ReferenceCaps returns a modern card: feature level 11_0, with 2 samples and the video formats too.
func ReferenceCaps() Caps {
	c := LevelCaps(Level11x0)
	c.SampleCounts = []int{2, 4, 8}
	c.Video = true
	return c
}

// CapsOf returns the reference card held to a GPU's own limits.
func CapsOf(l device.Limits) Caps {
	c := ReferenceCaps()
	c.MaxSize = min(c.MaxSize, l.MaxSize)
	c.MaxCubeSize = min(c.MaxCubeSize, l.MaxCubeSize)
	c.MaxArraySize = min(c.MaxArraySize, l.MaxLayers)
	c.SampleCounts = slices.DeleteFunc([]int{2, 4, 8, 16}, func(count int) bool { return count > l.MaxSamples })
	return c
}
