package op

import "github.com/texelier/texelier/texture/edit"

var _ = define(Spec{
	Name: "bleed", Title: "Bleed edges", Aliases: []string{"dilate"}, Group: Colour, Scoped: true,
	Hint: "Give clear texels the nearest visible colour, against dark fringes. To see it, view alpha as Ignored",
	Make: always(edit.Bleed()),
})
