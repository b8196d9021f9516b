package op

import "github.com/texelier/texelier/texture/edit"

var _ = define(Spec{
	Name: "fill-alpha", Title: "Fill alpha", Group: Channels, Scoped: true, Remixes: true,
	Hint: "Give alpha one value",
	Params: []Param{{
		Key: "alpha", Label: "Alpha", Hint: "1 is opaque", Kind: Number, Default: "1", High: 1, Step: 0.01,
	}},
	Make: func(v Values) (edit.Operation, error) { return edit.FillAlpha(v.Float("alpha")), nil },
})
