package file

import (
	"cmp"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/tiff"
)

// Pages has StatPart and OpenPart for whoever goes through the pages of a TIFF, which may be thousands. It lists them
// once and not for each, by keeping the latest such file until Close. The zero value is ready, for one goroutine.
type Pages struct {
	path   string
	file   *backing
	listed raster.Album
}

// turnTo reports whether a part is a page of the file that is now kept. Errors are left to be met by the usual way.
func (p *Pages) turnTo(path string, part texture.PartChoice) bool {
	if part == "" {
		return false
	}
	if p.file != nil && p.path == path {
		return true
	}
	p.Close()
	f, row, err := openAndIdentify(path, part)
	if err != nil {
		return false
	}
	*p = Pages{path: path, file: f, listed: tiff.ListedOnce()}
	if row.container != TIFF {
		p.Close()
	}
	return p.file != nil
}

// Stat is StatPart.
func (p *Pages) Stat(path string, part texture.PartChoice) (texture.Info, error) {
	if !p.turnTo(path, part) {
		return StatPart(path, part)
	}
	info, err := p.listed.Stat(p.file.section(), part)
	return info, named(path, err)
}

// Open is OpenPart.
func (p *Pages) Open(path string, part texture.PartChoice) (*texture.Texture, error) {
	if !p.turnTo(path, part) {
		return OpenPart(path, part)
	}
	t, err := p.listed.Read(p.file.section(), part)
	return t, named(path, cmp.Or(p.file.check(), err))
}

// Close lets go of the file. The textures that have been opened do not need it.
func (p *Pages) Close() {
	if p.file != nil {
		_ = p.file.Close() // it is only read
	}
	*p = Pages{}
}
