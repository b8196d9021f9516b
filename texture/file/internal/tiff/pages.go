package tiff

import (
	"cmp"
	"fmt"
	"io"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

// ListedOnce returns an album for a single file, which lists its pages only the first time.
func ListedOnce() raster.Album {
	var listed raster.Contents
	once := pictures
	once.Open = func(r *io.SectionReader) (_ raster.Contents, err error) {
		if listed.Parts == nil {
			listed, err = open(r)
		}
		return listed, err
	}
	return once
}

// open lists a file's pages. Thumbnails, mip levels and masks are none.
func open(r *io.SectionReader) (raster.Contents, error) {
	const reducedOrMask = 1 | 4
	all, whole := readDirectories(r)
	if all[0].err != nil {
		return raster.Contents{}, all[0].err
	}
	var pages []*directory
	for _, d := range all {
		if d.value(tagSubfileType, 0)&reducedOrMask == 0 {
			pages = append(pages, d)
		}
	}
	if pages == nil {
		pages = all[:1]
	}
	c := raster.Contents{
		Others: texture.NewNote(texture.Unread, "tiff-pages",
			"The file has %d pages, of which only the first is read. --part picks another, or all.", len(pages)),
		Parse: func(page int) (raster.Picture, error) {
			p, err := parse(pages[page])
			if len(pages) < len(all) || !whole {
				p.NoteAs(texture.Unread, "tiff-images",
					"The file also holds smaller copies, masks or damaged pages, which are not read.")
			}
			return p, err
		},
	}
	for i, d := range pages {
		size := raster.Picture{
			Width: d.value(tagWidth, 0), Height: d.value(tagHeight, 0), Orientation: d.orientation(),
		}.Size()
		name := cmp.Or(d.text(tagPageName), fmt.Sprint("page ", i))
		c.Parts = append(c.Parts, texture.Part{Name: name, Width: size.X, Height: size.Y})
	}
	return c, nil
}
