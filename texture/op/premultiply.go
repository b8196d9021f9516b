package op

import "github.com/texelier/texelier/texture/edit"

var _ = define(Spec{
	Name: "premultiply", Title: "Premultiply", Group: Channels,
	Hint: "Multiply colour by alpha, and mark the texture so",
	Make: always(edit.Premultiply(true)),
})
