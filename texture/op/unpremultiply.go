package op

import "github.com/texelier/texelier/texture/edit"

// Unpremultiply divides colour by alpha.
var Unpremultiply = define(Spec{
	Name: "unpremultiply", Title: "Unpremultiply", Group: Channels,
	Hint: "Divide colour by alpha, whether or not the file says that it is premultiplied",
	Make: always(edit.Premultiply(false)),
})
