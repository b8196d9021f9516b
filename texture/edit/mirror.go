package edit

import (
	"context"
	"errors"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
)

// A whole surface can often be mirrored by moving its bytes: texels or blocks change places, and so do the indices
// within a block of BC1 to BC5. That loses nothing and needs no encoder. Any other area is painted and encoded again.

// mirroring is the directions in which something is reversed. Both together are a half turn.
type mirroring struct{ across, down bool }

// Flip mirrors sideways, or else top to bottom. Whole surfaces of BC1 to BC5 lose nothing.
func Flip(sideways bool) Operation { return mirroring{across: sideways, down: !sideways}.apply }

func (m mirroring) apply(ctx context.Context, s State, scope Scope, progress texture.Progress) (State, error) {
	if err := s.Check(); err != nil {
		return s, err
	}
	paint, err := s.moved(scope, s.Texture.Desc(), m.source)
	if err != nil {
		return s, err
	}
	whole, rest := m.split(s, scope)
	if len(whole) == 0 {
		return s.apply(ctx, scope, paint, progress)
	}
	paint = s.asSeen(paint)

	// The levels below follow only what changes its values, which a symmetric picture does not.
	followsParts := !scope.All && s.isGenerated(scope.Level+1)
	changed, err := s.wouldChange(ctx, whole, paint, followsParts)
	if err != nil {
		return s, err
	}
	next, err := s.withBothTextures(func(t *texture.Texture) (*texture.Texture, error) {
		return m.moveBytes(ctx, t, whole)
	})
	if err != nil {
		return s, err
	}
	if changed == nil {
		next.root = s.root // no value has changed, so Reform still starts where it did
	}
	if !scope.All {
		return next.afterChange(ctx, whole[0], changed)
	}
	next, painted, err := next.write(ctx, rest, paint, false, progress.Part(0, paintShare))
	if err != nil {
		return s, err
	}
	if changed == nil && painted == nil {
		return next, nil
	}
	return next.Regenerate(ctx, progress.Part(paintShare, 1))
}

// source is the mover of the mirroring.
func (m mirroring) source(p image.Point, of texture.Area) image.Point {
	if m.across {
		p.X = of.Min.X + of.Max.X - 1 - p.X
	}
	if m.down {
		p.Y = of.Min.Y + of.Max.Y - 1 - p.Y
	}
	return p
}

// split returns the whole surfaces of a scope whose bytes can be moved, and those that have to be painted.
func (m mirroring) split(s State, scope Scope) (whole, rest []texture.Area) {
	f := s.Texture.Desc().Format
	movable := f.Class() == formats.Compressed || convert.Editable(f) == f
	for _, a := range s.sourceSurfaces() {
		switch {
		case !scope.All && a != scope.Area:
		case movable && f.CanMirror(a.Dx(), a.Dy(), m.across, m.down):
			whole = append(whole, a)
		default:
			rest = append(rest, a)
		}
	}
	return whole, rest
}

func (m mirroring) moveBytes(
	ctx context.Context, t *texture.Texture, surfaces []texture.Area,
) (*texture.Texture, error) {
	draft := t.Draft()
	for _, a := range surfaces {
		old, err := t.Image(a.Surface)
		if err != nil {
			return nil, err
		}
		im := formats.NewImage(old.Format, old.Width, old.Height)
		if err := errors.Join(ctx.Err(), im.CopyFrom(old), im.Mirror(m.across, m.down)); err != nil {
			return nil, err
		}
		if err := draft.Put(a.Surface, image.Point{}, im); err != nil {
			return nil, err
		}
	}
	return draft.Done(), nil
}

// wouldChange returns the areas in which a painter would change values, and encodes nothing.
// Without findAll it stops at the first that it finds.
func (s State) wouldChange(
	ctx context.Context, areas []texture.Area, paint painter, findAll bool,
) ([]texture.Area, error) {
	best, err := s.Best()
	if err != nil {
		return nil, err
	}
	trial := s.WithTexture(best)
	if findAll {
		_, changed, err := trial.write(ctx, areas, paint, false, nil)
		return changed, err
	}
	for _, a := range areas {
		for _, band := range a.Bands(bandTexels, s.pieceSize().Y) {
			_, changed, err := trial.write(ctx, []texture.Area{band}, paint, false, nil)
			if err != nil || changed != nil {
				return changed, err
			}
		}
	}
	return nil, nil
}
