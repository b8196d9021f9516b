package pvr

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// tag names an element of the metadata, which is a tag, a length and that many bytes.
type tag struct{ Owner, Key uint32 }

const (
	elementHeadSize   = 12
	mostMetadataBytes = 16 << 20

	ownerTexelier = 0x524c5854 // "TXLR"
)

var (
	tagAtlas        = tag{magic3, 0}
	tagNormalMap    = tag{magic3, 1}
	tagFaceOrder    = tag{magic3, 2}
	tagOrientation  = tag{magic3, 3}
	tagBorder       = tag{magic3, 4}
	tagPadding      = tag{magic3, 5}
	tagChannelTypes = tag{magic3, 6}
	tagRange        = tag{magic3, 8}

	// Ours, for what the specification has no way to say.
	tagPair      = tag{ownerTexelier, 0} // a key, a zero and a value
	tagAlphaMode = tag{ownerTexelier, 1} // a texture.AlphaMode
	tagKind      = tag{ownerTexelier, 2} // a texture.Kind: 1D, or a volume of one slice
)

// An element that means nothing to us is kept in Meta.Pairs, under a name of this table or under its numbers.
var pairKeys = map[tag]string{tagAtlas: "PVR atlas", tagBorder: "PVR border", tagRange: "PVR range"}

const numberedKey = "PVR %08x %d"

func (t tag) pairKey() string {
	if key, named := pairKeys[t]; named {
		return key
	}
	return fmt.Sprintf(numberedKey, t.Owner, t.Key)
}

// tagOf reads what pairKey writes.
func tagOf(key string) (t tag, ok bool) {
	for named, name := range pairKeys {
		if name == key {
			return named, true
		}
	}
	_, err := fmt.Sscanf(key, numberedKey, &t.Owner, &t.Key)
	return t, err == nil && t.pairKey() == key
}

// faceLetters has a letter for each texture.Face.
const faceLetters = "XxYyZz"

// axes is in the order of the orientation's bytes.
var axes = []struct {
	flip    texture.Flip
	flipped string // for people
}{
	{texture.FlipX, "right to left"},
	{texture.FlipY, "bottom row first"},
	{texture.FlipZ, "back slice first"},
}

// readMetadata takes the elements that it knows into their fields of Meta, and keeps the rest.
func (o *origin) readMetadata(r *io.SectionReader, order binary.ByteOrder) error {
	length := o.start - header3Size
	switch {
	case o.start > r.Size():
		return fmt.Errorf("%w: the header claims %d bytes of metadata, but only %d follow it",
			texture.ErrCorrupt, length, r.Size()-header3Size)
	case length > mostMetadataBytes:
		return fmt.Errorf("%w: it has %d bytes of metadata, and the limit is %d",
			texture.ErrTooLarge, length, mostMetadataBytes)
	}
	if err := texture.CheckMemory(length); err != nil {
		return err
	}
	data := make([]byte, length)
	if err := stored.ReadFull(r, data, header3Size); err != nil {
		return err
	}
	const mostElements = 4096
	for count := 0; len(data) > 0; count++ {
		if count == mostElements {
			return fmt.Errorf("%w: its metadata has over %d elements", texture.ErrTooLarge, mostElements)
		}
		if len(data) < elementHeadSize || int64(order.Uint32(data[8:])) > int64(len(data)-elementHeadSize) {
			o.meta.NoteAs(texture.Flaw, "pvr-metadata",
				"The last %d bytes of the metadata are no whole element, and are skipped.", len(data))
			break
		}
		t := tag{order.Uint32(data), order.Uint32(data[4:])}
		if string(data[:4]) == "PVR\x03" { // which a big-endian file may hold as letters
			t.Owner = magic3
		}
		end := elementHeadSize + int(order.Uint32(data[8:]))
		o.takeElement(t, data[elementHeadSize:end])
		data = data[end:]
	}
	return nil
}

func (o *origin) takeElement(t tag, value []byte) {
	switch t {
	case tagPadding, tagChannelTypes: // which say nothing that the header does not
	case tagNormalMap:
		o.meta.NormalMap = true
		o.normals = value
	case tagFaceOrder:
		o.takeFaceOrder(value)
	case tagOrientation:
		o.takeOrientation(value)
	case tagPair:
		key, text, _ := bytes.Cut(value, []byte{0})
		o.meta.Pairs = append(o.meta.Pairs, texture.Pair{Key: string(key), Value: string(text)})
	case tagAlphaMode:
		if len(value) == 1 && texture.AlphaMode(value[0]) <= texture.AlphaCustom {
			o.meta.Alpha = texture.AlphaMode(value[0])
		}
	case tagKind:
		o.takeKind(value)
	default:
		o.meta.Pairs = append(o.meta.Pairs, texture.Pair{Key: t.pairKey(), Value: string(value)})
	}
}

