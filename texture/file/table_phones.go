package file

import "github.com/texelier/texelier/texture/file/internal/astc"

// phoneTypes are the containers of phones and the web.
var phoneTypes = []fileType{
	{
		name: "ASTC", endings: []string{".astc"},
		match: astc.Match, read: astc.Read,
	},
}
