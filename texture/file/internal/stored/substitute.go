package stored

import (
	"fmt"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// NoFormat is the error of a container that lacks a format. It names one that would do.
func NoFormat(container string, f formats.Format, holds func(formats.Format) bool) error {
	candidates := []formats.Format{f.DefaultView(), f.DefaultView().WithSRGB(false)}
	switch {
	case f.FitsRGBA8():
		candidates = append(candidates, formats.R8G8B8A8Unorm.WithSRGB(f.SRGB()), formats.R8G8B8A8Unorm)
	case f.Number() == formats.UNorm:
		candidates = append(candidates, formats.R16G16B16A16Unorm)
	}
	for _, other := range append(candidates, formats.R32G32B32A32Float) {
		if holds(other) {
			return fmt.Errorf("%w: %s cannot hold %v; convert it with --format %v", texture.ErrUnsupported, container, f, other)
		}
	}
	return fmt.Errorf("%w: %s cannot hold %v", texture.ErrUnsupported, container, f)
}
