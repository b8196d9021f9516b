package picture

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"slices"

	"github.com/klauspost/compress/zlib"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// The chunks of a PNG besides its pixels: what they mean for the artist, and which of them another PNG keeps.

// pngOrigin is a PNG's chunks that stay true when its pixels are edited.
type pngOrigin struct {
	grey bool
	kept []keptChunk
}

type keptChunk struct {
	kind string
	data []byte
}

func (*pngOrigin) Container() string { return "PNG" }

// isUsualGamma reports the gAMA, in 100000ths, that stands for sRGB.
func isUsualGamma(gamma uint32) bool { return gamma >= 45000 && gamma <= 46000 }

// outlivesEdits goes by the letter case that marks a chunk as safe to copy, and knows those that name a colour space.
func outlivesEdits(kind string) bool {
	const lowerCase = 0x20
	switch kind {
	case "sRGB", "iCCP", "cHRM", "cICP", "gAMA":
		return true
	}
	return kind[0]&lowerCase != 0 && kind[3]&lowerCase != 0
}

// readChunks keeps the chunks that outlive edits. It finds a file that is cut short before time goes into its pixels.
func (o *pngOrigin) readChunks(r *io.SectionReader) error {
	in := raster.From(r, int64(len(pngSignature)))
	for {
		kind, err := o.readChunk(in, r.Size())
		if err != nil {
			return raster.Damaged("it ends after %d bytes, before its last chunk", r.Size())
		}
		if kind == "IEND" {
			return nil
		}
	}
}

func (o *pngOrigin) readChunk(in *bufio.Reader, fileSize int64) (kind string, err error) {
	var chunk pngChunk
	if err := binary.Read(in, binary.BigEndian, &chunk); err != nil {
		return "", err
	}
	const longest = 1 << 30
	kind = string(chunk.Type[:])
	length := int(min(chunk.Length, longest))
	if !outlivesEdits(kind) || int64(length) >= fileSize {
		_, err = in.Discard(length + crcSize)
		return kind, err
	}
	data := make([]byte, length+crcSize)
	if _, err := io.ReadFull(in, data); err != nil {
		return "", err
	}
	o.keep(kind, data[:length])
	return kind, nil
}

// keep leaves out an unusual gamma, with which other programs would change the values.
func (o *pngOrigin) keep(kind string, data []byte) {
	if kind != "gAMA" || len(data) == 4 && isUsualGamma(binary.BigEndian.Uint32(data)) {
		o.kept = append(o.kept, keptChunk{kind, data})
	}
}

// chunksFor returns what a PNG in a format can keep of the one that a texture came from.
func chunksFor(from texture.Origin, f formats.Format) (chunks []keptChunk) {
	o, ok := from.(*pngOrigin)
	if !ok {
		return nil
	}
	for _, chunk := range o.kept {
		if chunk.kind != "iCCP" || o.grey == f.Luminance() { // a profile is for grey or for colour
			chunks = append(chunks, chunk)
		}
	}
	return chunks
}

// NotesAfterPNG returns a texture's notes without those on what WritePNG keeps in a format.
func NotesAfterPNG(m texture.Meta, f formats.Format) []texture.Note {
	isProfile := func(chunk keptChunk) bool { return chunk.kind == "iCCP" }
	if !slices.ContainsFunc(chunksFor(m.Origin, f), isProfile) {
		return m.Notes
	}
	return slices.DeleteFunc(slices.Clone(m.Notes), func(n texture.Note) bool {
		// A Change tells of the profile of another picture, which was taken in.
		return n.Topic == texture.TopicColourProfile && n.Kind != texture.Change
	})
}

// scanPNG notes the chunks before the pixels, and reports whether one colour stands for clear.
func scanPNG(r *io.SectionReader, meta *texture.Meta) (keyed bool, err error) {
	const mostChunks = 4096
	at := int64(len(pngSignature))
	for range mostChunks {
		var chunk pngChunk
		if err := stored.ReadStruct(r, at, binary.BigEndian, &chunk); err != nil {
			return false, err
		}
		kind := string(chunk.Type[:])
		if kind == "IDAT" {
			break
		}
		keyed = keyed || kind == "tRNS"
		if err := noteChunk(kind, io.NewSectionReader(r, at+chunkStartSize, int64(chunk.Length)), meta); err != nil {
			return false, err
		}
		at += chunkStartSize + int64(chunk.Length) + crcSize
	}
	return keyed, nil
}

func noteChunk(kind string, data *io.SectionReader, meta *texture.Meta) error {
	const unapplied = " The values are taken as stored."
	var number uint32
	if kind == "gAMA" || kind == "acTL" {
		if err := stored.ReadStruct(data, 0, binary.BigEndian, &number); err != nil {
			return err
		}
	}
	switch kind {
	case "sRGB":
		meta.Notef("png-srgb", "The file has an sRGB chunk."+unapplied)
	case "iCCP":
		meta.AddNote(raster.ProfileNote("png-profile", inflateProfile(data), texture.Remark))
	case "gAMA":
		noteKind := texture.Unread
		if isUsualGamma(number) {
			noteKind = texture.Remark
		}
		meta.NoteAs(noteKind, "png-gamma", "The file has a gAMA chunk of %g."+unapplied, float64(number)/100000)
	case "acTL":
		meta.NoteAs(texture.Unread, "png-frames",
			"The file is an animation of %d frames. Only its still picture is read.", number)
	}
	return nil
}

// inflateProfile returns as much of the start of an iCCP chunk's profile as can be read.
func inflateProfile(chunk *io.SectionReader) []byte {
	in := raster.From(chunk, 0)
	if _, err := in.ReadSlice(0); err != nil { // the name
		return nil
	}
	if _, err := in.Discard(1); err != nil { // the method
		return nil
	}
	inflater, err := zlib.NewReader(in)
	if err != nil {
		return nil
	}
	var profile bytes.Buffer
	_, _ = io.CopyN(&profile, inflater, raster.ProfileStart) // most are shorter
	return profile.Bytes()
}
