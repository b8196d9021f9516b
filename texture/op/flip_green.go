package op

import "github.com/texelier/texelier/texture/edit"

var _ = define(Spec{
	Name: "flip-green", Title: "Flip green", Group: Normals, Scoped: true,
	Hint: "Turn a normal map from green up (OpenGL) to green down (Direct3D), or back",
	Make: always(edit.FlipGreen()),
})