func (o *origin) takeKind(value []byte) {
	d := o.desc
	if len(value) == 1 {
		d.Kind = texture.Kind(value[0])
	}
	if looks2D(d) && d.Check() == nil {
		o.desc = d
	}
}

// looks2D reports a texture of another kind whose header is that of a 2D one.
func looks2D(d texture.Desc) bool {
	return d.Kind == texture.Kind1D || d.Kind == texture.KindVolume && d.Depth == 1
}

func (o *origin) takeFaceOrder(letters []byte) {
	var faces []texture.Face
	for _, letter := range bytes.TrimRight(letters, "\x00 ") {
		i := strings.IndexByte(faceLetters, letter)
		if i < 0 || slices.Contains(faces, texture.Face(i)) {
			o.meta.NoteAs(texture.Flaw, "pvr-face-order",
				"The order of the cube's faces means nothing, so the usual one is assumed.")
			return
		}
		faces = append(faces, texture.Face(i))
	}
	o.layout.faces = faces
}

func (o *origin) takeOrientation(backward []byte) {
	var flip texture.Flip
	for i, axis := range axes[:min(len(backward), len(axes))] {
		applies := axis.flip != texture.FlipZ || o.desc.Kind == texture.KindVolume
		if applies && backward[i] != 0 {
			flip |= axis.flip
		}
	}
	o.takeFlip(flip)
}

func (o *origin) takeFlip(flip texture.Flip) {
	o.meta.Flip = flip
	var ways []string
	for _, axis := range axes {
		if flip&axis.flip != 0 {
			ways = append(ways, axis.flipped)
		}
	}
	if ways != nil {
		o.meta.Notef("pvr-orientation",
			"The texels are stored %s; pictures are shown the right way round.", strings.Join(ways, " and "))
	}
}

// elements is metadata as it is written.
type elements []byte

func (e *elements) add(t tag, value ...byte) {
	for _, word := range []uint32{t.Owner, t.Key, uint32(len(value))} {
		*e = binary.LittleEndian.AppendUint32(*e, word)
	}
	*e = append(*e, value...)
}

// metadataOf returns the facts of a texture that the header has no field for.
func metadataOf(t *texture.Texture) (e elements) {
	d, meta := t.Desc(), t.Meta
	if meta.Flip != 0 {
		backward := make([]byte, len(axes))
		for i, axis := range axes {
			// Any value but 0 means backward.
			backward[i] = byte(meta.Flip & axis.flip)
		}
		e.add(tagOrientation, backward...)
	}
	if faces := facesOf(d, meta.Missing); len(faces) < d.Faces() {
		letters := make([]byte, texture.CubeFaces)
		for i, face := range faces {
			letters[i] = faceLetters[face]
		}
		e.add(tagFaceOrder, letters...)
	}
	if meta.NormalMap {
		e.add(tagNormalMap, normalsOf(t)...)
	}
	if meta.Alpha > texture.AlphaPremultiplied {
		e.add(tagAlphaMode, byte(meta.Alpha))
	}
	if looks2D(d) {
		e.add(tagKind, byte(d.Kind))
	}
	for _, p := range meta.Pairs {
		switch own, isOwn := tagOf(p.Key); {
		case isStale(p, t), strings.HasPrefix(p.Key, "KTXwriter"):
		case isOwn:
			e.add(own, []byte(p.Value)...)
		default:
			e.add(tagPair, []byte(p.Key+"\x00"+p.Value)...)
		}
	}
	return e
}

// normalsOf returns a normal map's scale and the order of its axes.
func normalsOf(t *texture.Texture) []byte {
	if from, ok := t.Meta.Origin.(*origin); ok && len(from.normals) > 0 {
		return from.normals
	}
	return append(binary.LittleEndian.AppendUint32(nil, math.Float32bits(1)), "xyz\x00"...)
}

// isStale reports places in texels that were given for another size.
func isStale(p texture.Pair, t *texture.Texture) bool {
	from, ok := t.Meta.Origin.(*origin)
	inTexels := p.Key == pairKeys[tagAtlas] || p.Key == pairKeys[tagBorder]
	return ok && inTexels && from.desc.Extent(0) != t.Desc().Extent(0)
}
