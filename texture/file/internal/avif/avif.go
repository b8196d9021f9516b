// Package avif reads AVIF pictures.
//
// The boxes that describe a picture are read here (boxes.go), so that Stat is quick. The pixels come from
// gen2brain/avif, which is libavif as WebAssembly, and compiles that when the first picture is decoded (pixels.go).
package avif

import (
	"bytes"
	"image"
	"io"
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

var pictures = raster.Type{Name: "AVIF", Parse: parse}

// Match reports whether a file's first bytes name AVIF among their brands.
func Match(head []byte) bool {
	const brandsAt, brandSize = 8, 4
	if len(head) < brandsAt || string(head[4:brandsAt]) != "ftyp" {
		return false
	}
	for brand := range slices.Chunk(head[brandsAt:], brandSize) {
		if string(brand) == "avif" || string(brand) == "avis" {
			return true
		}
	}
	return false
}

// Stat reads the boxes.
func Stat(r *io.SectionReader) (texture.Info, error) { return pictures.Stat(r) }

// Read decodes the main picture, or the first frame, as RGBA in 8 or 16 bits.
func Read(r *io.SectionReader) (*texture.Texture, error) { return pictures.Read(r) }

type decoder struct {
	file    *io.SectionReader
	coded   image.Point     // the size that the decoder gives
	visible image.Rectangle // the part of that which is the picture
	sample  raster.Sample
	// alphaLinks has where the types of the boxes lie that tie alpha to the colour.
	alphaLinks    []int64
	premultiplied bool
}

func parse(r *io.SectionReader) (raster.Picture, error) {
	meta, movie, err := topBoxes(r)
	if err != nil {
		return raster.Picture{}, err
	}
	primary, idSize, _ := meta.child("pitm").versioned()
	item := primary.take(idSize)
	byItem := properties(meta)
	d := &decoder{file: r}
	var p raster.Picture
	own := slices.Concat(byItem[item], d.follow(references(meta), item, byItem))
	for _, property := range own {
		d.readShape(property, &p)
	}
	if d.coded == (image.Point{}) {
		return p, raster.Damaged("no box gives the size of its picture")
	}
	d.readTracks(movie, &p)
	p.Width, p.Height, p.Format = d.visible.Dx(), d.visible.Dy(), d.sample.Format(true, true)
	p.NoAlpha = d.alphaLinks == nil
	if d.premultiplied && !p.NoAlpha {
		p.Alpha = texture.AlphaPremultiplied
	}
	readColour(own, &p)
	p.Decode = d.decode
	return p, nil
}

// follow finds an item's alpha. For a grid it returns the coding of the first cell, since only the cells have one.
func (d *decoder) follow(all []reference, item uint32, byItem map[uint32][]box) (coding []box) {
	isAlpha := func(b box) bool {
		return b.kind == "auxC" && (bytes.Contains(b.body, []byte("auxiliary:alpha")) ||
			bytes.Contains(b.body, []byte("auxid:1")))
	}
	for _, r := range all {
		switch {
		case r.kind == "auxl" && slices.ContainsFunc(byItem[r.from], isAlpha):
			d.alphaLinks = append(d.alphaLinks, r.at)
		case r.kind == "prem" && r.from == item:
			d.premultiplied = true
		case r.kind == "dimg" && r.from == item && len(r.to) > 0:
			coding = slices.DeleteFunc(slices.Clone(byItem[r.to[0]]), func(b box) bool { return b.kind != "av1C" })
		}
	}
	return coding
}

// readShape takes the size, the depth, the crop and the orientation.
func (d *decoder) readShape(property box, p *raster.Picture) {
	f := fields(property.body)
	switch property.kind {
	case "ispe":
		f.take(fullBoxSize)
		d.coded.X = int(f.take(4))
		d.coded.Y = int(f.take(4))
		d.visible = image.Rectangle{Max: d.coded}
	case "av1C":
		const highBitDepth = 0x40
		if f.take(3)&highBitDepth != 0 {
			d.sample = raster.Word
		}
	case "clap":
		d.crop(f)
	case "irot":
		for range f.take(1) & 3 {
			p.Orientation = p.Orientation.TurnedLeft()
		}
	case "imir":
		if f.take(1)&1 == 0 {
			p.Orientation.Flip ^= texture.FlipY
		} else {
			p.Orientation.Flip ^= texture.FlipX
		}
	}
}

// crop reads four fractions: a width, a height, and how far their centre is from the picture's.
func (d *decoder) crop(f fields) {
	var v [4]float64
	for i := range v {
		numerator := int32(f.take(4))
		v[i] = float64(numerator) / float64(max(f.take(4), 1))
	}
	size := image.Pt(int(v[0]), int(v[1]))
	corner := image.Pt(int(v[2]+float64(d.coded.X-size.X)/2), int(v[3]+float64(d.coded.Y-size.Y)/2))
	if r := (image.Rectangle{Max: size}).Add(corner); !r.Empty() && r.In(d.visible) {
		d.visible = r
	}
}

// readTracks notes an animation, and finds its alpha.
func (d *decoder) readTracks(movie box, p *raster.Picture) {
	for _, track := range movie.children() {
		if track.kind != "trak" {
			continue
		}
		p.NoteAs(texture.Unread, "avif-frames", "The file is an animation. Only its first frame is read.")
		if link := track.child("tref").child("auxl"); link.kind != "" {
			d.alphaLinks = append(d.alphaLinks, link.at)
		}
	}
}

// readColour takes a profile, or else the code points of ITU H.273.
func readColour(properties []box, p *raster.Picture) {
	const typeSize = 4
	var codes fields
	for _, b := range properties {
		if b.kind != "colr" || len(b.body) < typeSize {
			continue
		}
		if string(b.body[:typeSize]) != "nclx" {
			p.SetProfile("avif-profile", b.body[typeSize:])
			return
		}
		codes = b.body[typeSize:]
	}
	primaries := codes.take(2)
	p.SetCodePoints("avif-profile", int(primaries), int(codes.take(2)))
}
