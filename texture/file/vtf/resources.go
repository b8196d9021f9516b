package vtf

import (
	"encoding/binary"
	"fmt"
	"io"
	"strings"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// resourceTag is three bytes that name a resource, under a byte of flags.
type resourceTag uint32

const (
	tagThumbnail resourceTag = 0x01
	tagImages    resourceTag = 0x30

	tagName   resourceTag = 0x00ffffff
	tagInline resourceTag = 0x02000000 // the entry's value is all the data
)

const (
	maxResources = 32 // the engine's limit
	entrySize    = 8
	lengthSize   = 4 // of the number before a resource's data
)

// entry is a line of the list after the header.
type entry struct {
	Tag   resourceTag
	Value uint32 // the offset of the data, unless it is inline
}

// resource is one that is neither the thumbnail nor the images. Its contents are only ever copied: even the CRC, which
// is of the picture that the file was compiled from.
type resource struct {
	entry
	data stored.Span // with its length before it; empty if it is inline
}

var resourceTitles = map[string]string{
	"\x10\x00\x00": "particle sheet",
	"+\x00\x00":    "hotspots",
	"CRC":          "CRC",
	"LOD":          "LOD limits",
	"TSO":          "further flags",
	"TS0":          "further flags",
	"KVD":          "key values",
}

func (t resourceTag) String() string {
	name := string(littleEndian(t)[:3])
	if title, ok := resourceTitles[name]; ok {
		return title
	}
	return fmt.Sprintf("%q", name)
}

func resourceNames(all []resource) string {
	var list []string
	for _, r := range all {
		list = append(list, r.Tag.String())
	}
	return strings.Join(list, ", ")
}

// contents is where the parts of a file begin.
type contents struct {
	thumbnailAt, imagesAt int64 // 0 for none
	resources             []resource
}

// readContents reads the list of resources, or works out where an older version has its two.
func (h *header) readContents(r *io.SectionReader, meta *texture.Meta) (contents, error) {
	if !h.version().hasResources() {
		return h.fixedContents()
	}
	listEnd := resourcesAt + entrySize*int64(h.Resources)
	if h.Resources > maxResources {
		return contents{}, fmt.Errorf("%w: %d resources, and the limit is %d",
			texture.ErrCorrupt, h.Resources, maxResources)
	}
	var c contents
	for at := int64(resourcesAt); at < listEnd; at += entrySize {
		var e entry
		if err := stored.ReadStruct(r, at, binary.LittleEndian, &e); err != nil {
			return c, err
		}
		switch e.Tag & tagName {
		case tagThumbnail:
			c.thumbnailAt = int64(e.Value)
		case tagImages:
			c.imagesAt = int64(e.Value)
		default:
			c.addResource(r, e, meta)
		}
	}
	if c.imagesAt < listEnd {
		return c, fmt.Errorf("%w: none of its %d resources is the images", texture.ErrCorrupt, h.Resources)
	}
	if c.thumbnailAt < listEnd {
		c.thumbnailAt = 0
	}
	return c, nil
}

func (h *header) fixedContents() (contents, error) {
	c := contents{imagesAt: int64(h.Size)}
	if !h.hasThumbnail() {
		return c, nil
	}
	format, known := h.thumbnailFormat()
	if !known {
		return c, fmt.Errorf("%w: the thumbnail has the unknown format %d", texture.ErrCorrupt, h.ThumbnailFormat)
	}
	c.thumbnailAt = c.imagesAt
	c.imagesAt += format.size(int(h.ThumbnailWidth), int(h.ThumbnailHeight))
	return c, nil
}

func (c *contents) addResource(r *io.SectionReader, e entry, meta *texture.Meta) {
	if e.Tag&tagInline != 0 {
		c.resources = append(c.resources, resource{entry: e})
		return
	}
	var length uint32
	err := stored.ReadStruct(r, int64(e.Value), binary.LittleEndian, &length)
	data := stored.Span{Offset: int64(e.Value), Length: lengthSize + int64(length)}
	if err != nil || data.End() > r.Size() {
		stored.NoteCutShort(meta, "vtf-resource", "it lacks its resource (%v)", e.Tag)
		return
	}
	c.resources = append(c.resources, resource{e, data})
}

// roomForImages returns the bytes from the start of the images to the next part, or to the end of the file.
func (c *contents) roomForImages(fileSize int64) int64 {
	starts := []int64{c.thumbnailAt}
	for _, r := range c.resources {
		starts = append(starts, r.data.Offset)
	}
	end := fileSize
	for _, start := range starts {
		if start > c.imagesAt {
			end = min(end, start)
		}
	}
	return max(end-c.imagesAt, 0)
}
