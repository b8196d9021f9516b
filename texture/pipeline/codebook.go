package pipeline

import (
	"context"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
)

// keepAlphaSlices takes ETC1S as Basis Universal's own tools do: as one format, with alpha where the texture uses that.
func (r *run) keepAlphaSlices(ctx context.Context) error {
	hasAlpha := convert.SeenFormat(r.texture).Has(formats.Alpha) && r.texture.Meta.Alpha != texture.AlphaOpaque
	if r.Format.WithSRGB(false) != formats.ETC1SUnorm || r.container != file.KTX2 || !hasAlpha {
		return nil
	}
	opaque, err := convert.IsOpaque(ctx, r.texture, r.texture.Desc().Levels)
	if !opaque {
		r.Format = formats.ETC1SAlphaUnorm.WithSRGB(r.Format.SRGB())
	}
	return err
}
