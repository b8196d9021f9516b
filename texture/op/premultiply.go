package op

import "github.com/texelier/texelier/texture/edit"

// Premultiply multiplies colour by alpha.
var Premultiply = define(Spec{
	Name: "premultiply", Title: "Premultiply", Group: Channels,
	Hint: "Multiply colour by alpha, and mark the texture so",
	Make: always(edit.Premultiply(true)),
})
