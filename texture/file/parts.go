package file

import (
	"fmt"
	"io"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/exr"
	"github.com/texelier/texelier/texture/file/internal/tiff"
)

// partReader reads a type of file that may hold several pictures.
type partReader struct {
	read func(*io.SectionReader, texture.PartChoice) (*texture.Texture, error)
	stat func(*io.SectionReader, texture.PartChoice) (texture.Info, error)
}

var partReaders = map[Container]partReader{
	EXR:  {read: exr.ReadPart, stat: exr.StatPart},
	TIFF: {read: tiff.ReadPart, stat: tiff.StatPart},
}

// forPart returns a row that reads what is chosen.
func (row fileType) forPart(part texture.PartChoice) (fileType, error) {
	reader, hasParts := partReaders[row.container]
	switch {
	case hasParts:
		row.read = func(r *io.SectionReader) (*texture.Texture, error) { return reader.read(r, part) }
		row.stat = func(r *io.SectionReader) (texture.Info, error) { return reader.stat(r, part) }
	case part != "" && part != "0" && part != texture.AllParts:
		return row, fmt.Errorf("%w as %.80q: only EXR and TIFF files have parts, and this is %s",
			texture.ErrNoPart, part, row.name)
	}
	return row, nil
}
