package op

import "github.com/texelier/texelier/texture/edit"

var _ = define(Spec{
	Name: "srgb", Title: "sRGB", Group: Colour,
	Hint: "Change the label alone, or convert the values too so that a GPU reads the same light",
	Params: []Param{
		{
			Key: "to", Label: "To", Hint: "What the texture becomes", Default: "srgb",
			Choices: []Choice{{Name: "srgb", Title: "sRGB"}, {Name: "linear", Title: "Linear"}},
		},
		{
			Key: "change", Label: "Change", Hint: "A label changes no value", Default: "values",
			Choices: []Choice{{Name: "label", Title: "The label only"}, {Name: "values", Title: "The values too"}},
		},
	},
	Start: func(at Situation) map[string]string {
		first := map[string]string{}
		if at.Format.SRGB() {
			first["to"] = "linear"
		}
		if at.Format.WithSRGB(true).SRGB() {
			first["change"] = "label"
		}
		return first
	},
	Make: func(v Values) (edit.Operation, error) {
		return edit.SRGB(v.Text("to") == "srgb", v.Text("change") == "values"), nil
	},
})
