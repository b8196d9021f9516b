package raster

import (
	"image"
	"io"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/internal/arrival"
)

// OnDemand is Read that leaves the pixels of a large picture with ReadRun in the file, as the texture's Source.
func (t Type) OnDemand(r *io.SectionReader) (*texture.Texture, error) {
	p, err := t.Parse(r)
	if err != nil {
		return nil, t.explain(err)
	}
	info, err := t.describeWithinBudget(p, r)
	if err != nil || p.ReadRun == nil || p.Orientation != (Orientation{}) || !arrival.IsWorthwhile(info.Desc) {
		made, err := t.read(p, r)
		return made, t.explain(err)
	}
	made, err := texture.FromSource(info.Desc, &runSource{p})
	if err == nil {
		made.Meta = info.Meta
	}
	return made, err
}

// runSource is the texture.Source of a picture with ReadRun.
type runSource struct{ picture Picture }

func (s *runSource) ReadAt(_ texture.Subresource, dst []byte, offset int64) error {
	size := s.picture.Format.Block().Bytes
	pitch := size * s.picture.Width
	for len(dst) > 0 {
		column := int(offset % int64(pitch))
		at := image.Pt(column/size, int(offset/int64(pitch)))
		var length int
		var err error
		switch {
		case column%size != 0 || len(dst) < size: // a part of a texel
			texel := make([]byte, size)
			err = s.picture.ReadRun(texel, at)
			length = copy(dst, texel[column%size:])
		case column == 0 && len(dst) >= pitch:
			length = len(dst) / pitch * pitch
			err = s.picture.ReadRun(dst[:length], at)
		default:
			length = min(len(dst)/size*size, pitch-column)
			err = s.picture.ReadRun(dst[:length], at)
		}
		if err != nil {
			return err
		}
		dst, offset = dst[length:], offset+int64(length)
	}
	return nil
}
