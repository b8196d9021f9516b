package op

import "github.com/texelier/texelier/texture/edit"

var _ = define(Spec{
	Name: "rebuild-blue", Title: "Rebuild blue", Aliases: []string{"rebuild-z"}, Group: Normals,
	Hint: "Store a normal map as X, Y and Z in red, green and blue, with Z made from X and Y",
	Make: always(edit.RebuildBlue()),
})
