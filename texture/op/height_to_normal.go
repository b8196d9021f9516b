package op

import "github.com/texelier/texelier/texture/edit"

var _ = define(Spec{
	Name: "height-to-normal", Title: "Height to normal", Group: Normals, Scoped: true,
	Hint: "Read brightness as height, and store the normals",
	Params: []Param{
		{
			Key: "height", Label: "Height", Hint: "Of white above black, in texels", Kind: Number, Default: "8",
			Low: 0.25, High: 256, Step: 0.25, Log: true,
		},
		{
			Key: "green", Label: "Green", Hint: "Where it points", Default: "up",
			Choices: []Choice{
				{Name: "up", Title: "Up (OpenGL)", Aliases: []string{"opengl"}},
				{Name: "down", Title: "Down (Direct3D)", Aliases: []string{"direct3d", "directx"}},
			},
		},
	},
	Make: func(v Values) (edit.Operation, error) {
		return edit.HeightToNormal(v.Float("height"), v.Text("green") == "down"), nil
	},
})
