// Package exr reads and writes OpenEXR pictures. Values pass as stored: alpha is neither applied nor removed.
//
// A file is a list of attributes (header.go), a table of offsets, and blocks of scanlines or tiles, which are decoded
// in parallel (pixels.go). Each block is compressed on its own (compression.go, piz.go). A file may have any channels
// under any names, so some are chosen to be shown (channels.go).
package exr

import (
	"bytes"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

var pictures = raster.Type{Name: "EXR", Parse: parse}

// Match reports whether a file's first bytes are those of an OpenEXR file.
func Match(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }

// Stat reads the header.
func Stat(r *io.SectionReader) (texture.Info, error) { return pictures.Stat(r) }

// Read decodes the top level of the first part, as half or full floats.
func Read(r *io.SectionReader) (*texture.Texture, error) { return pictures.Read(r) }

type decoder struct {
	*header
	file    *io.SectionReader
	targets map[int]formats.Channel // by index among the file's channels
	grey    bool
	alpha   bool
	sample  raster.Sample
}

func parse(r *io.SectionReader) (raster.Picture, error) {
	h, err := readHeader(r)
	switch {
	case err != nil:
		return raster.Picture{}, err
	case h.deep:
		return raster.Picture{}, raster.Unsupported("deep images")
	case int(h.method) >= len(methods):
		return raster.Picture{}, raster.Unsupported("compression %d", h.method)
	}
	d := &decoder{header: h, file: r, sample: raster.Half}
	d.chooseChannels()
	if len(d.targets) == 0 {
		return raster.Picture{}, raster.Damaged("none of its %d channels covers every pixel", len(h.channels))
	}
	p := raster.Picture{Width: h.data.Dx(), Height: h.data.Dy(), Decode: d.decode}
	p.Format = d.sample.Format(!d.grey, d.alpha)
	p.MinFileSize = h.size(h.data) / methods[h.method].ratio
	if len(d.targets) < len(h.channels) || h.flags&flagMultiPart != 0 {
		var names []string
		for i, c := range h.channels {
			if _, ok := d.targets[i]; ok {
				names = append(names, c.name)
			}
		}
		p.NoteAs(texture.Unread, "exr-channels",
			"The file has more channels or parts than these, which are shown: %q.", names)
	}
	p.NoAlpha = !d.alpha
	if h.hasLevels {
		p.NoteAs(texture.Unread, "exr-levels", "The file has mip levels. Only the top one is read.")
	}
	p.NoteMetadata("exr-metadata", h.unread)
	if h.data != h.display {
		p.NoteAs(texture.Unread, "exr-window",
			"The pixels cover %v, and the frame is %v. The pixels are shown.", h.data, h.display)
	}
	return p, nil
}
