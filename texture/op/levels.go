package op

import (
	"fmt"

	"github.com/texelier/texelier/texture/edit"
)

var _ = define(Spec{
	Name: "levels", Title: "Levels", Group: Colour, Scoped: true,
	Hint: "Stretch values between a black and a white point",
	Params: []Param{
		{Key: "black", Label: "Black", Hint: "Becomes 0", Kind: Number, Default: "0", High: 1, Step: 0.01, Open: true},
		{Key: "white", Label: "White", Hint: "Becomes 1", Kind: Number, Default: "1", High: 1, Step: 0.01, Open: true},
		{
			Key: "gamma", Label: "Gamma", Hint: "Above 1 brightens", Kind: Number, Default: "1",
			Low: 0.125, High: 8, Step: 0.01, Log: true,
		},
		changedChannels(),
	},
	Make: func(v Values) (edit.Operation, error) {
		black, white := v.Float("black"), v.Float("white")
		if black > white {
			return nil, fmt.Errorf("black, %g, is above white, %g; both run from 0 to 1", black, white)
		}
		return edit.Levels(v.Channels("channels"), black, white, v.Float("gamma")), nil
	},
})
