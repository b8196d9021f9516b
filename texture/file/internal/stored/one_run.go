package stored

import (
	"io"

	"github.com/texelier/texelier/texture"
)

// OneRun returns a texture of a single subresource, which lies at a place in a file.
func OneRun(r *io.SectionReader, d texture.Desc, at Place) (*texture.Texture, error) {
	locate := func(texture.Subresource) (Place, bool) { return at, true }
	return texture.FromSource(d, &File{Reader: r, Desc: d, Locate: locate})
}
