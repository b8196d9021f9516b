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

	mostPairBytes = 16 << 20
)

var alphaNames = map[texture.AlphaMode]string{texture.AlphaPremultiplied: "premultiplied", texture.AlphaOpaque: "opaque", texture.AlphaCustom: "custom"}

// readPairs takes the keys that it knows into their fields of Meta, and keeps the rest.
func (o *origin) readPairs(offset, length uint64, order binary.ByteOrder) error {
	if length > mostPairBytes && length < uint64(o.reader.Size()) {
		o.meta.NoteAs(texture.Flaw, "ktx-metadata", "The file has %d bytes of metadata, which is too much to read.", length)
		return nil
	}
	data, err := o.section("the metadata", offset, length)
	for len(data) > 4 {
		size := uint64(order.Uint32(data))
		if data = data[4:]; size > uint64(len(data)) {
			o.meta.NoteAs(texture.Flaw, "ktx-metadata", "A metadata entry claims %d bytes where %d are left, and is skipped.", size, len(data))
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
	case p.Key == keySwizzle && texture.Swizzle(text).Valid():
		if swizzle := texture.Swizzle(text); !swizzle.Identity() {
			o.meta.Swizzle = swizzle
			o.meta.Notef("ktx-swizzle", "The file asks for its channels to be shown as %q.", text)
		}
	case p.Key == keySwizzle:
		o.meta.Notef("ktx-swizzle", "The swizzle %.20q means nothing, and is ignored.", text)
	case p.Key == keyNormalMap:
		o.meta.NormalMap = true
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

// takeOrientation reads both "S=r,T=u" and "ru".
func (o *origin) takeOrientation(text string) {
	letters := strings.NewReplacer("S=", "", "T=", "", "R=", "", ",", "", " ", "").Replace(text)
	var ways []string
	for _, axis := range []struct {
		letter string
		flip   texture.Flip
		way    string
	}{{"l", texture.FlipX, "right to left"}, {"u", texture.FlipY, "bottom row first"}, {"o", texture.FlipZ, "back slice first"}} {
		if strings.Contains(letters, axis.letter) && len(letters) <= 3 && (axis.flip != texture.FlipZ || o.desc.Kind == texture.KindVolume) {
			o.meta.Flip |= axis.flip
			ways = append(ways, axis.way)
		}
	}
	if ways != nil {
		o.meta.Notef("ktx-orientation", "The texels are stored %s; pictures are shown the right way round.", strings.Join(ways, " and "))
	}
}

func orientationText(v Version, t *texture.Texture) string {
	axes := map[texture.Kind]int{texture.Kind1D: 1, texture.Kind2D: 2, texture.KindCube: 2, texture.KindVolume: 3}[t.Desc().Kind]
	var parts []string
	for axis, letters := range []string{"rl", "du", "io"}[:axes] {
		letter := string(letters[t.Meta.Flip>>axis&1])
		if v == Version1 {
			letter = "STR"[axis:axis+1] + "=" + letter
		}
		parts = append(parts, letter)
	}
	if v == Version1 {
		return strings.Join(parts, ",")
	}
	return strings.Join(parts, "")
}

// stale reports a key that described the old file's own encoding.
func stale(key string, t *texture.Texture) bool {
	if key == keyAnimation {
		return t.Desc().Layers == 1
	}
	return slices.Contains([]string{keyWriter, "KTXwriterScParams", "KTXglFormat", "KTXdxgiFormat__", "KTXmetalPixelFormat", keyIncomplete}, key)
}

// pairBytes returns the metadata of a new file, sorted by key as KTX2 demands.
func pairBytes(v Version, t *texture.Texture, more ...texture.Pair) (out []byte) {
	more = append(more, texture.Pair{Key: keyOrientation, Value: orientationText(v, t) + "\x00"}, texture.Pair{Key: keyWriter, Value: "Texelier\x00"})
	if !t.Meta.Swizzle.Identity() {
		more = append(more, texture.Pair{Key: keySwizzle, Value: string(t.Meta.Swizzle) + "\x00"})
	}
	if name, ok := alphaNames[t.Meta.Alpha]; ok && (v == Version1 || t.Meta.Alpha != texture.AlphaPremultiplied) {
		more = append(more, texture.Pair{Key: keyAlpha, Value: name + "\x00"})
	}
	if t.Meta.NormalMap {
		more = append(more, texture.Pair{Key: keyNormalMap, Value: "true\x00"})
	}
	pairs := append(more, slices.DeleteFunc(slices.Clone(t.Meta.Pairs), func(p texture.Pair) bool { return stale(p.Key, t) })...)
	slices.SortStableFunc(pairs, func(a, b texture.Pair) int { return cmp.Compare(a.Key, b.Key) })
	for _, p := range slices.CompactFunc(pairs, func(a, b texture.Pair) bool { return a.Key == b.Key }) {
		out = binary.LittleEndian.AppendUint32(out, uint32(len(p.Key)+1+len(p.Value)))
		out = append(out, p.Key+"\x00"+p.Value...)
		out = append(out, make([]byte, -len(out)&3)...)
	}
	return out
}
