package avif

import (
	"encoding/binary"
	"io"

	"github.com/texelier/texelier/texture/file/internal/raster"
)

// box is a unit of the ISO base media format: a length, a type of four letters, and a body that may hold more boxes.
type box struct {
	kind string
	at   int64 // where its type is, in the file
	body []byte
	from int64 // where its body is
}

const (
	boxHeaderSize = 8
	fullBoxSize   = 4 // of the version and the flags that many bodies start with
)

// boxSize reads the header of a box that has some room, and returns the sizes of the header and of the whole.
func boxSize(head []byte, room int64) (header, whole int64, ok bool) {
	const toTheEnd, isLong, longHeaderSize = 0, 1, 16
	if len(head) < boxHeaderSize {
		return 0, 0, false
	}
	header, whole = boxHeaderSize, int64(binary.BigEndian.Uint32(head))
	switch {
	case whole == toTheEnd:
		whole = room
	case whole == isLong && len(head) >= longHeaderSize:
		header, whole = longHeaderSize, int64(binary.BigEndian.Uint64(head[boxHeaderSize:]))
	}
	return header, whole, whole >= header && whole <= room
}

// topBoxes reads the boxes that describe the picture, and steps over its data.
func topBoxes(r *io.SectionReader) (meta, movie box, err error) {
	const mostBoxes, longestHeader = 1024, 16
	at := int64(0)
	for i := 0; i < mostBoxes && r.Size()-at >= boxHeaderSize; i++ {
		head, err := raster.Section(r, nil, at, min(longestHeader, r.Size()-at))
		if err != nil {
			return meta, movie, err
		}
		header, whole, ok := boxSize(head, r.Size()-at)
		if !ok {
			return meta, movie, raster.Damaged("the box %q at byte %d runs past the end", head[4:boxHeaderSize], at)
		}
		b := box{kind: string(head[4:boxHeaderSize]), at: at + 4, from: at + header}
		switch b.kind {
		case "meta":
			b.body, err = raster.Section(r, nil, b.from, whole-header)
			meta = b.skip(fullBoxSize)
		case "moov":
			b.body, err = raster.Section(r, nil, b.from, whole-header)
			movie = b
		}
		if err != nil {
			return meta, movie, err
		}
		at += whole
	}
	return meta, movie, nil
}

// skip returns the box without the start of its body.
func (b box) skip(count int64) box {
	count = min(count, int64(len(b.body)))
	b.body = b.body[count:]
	b.from += count
	return b
}

// children returns the boxes in the body, up to any damage.
func (b box) children() (all []box) {
	for {
		header, whole, ok := boxSize(b.body, int64(len(b.body)))
		if !ok {
			return all
		}
		kind := string(b.body[4:boxHeaderSize])
		all = append(all, box{kind: kind, at: b.from + 4, body: b.body[header:whole], from: b.from + header})
		b = b.skip(whole)
	}
}

// child returns the first box of a type in the body, or an empty one.
func (b box) child(kind string) box {
	for _, child := range b.children() {
		if child.kind == kind {
			return child
		}
	}
	return box{}
}

// fields reads the numbers of a body in turn, and zeros past its end.
type fields []byte

func (f *fields) take(size int) (v uint32) {
	for range size {
		v <<= 8
		if len(*f) > 0 {
			v |= uint32((*f)[0])
			*f = (*f)[1:]
		}
	}
	return v
}

// versioned reads the start of a full box. Item numbers have 2 bytes in version 0, and 4 in later ones.
func (b box) versioned() (rest fields, idSize int, flags uint32) {
	rest = b.body
	idSize = 2
	if rest.take(1) > 0 {
		idSize = 4
	}
	flags = rest.take(3)
	return rest, idSize, flags
}

// properties returns those of each item, in the order in which they apply.
func properties(meta box) map[uint32][]box {
	const wideIndices = 1
	holder := meta.child("iprp")
	list := holder.child("ipco").children()
	byItem := map[uint32][]box{}
	for _, table := range holder.children() {
		if table.kind != "ipma" {
			continue
		}
		f, idSize, flags := table.versioned()
		indexSize := 1 + int(flags&wideIndices)
		for entries := f.take(4); entries > 0 && len(f) > 0; entries-- {
			item := f.take(idSize)
			for count := f.take(1); count > 0 && len(f) > 0; count-- {
				index := int(f.take(indexSize) &^ (1 << (8*indexSize - 1))) // the top bit says that it is essential
				if index >= 1 && index <= len(list) {
					byItem[item] = append(byItem[item], list[index-1])
				}
			}
		}
	}
	return byItem
}

// reference ties one item to others.
type reference struct {
	box
	from uint32
	to   []uint32
}

func references(meta box) (all []reference) {
	holder := meta.child("iref")
	_, idSize, _ := holder.versioned()
	for _, b := range holder.skip(fullBoxSize).children() {
		f := fields(b.body)
		r := reference{box: b, from: f.take(idSize)}
		for count := f.take(2); count > 0 && len(f) > 0; count-- {
			r.to = append(r.to, f.take(idSize))
		}
		all = append(all, r)
	}
	return all
}
