//go:build !nogui

package cli

import (
	"context"
	"fmt"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render"
	"github.com/texelier/texelier/texture"
)

func streamThroughGPU(ctx context.Context, t *texture.Texture, emit func([]formats.RGBA) error) error {
	gpu, err := render.Open(render.OptionsFromEnv())
	if err != nil {
		return fmt.Errorf("--gpu: %w", err)
	}
	defer gpu.Close()
	return gpu.Stream(ctx, t, emit)
}
