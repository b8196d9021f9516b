package op

import "github.com/texelier/texelier/texture/edit"

var _ = define(Spec{
	Name: "renormalise", Title: "Renormalise", Aliases: []string{"normalise"}, Group: Normals, Scoped: true,
	Hint: "Give each normal the length 1",
	Make: always(edit.Renormalise()),
})
