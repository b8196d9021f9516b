package op

import (
	"context"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
)

// DropLevels is the operation behind --drop-levels.
var DropLevels = define(Spec{
	Name: "drop-levels", Title: "Drop mip levels", Aliases: []string{"drop-mips"}, Group: Geometry,
	Hint: "Halve it by removing the largest mip levels. The others are copied, so nothing is encoded again",
	Params: []Param{{
		Key: "count", Label: "Levels", Hint: "Each halves the size", Kind: Count, Default: "1", High: 15, Step: 1,
	}},
	Make:   func(v Values) (edit.Operation, error) { return dropLevels(v.Count("count")), nil },
	Resize: func(v Values, size texture.Extent) texture.Extent { return halved(size, v.Count("count")) },
	Exact: func(v Values, d texture.Desc) bool {
		return v.Count("count") < d.Levels || d.Levels == d.FullChain()
	},
})

func halved(size texture.Extent, times int) texture.Extent {
	half := func(length int) int { return max(length>>times, 1) }
	return texture.Extent{Width: half(size.Width), Height: half(size.Height), Depth: half(size.Depth)}
}

// dropLevels filters its way down to the size once it runs out of levels.
func dropLevels(count int) edit.Operation {
	return func(ctx context.Context, s edit.State, scope edit.Scope, progress texture.Progress) (edit.State, error) {
		from := s.Texture.Desc()
		size := halved(from.Extent(0), count)
		s, err := edit.DropLevels(min(count, from.Levels-1))(ctx, s, scope, nil)
		if err != nil || s.Texture.Desc().Extent(0) == size {
			return s, err
		}
		s, err = filtered(size)(ctx, s, scope, progress)
		if err != nil {
			return s, err
		}
		note := texture.NewNote(texture.Change, "drop-levels-filtered",
			"There is no mip level of %v to keep, so the texture is filtered to that size.", size)
		return s.WithNotes([]texture.Note{note}), nil
	}
}
