package stored

import (
	"fmt"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// NoFormat is the error of a container that lacks a format. It names one that would do.
func NoFormat(container string, f formats.Format, holds func(formats.Format) bool) error {
	nearestFirst := []formats.Format{
		f.DefaultView(), f.Blocks(), f.Wide(), f.Wide().Blocks(), formats.R32G32B32A32Float, formats.B8G8R8A8Unorm,
		formats.ASTC4x4Unorm, formats.ETC2RGBAUnorm,
	}
	for _, other := range nearestFirst {
		if holds(other) && (f.CanDecode() || other == f.Blocks()) {
			return fmt.Errorf("%w: %s cannot hold %v; convert it with --format %v",
				texture.ErrUnsupported, container, f, other)
		}
	}
	return fmt.Errorf("%w: %s cannot hold %v", texture.ErrUnsupported, container, f)
}
