package tiff

import (
	"maps"
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/icc"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

const (
	tagSubImages tag = 330
	tagProfile   tag = 34675
	tagLayers    tag = 37724
)

// metadataTags are those that people put their own words or work into.
var metadataTags = map[tag]string{
	269:          "a document name",
	270:          "a description",
	315:          "an artist",
	tagColourMap: "the order of its palette",
	tagSubImages: "smaller images",
	700:          "XMP",
	33432:        "a copyright",
	33723:        "IPTC",
	34377:        "Photoshop's resources",
	34665:        "EXIF",
	34735:        "GeoTIFF keys",
	tagLayers:    "Photoshop's layers",
}

func (d *decoder) readMeta(p *raster.Picture) {
	if d.samples > d.colours && d.value(tagExtraSamples, 0) == premultiplied {
		p.Alpha = texture.AlphaPremultiplied
	}
	p.NoAlpha = d.samples == d.colours
	if turn := d.orientation(); turn.Transpose {
		p.Orientation = turn
	} else {
		p.Flip = turn.Flip // which leaves the texels as stored
	}
	d.noteUnread(p)
	d.readColours(p)
	var metadata []string
	for _, t := range slices.Sorted(maps.Keys(metadataTags)) {
		if slices.Contains(d.tags, t) {
			metadata = append(metadata, metadataTags[t])
		}
	}
	p.NoteMetadata("tiff-metadata", metadata)
}

func (d *directory) orientation() raster.Orientation {
	return raster.OrientationOf(d.value(tagOrientation, 0))
}

// readColours settles how samples become colours, and which space those are in.
func (d *decoder) readColours(p *raster.Picture) {
	profile := d.raw(tagProfile, icc.MaxSize)
	switch d.photometric {
	case cmyk:
		d.recolour = p.FromInks("tiff-cmyk", profile)
		return
	case cieLab, iccLab:
		d.recolour = p.FromLab("tiff-lab", d.sample)
		return
	case whiteIsZero:
		d.recolour = invert
	case paletted:
		d.recolour = d.lookUp
	case yCbCr:
		if d.method != methodJPEG || d.planes > 1 { // else the JPEG's decoder does it
			d.recolour = d.fromYCbCr()
		}
	}
	if profile != nil {
		p.SetProfile("tiff-profile", profile)
	}
}

func (d *decoder) noteUnread(p *raster.Picture) {
	if d.samples > d.colours+1 {
		p.NoteAs(texture.Unread, "tiff-channels",
			"The file has %d channels, of which the first %d are read.", d.samples, d.colours+1)
	}
	if d.number == signed {
		p.NoteAs(texture.Unread, "tiff-signed",
			"The file's samples are signed. Their range becomes 0 to 1, with 0 in the middle.")
	}
	if d.bits > 8*d.sample.Size() {
		p.NoteAs(texture.Unread, "tiff-narrowed",
			"The file has %d bits a sample, of which %d are kept.", d.bits, 8*d.sample.Size())
	}
}
