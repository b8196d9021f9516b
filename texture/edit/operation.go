package edit

import (
	"context"
	"fmt"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// Scope is what an operation works on: an area, or with All every surface.
type Scope struct {
	texture.Area
	All bool
}

// Operation is a change that can be tried on any state.
// Under All, generated levels are made anew and the others changed.
type Operation func(ctx context.Context, s State, scope Scope, progress texture.Progress) (State, error)

// sourceSurfaces returns the surfaces that do not follow others.
func (s State) sourceSurfaces() (areas []texture.Area) {
	d := s.Texture.Desc()
	for at := range d.Surfaces() {
		if s.isSource(at.Level) && !s.Texture.Meta.Missing[at.Face] {
			areas = append(areas, d.Whole(at))
		}
	}
	return areas
}

// apply paints a scope as it is seen, and has the generated levels follow.
func (s State) apply(ctx context.Context, scope Scope, paint painter, progress texture.Progress) (State, error) {
	return s.applyStored(ctx, scope, s.asSeen(paint), progress)
}

// applyStored is apply for a painter that works on stored texels.
func (s State) applyStored(ctx context.Context, scope Scope, paint painter, progress texture.Progress) (State, error) {
	if !scope.All {
		return s.changeStored(ctx, []texture.Area{scope.Area}, paint, progress)
	}
	next, changed, err := s.write(ctx, s.sourceSurfaces(), paint, false, progress.Part(0, paintShare))
	if err != nil || changed == nil {
		return s, err
	}
	return next.Regenerate(ctx, progress.Part(paintShare, 1))
}

// requiring returns an operation that refuses a texture without a channel.
func requiring(c formats.Channel, op Operation) Operation {
	return func(ctx context.Context, s State, scope Scope, progress texture.Progress) (State, error) {
		if err := s.checkChannel(c); err != nil {
			return s, err
		}
		return op(ctx, s, scope, progress)
	}
}

func (s State) checkChannel(c formats.Channel) error {
	f := s.Texture.Desc().Format
	if from, _, _ := s.Texture.Meta.Swizzle.Source(c); !f.Has(from) {
		return fmt.Errorf("%v has no %v channel; choose another format first", f, c)
	}
	return nil
}
