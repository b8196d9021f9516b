package op

import "github.com/texelier/texelier/texture/edit"

var _ = define(Spec{
	Name: "invert", Title: "Invert", Group: Channels, Scoped: true,
	Hint:   "Mirror channels in their range, which turns gloss into roughness",
	Params: []Param{changedChannels()},
	Make:   func(v Values) (edit.Operation, error) { return edit.Invert(v.Channels("channels")), nil },
})
