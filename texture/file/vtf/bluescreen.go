package vtf

import (
	"io"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// The sizes of a blue-screen texel in the file, and in the texture.
const keyedBytes, texelBytes = 3, 4

// screen is the bytes of pure blue, which stands for clear black.
type screen [keyedBytes]byte

func (f imageFormat) screen() screen {
	if f.format == formats.B8G8R8A8Unorm {
		return screen{0xff, 0, 0}
	}
	return screen{0, 0, 0xff}
}

// blueScreenSource gives the texels of a file their alpha.
type blueScreenSource struct {
	file  *stored.File
	clear screen
}

func (b *blueScreenSource) ReadAt(s texture.Subresource, dst []byte, offset int64) error {
	skip := int(offset % texelBytes)
	count := stored.Pad(skip+len(dst), texelBytes) / texelBytes
	keyed := make([]byte, count*keyedBytes)
	if err := b.file.ReadAt(s, keyed, offset/texelBytes*keyedBytes); err != nil {
		return err
	}
	for colour := range slices.Chunk(keyed, keyedBytes) {
		var texel [texelBytes]byte
		if screen(colour) != b.clear {
			copy(texel[:], colour)
			texel[formats.Alpha] = 0xff
		}
		dst = dst[copy(dst, texel[skip:]):]
		skip = 0
	}
	return nil
}

// key returns the three bytes that are nearest to a texel, and whether they look the same.
func (s screen) key(texel []byte) (keyed screen, exact bool) {
	colour, alpha := screen(texel), texel[formats.Alpha]
	switch {
	case alpha < 0x80:
		return s, alpha == 0
	case colour == s: // which would turn clear
		colour[slices.Index(s[:], 0xff)]--
		return colour, false
	}
	return colour, alpha == 0xff
}

// keyAll returns the three bytes of each texel.
func (s screen) keyAll(texels []byte) []byte {
	out := make([]byte, 0, len(texels))
	for texel := range slices.Chunk(texels, texelBytes) {
		keyed, _ := s.key(texel)
		out = append(out, keyed[:]...)
	}
	return out
}

// holds reports whether every texel of a texture looks the same once it is keyed.
func (s screen) holds(t *texture.Texture) (bool, error) {
	all := true
	for sub := range t.Desc().Subresources() {
		err := stored.EachRow(t, sub, func(row []byte) error {
			for texel := range slices.Chunk(row, texelBytes) {
				_, exact := s.key(texel)
				all = all && exact
			}
			return nil
		})
		if err != nil {
			return false, err
		}
	}
	return all, nil
}

// writeImage writes a subresource as a file has it.
func (f imageFormat) writeImage(w io.Writer, t *texture.Texture, s texture.Subresource) error {
	if !f.blueScreen {
		return stored.Copy(w, t, s, 1)
	}
	return stored.EachRow(t, s, func(row []byte) error { return stored.WriteAll(w, f.screen().keyAll(row)) })
}
