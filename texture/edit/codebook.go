package edit

import (
	"bytes"
	"context"
	"errors"
	"image"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
)

// shareCodebook encodes the surfaces that have changed all over once more, together, if the format shares a codebook.
// Blocks that are encoded one by one each take entries of their own: that suits a stroke, but not a whole picture.
func (w *writer) shareCodebook(ctx context.Context) error {
	d := w.Texture.Desc()
	if !d.Format.SharesCodebook() || w.stored == nil {
		return nil
	}
	changed := map[texture.Surface][]texture.Area{}
	for _, a := range w.changed {
		changed[a.Surface] = append(changed[a.Surface], a)
	}
	var surfaces []texture.Surface
	texels := 0
	for s := range d.Surfaces() {
		if whole := d.Whole(s); covers(changed[s], whole) {
			surfaces = append(surfaces, s)
			texels += whole.Dx() * whole.Dy()
		}
	}
	const fewTexels = 64 * 64 // as in the smallest levels, which any stroke covers
	if texels < fewTexels {
		return nil
	}
	best, painted := w.precise.Done(), w.stored.Done()
	w.precise, w.stored = best.Draft(), painted.Draft()
	shared, err := texture.New(d)
	if err != nil {
		return err
	}
	if err := convert.EncodeWithCodebook(ctx, shared, best, surfaces, w.options, nil); err != nil {
		return err
	}
	for _, s := range surfaces {
		if err := w.takeBlocks(s, shared, painted); err != nil {
			return err
		}
	}
	return nil
}

// takeBlocks stores a surface of one texture, but only the blocks that painting has changed.
func (w *writer) takeBlocks(s texture.Surface, from, painted *texture.Texture) error {
	next, errNext := from.Image(s)
	before, errBefore := w.Texture.Image(s)
	after, errAfter := painted.Image(s)
	if err := errors.Join(errNext, errBefore, errAfter); err != nil {
		return err
	}
	size := next.Format.Block().Bytes
	for at := 0; at < len(next.Data) && !w.overwrite; at += size {
		if old := before.Data[at:][:size]; bytes.Equal(old, after.Data[at:][:size]) {
			copy(next.Data[at:], old)
		}
	}
	return w.stored.Put(s, image.Point{}, next)
}
