package ktx

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// The keys that mean something to us. Both versions store each pair as its length, the key, a zero and the value,
// padded to 4 bytes.
const (
	keyOrientation = "KTXorientation"
	keySwizzle     = "KTXswizzle"
	keyIncomplete  = "KTXcubemapIncomplete"
	keyWriter      = "KTXwriter"
	keyAnimation   = "KTXanimData"
	// Neither version can say that alpha is to be ignored, nor KTX 1 that it is premultiplied.
	keyAlpha = "TexelierAlpha"
	// Nor has either a mark for normal maps, as a DDS may.
	keyNormalMap = "TexelierNormalMap"
	// KTX 1 has one name for both profiles of ASTC.
	keyHDR = "TexelierHDR"
	// KTX2 has no 1D textures of blocks.
	keyOneRow = "Texelier1D"

	mostPairBytes = 16 << 20
)

var alphaNames = map[texture.AlphaMode]string{
	texture.AlphaPremultiplied: "premultiplied",
	texture.AlphaOpaque:        "opaque",
	texture.AlphaCustom:        "custom",
}

// axes says how an orientation is spelled, in the order of its letters.
var axes = []struct {
	name              string // in KTX 1
	forward, backward string
	flip              texture.Flip
	flipped           string // for people
}{
	{name: "S", forward: "r", backward: "l", flip: texture.FlipX, flipped: "right to left"},
	{name: "T", forward: "d", backward: "u", flip: texture.FlipY, flipped: "bottom row first"},
	{name: "R", forward: "i", backward: "o", flip: texture.FlipZ, flipped: "back slice first"},
}

// readPairs takes the keys that it knows into their fields of Meta, and keeps the rest.
func (o *origin) readPairs(offset, length uint64, order binary.ByteOrder) error {
	if length > mostPairBytes && length < uint64(o.reader.Size()) {
		o.meta.NoteAs(texture.Flaw, "ktx-metadata",
			"The file has %d bytes of metadata, which is too much to read.", length)
		return nil
	}
	data, err := o.section("the metadata", offset, length)
	for len(data) > 4 {
		size := uint64(order.Uint32(data))
		data = data[4:]
		if size > uint64(len(data)) {
			o.meta.NoteAs(texture.Flaw, "ktx-metadata",
				"A metadata entry claims %d bytes where %d are left, and is skipped.", size, len(data))
			break
		}
		if key, value, _ := bytes.Cut(data[:size], []byte{0}); len(key) > 0 {
			o.takePair(texture.Pair{Key: string(key), Value: string(value)})
		}
		data = data[min(stored.Pad(int(size), 4), len(data)):]
	}
	return err
}

func (o *origin) takePair(p texture.Pair) {
	text := strings.TrimRight(p.Value, "\x00")
	switch {
	case strings.EqualFold(p.Key, keyOrientation):
		o.takeOrientation(text)
	case p.Key == keySwizzle:
		o.takeSwizzle(texture.Swizzle(text))
	case p.Key == keyNormalMap:
		o.meta.NormalMap = true
	case p.Key == keyHDR:
		o.desc.Format = o.desc.Format.WithHDR(true)
	case p.Key == keyOneRow:
		if o.desc.Kind == texture.Kind2D && o.desc.Height == 1 {
			o.desc.Kind = texture.Kind1D
		}
	case p.Key == keyAlpha:
		for mode, name := range alphaNames {
			if name == text {
				o.meta.Alpha = mode
			}
		}
	default:
		o.meta.Pairs = append(o.meta.Pairs, p)
	}
}

func (o *origin) takeSwizzle(swizzle texture.Swizzle) {
	text := "The file asks for its channels to be shown as %q."
	switch {
	case !swizzle.Valid():
		text = "The swizzle %.20q means nothing, and is ignored."
	case swizzle.Identity():
		return
	default:
		o.meta.Swizzle = swizzle
	}
	note := texture.NewNote(texture.Remark, "ktx-swizzle", text, string(swizzle))
	o.meta.AddNote(note.About(texture.TopicSwizzle))
}

