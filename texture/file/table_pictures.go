package file

import (
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/exr"
	"github.com/texelier/texelier/texture/file/hdr"
	"github.com/texelier/texelier/texture/file/internal/avif"
	"github.com/texelier/texelier/texture/file/internal/bmp"
	"github.com/texelier/texelier/texture/file/internal/picture"
	"github.com/texelier/texelier/texture/file/internal/pnm"
	"github.com/texelier/texelier/texture/file/internal/qoi"
	"github.com/texelier/texelier/texture/file/internal/tiff"
	"github.com/texelier/texelier/texture/file/psd"
	"github.com/texelier/texelier/texture/file/tga"
)

// pictureTypes are the files of painting programs and cameras. TGA has no signature, and stays last.
var pictureTypes = []fileType{
	{
		name: "PNG", endings: []string{".png"},
		match: picture.MatchPNG, read: picture.ReadPNG, stat: picture.StatPNG, watch: picture.WatchPNG,
		container: PNG,
		pictures: &pictureWriter{
			formats: picture.PNGFormats, writeBands: picture.WritePNG, notesAfter: picture.NotesAfterPNG,
		},
	},
	{
		name: "JPEG", endings: []string{".jpg", ".jpeg"},
		match: picture.MatchJPEG, read: picture.ReadJPEG, stat: picture.StatJPEG,
		container: JPEG, pictures: &pictureWriter{formats: picture.JPEGFormats, write: afresh(picture.WriteJPEG)},
	},
	{
		name: "GIF", endings: []string{".gif"},
		match: picture.MatchGIF, read: picture.ReadGIF, stat: picture.StatGIF,
	},
	{
		name: "WebP", endings: []string{".webp"},
		match: picture.MatchWebP, read: picture.ReadWebP, stat: picture.StatWebP,
	},
	{
		name: "AVIF", endings: []string{".avif"},
		match: avif.Match, read: avif.Read, stat: avif.Stat,
	},
	{
		name: "QOI", endings: []string{".qoi"},
		match: qoi.Match, read: qoi.Read, stat: qoi.Stat,
	},
	{
		name: "PNM", endings: []string{".ppm", ".pgm", ".pbm", ".pnm", ".pam", ".pfm"},
		match: pnm.Match, read: pnm.Read, stat: pnm.Stat,
	},
	{
		name: "TIFF", endings: []string{".tif", ".tiff"},
		match: tiff.Match, read: tiff.Read, stat: tiff.Stat,
		container: TIFF, pictures: &pictureWriter{formats: tiff.Formats, write: afresh(tiff.Write)},
	},
	{
		name: "BMP", endings: []string{".bmp"},
		match: bmp.Match, read: bmp.Read, stat: bmp.Stat,
	},
	{
		name: "PSD", endings: []string{".psd", ".psb"},
		match: psd.Match, read: psd.Read, stat: psd.Stat,
	},
	{
		name: "EXR", endings: []string{".exr"},
		match: exr.Match, read: exr.Read, stat: exr.Stat,
		container: EXR, pictures: &pictureWriter{formats: exr.Formats, write: afresh(exr.Write)},
	},
	{
		name: "HDR", endings: []string{".hdr"},
		match: hdr.Match, read: hdr.Read, stat: hdr.Stat,
		container: HDR, pictures: &pictureWriter{formats: hdr.Formats, write: afresh(hdr.Write), losses: hdr.Losses},
	},
	{
		name: "TGA", endings: []string{".tga"},
		match: tga.Match, read: tga.Read, stat: tga.Stat, onDemand: tga.ReadOnDemand,
		container: TGA, pictures: &pictureWriter{formats: tga.Formats, write: tga.WriteLike},
	},
}

// afresh adapts a writer that keeps nothing of the file that a picture came from.
func afresh(write func(io.Writer, formats.Image) error) func(io.Writer, formats.Image, texture.Origin) error {
	return func(w io.Writer, im formats.Image, _ texture.Origin) error { return write(w, im) }
}
