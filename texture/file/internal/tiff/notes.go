package tiff

import (
	"maps"
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

const (
	tagSubImages tag = 330
	tagProfile   tag = 34675
	tagLayers    tag = 37724
)

// The orientations, named for the sides on which the first row and the first column lie.
const (
	topLeft = iota + 1
	topRight
	bottomRight
	bottomLeft
	leftTop
	rightTop
	rightBottom
	leftBottom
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
	switch d.value(tagOrientation, topLeft) {
	case topRight:
		p.Flip = texture.FlipX
	case bottomRight:
		p.Flip = texture.FlipX | texture.FlipY
	case bottomLeft:
		p.Flip = texture.FlipY
	case leftTop, rightTop, rightBottom, leftBottom:
		p.NoteAs(texture.Unread, "tiff-turned", "The file asks to be turned by a quarter. It is shown as stored.")
	}
	d.noteUnread(p)
	if f, ok := d.fields[tagProfile]; ok {
		profile, _ := raster.Section(d.file, nil, f.at, min(f.count, raster.ProfileStart)) // a damaged one is not sRGB
		p.NoteProfile("tiff-profile", profile)
	}
	var metadata []string
	for _, t := range slices.Sorted(maps.Keys(metadataTags)) {
		if slices.Contains(d.tags, t) {
			metadata = append(metadata, metadataTags[t])
		}
	}
	p.NoteMetadata("tiff-metadata", metadata)
}

func (d *decoder) noteUnread(p *raster.Picture) {
	if d.more {
		p.NoteAs(texture.Unread, "tiff-pages", "The file holds more than one image, or page. This is the first.")
	}
	if d.samples > d.colours+1 {
		p.NoteAs(texture.Unread, "tiff-channels",
			"The file has %d channels, of which the first %d are read.", d.samples, d.colours+1)
	}
	if d.photometric == cmyk {
		p.NoteAs(texture.Unread, "tiff-cmyk", "The file is CMYK. It is turned into RGB without a colour profile.")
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