// takeOrientation reads both "S=r,T=u" and "ru".
func (o *origin) takeOrientation(text string) {
	letters := strings.NewReplacer("S=", "", "T=", "", "R=", "", ",", "", " ", "").Replace(text)
	if len(letters) > len(axes) {
		return
	}
	var ways []string
	for _, axis := range axes {
		applies := axis.flip != texture.FlipZ || o.desc.Kind == texture.KindVolume
		if applies && strings.Contains(letters, axis.backward) {
			o.meta.Flip |= axis.flip
			ways = append(ways, axis.flipped)
		}
	}
	if ways != nil {
		o.meta.Notef("ktx-orientation",
			"The texels are stored %s; pictures are shown the right way round.", strings.Join(ways, " and "))
	}
}

func orientationText(v Version, t *texture.Texture) string {
	count := 2
	switch d := t.Desc(); {
	case d.Kind == texture.KindVolume:
		count = 3
	case d.Kind == texture.Kind1D && (v == Version1 || !isRowOfBlocks(d)):
		count = 1
	}
	var parts []string
	for _, axis := range axes[:count] {
		part := axis.forward
		if t.Meta.Flip&axis.flip != 0 {
			part = axis.backward
		}
		if v == Version1 {
			part = axis.name + "=" + part
		}
		parts = append(parts, part)
	}
	if v == Version1 {
		return strings.Join(parts, ",")
	}
	return strings.Join(parts, "")
}

// isStale reports a key that described the old file's own encoding.
func isStale(key string, t *texture.Texture) bool {
	switch key {
	case keyAnimation:
		return t.Desc().Layers == 1
	case keyWriter, keyIncomplete, "KTXwriterScParams", "KTXglFormat", "KTXdxgiFormat__", "KTXmetalPixelFormat":
		return true
	}
	return false
}

// ownPairs returns the facts of Meta that the header has no field for.
func ownPairs(v Version, t *texture.Texture) (pairs []texture.Pair) {
	addText := func(key, text string) { pairs = append(pairs, texture.Pair{Key: key, Value: text + "\x00"}) }
	addText(keyOrientation, orientationText(v, t))
	addText(keyWriter, "Texelier")
	if !t.Meta.Swizzle.Identity() {
		addText(keySwizzle, string(t.Meta.Swizzle))
	}
	inDescriptor := v == Version2 && t.Meta.Alpha == texture.AlphaPremultiplied
	if name, ok := alphaNames[t.Meta.Alpha]; ok && !inDescriptor {
		addText(keyAlpha, name)
	}
	if f := t.Desc().Format; v == Version1 && f.WithHDR(false) != f {
		addText(keyHDR, "true")
	}
	if t.Meta.NormalMap {
		addText(keyNormalMap, "true")
	}
	return pairs
}

// pairBytes returns the metadata of a new file, sorted by key as KTX2 demands. Of two with one key, the first wins.
func pairBytes(v Version, t *texture.Texture, more ...texture.Pair) (out []byte) {
	pairs := slices.Concat(more, ownPairs(v, t))
	for _, p := range t.Meta.Pairs {
		if !isStale(p.Key, t) {
			pairs = append(pairs, p)
		}
	}
	slices.SortStableFunc(pairs, func(a, b texture.Pair) int { return cmp.Compare(a.Key, b.Key) })
	pairs = slices.CompactFunc(pairs, func(a, b texture.Pair) bool { return a.Key == b.Key })
	for _, p := range pairs {
		entry := p.Key + "\x00" + p.Value
		padding := make([]byte, stored.Pad(len(entry), 4)-len(entry))
		out = binary.LittleEndian.AppendUint32(out, uint32(len(entry)))
		out = append(out, entry...)
		out = append(out, padding...)
	}
	return out
}
