package picture

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"hash/crc32"
	"io"
	"slices"

	"github.com/klauspost/compress/zlib"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/icc"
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

// InSRGB returns the origin of the same picture once its colours have been converted.
func (o *pngOrigin) InSRGB() texture.Origin {
	kept := slices.DeleteFunc(slices.Clone(o.kept), func(chunk keptChunk) bool { return namesColourSpace(chunk.kind) })
	return &pngOrigin{grey: o.grey, kept: kept}
}

func namesColourSpace(kind string) bool {
	return slices.Contains([]string{"sRGB", "iCCP", "cHRM", "cICP", "gAMA"}, kind)
}

// isUsualGamma reports the gAMA, in 100000ths, that stands for sRGB.
func isUsualGamma(gamma uint32) bool { return gamma >= 45000 && gamma <= 46000 }

// outlivesEdits goes by the letter case that marks a chunk as safe to copy, and knows those that name a colour space.
func outlivesEdits(kind string) bool {
	const lowerCase = 0x20
	return namesColourSpace(kind) || kind[0]&lowerCase != 0 && kind[3]&lowerCase != 0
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

// keep leaves out an unusual gamma, with which other programs would change the values, and an orientation, which
// has been applied.
func (o *pngOrigin) keep(kind string, data []byte) {
	if kind == "eXIf" {
		data = raster.UprightEXIF(data)
	}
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
	isProfile := func(chunk keptChunk) bool { return chunk.kind == "iCCP" || chunk.kind == "cICP" }
	if !slices.ContainsFunc(chunksFor(m.Origin, f), isProfile) {
		return m.Notes
	}
	return slices.DeleteFunc(slices.Clone(m.Notes), func(n texture.Note) bool {
		// A Change tells of the profile of another picture, which was taken in.
		return n.Topic == texture.TopicColourProfile && n.Kind != texture.Change
	})
}

// pngFacts is what the chunks say of how to take the pixels.
type pngFacts struct {
	keyed                     bool // one colour stands for clear
	profile, codePoints, exif []byte
}

// scanPNG notes the chunks before the pixels.
func scanPNG(r *io.SectionReader, meta *texture.Meta) (found pngFacts, err error) {
	const mostChunks = 4096
	wanted := map[string]*[]byte{"iCCP": &found.profile, "cICP": &found.codePoints, "eXIf": &found.exif}
	at := int64(len(pngSignature))
	for range mostChunks {
		var chunk pngChunk
		if err := stored.ReadStruct(r, at, binary.BigEndian, &chunk); err != nil {
			return found, err
		}
		kind := string(chunk.Type[:])
		if kind == "IDAT" {
			break
		}
		found.keyed = found.keyed || kind == "tRNS"
		data := io.NewSectionReader(r, at+chunkStartSize, int64(chunk.Length))
		if to := wanted[kind]; to != nil && *to == nil {
			*to, err = raster.Section(data, nil, 0, min(data.Size(), icc.MaxSize))
		}
		if err := cmp.Or(err, noteChunk(kind, data, meta)); err != nil {
			return found, err
		}
		at += chunkStartSize + int64(chunk.Length) + crcSize
	}
	if found.exif == nil {
		found.exif = lateEXIF(r)
	}
	return found, nil
}

// lateEXIF finds a chunk after the pixels, where ImageMagick puts it, by its checksum. That spares stepping over the
// thousands of chunks that the pixels may be cut into.
func lateEXIF(r *io.SectionReader) []byte {
	const kind, searched, lengthSize = "eXIf", 80 << 10, 4 // an EXIF block has at most 64 KiB
	length := min(r.Size(), searched)
	tail, _ := raster.Section(r, nil, r.Size()-length, length) // the decoder reports what cannot be read
	at := bytes.LastIndex(tail, []byte(kind))
	if at < lengthSize {
		return nil
	}
	end := int64(at+len(kind)) + int64(binary.BigEndian.Uint32(tail[at-lengthSize:]))
	if end+crcSize > int64(len(tail)) || crc32.ChecksumIEEE(tail[at:end]) != binary.BigEndian.Uint32(tail[end:]) {
		return nil
	}
	return tail[at+len(kind) : end]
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

// inflateProfile returns as much of an iCCP chunk's profile as can be read. A name and a method come before it.
func inflateProfile(chunk []byte) []byte {
	_, packed, _ := bytes.Cut(chunk, []byte{0, 0})
	inflater, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil
	}
	var profile bytes.Buffer
	_, _ = io.CopyN(&profile, inflater, icc.MaxSize) // most are shorter
	return profile.Bytes()
}
