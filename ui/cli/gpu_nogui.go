//go:build nogui

package cli

import (
	"context"
	"errors"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

func streamThroughGPU(context.Context, *texture.Texture, func([]formats.RGBA) error) error {
	return errors.New("--gpu: this build has the commands alone, and no OpenGL")
}
