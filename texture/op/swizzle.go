package op

import (
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
)

var _ = define(Spec{
	Name: "swizzle", Title: "Swizzle", Group: Channels, Scoped: true, Remixes: true,
	Hint: "Fill each channel from another, or with 0 or 1",
	Params: []Param{{
		Key: "order", Label: "Order", Hint: "What red, green, blue and alpha get", Kind: Swizzle, Default: "rgba",
	}},
	Make: func(v Values) (edit.Operation, error) { return edit.Swizzle(texture.Swizzle(v.Text("order"))), nil },
})
