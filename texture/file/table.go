package file

import (
	"context"
	"io"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/ktx"
)

// Container is a type of file that can be written.
type Container uint8

// The containers. Their values are part of the API, so a new one goes last.
const (
	DDS Container = iota + 1
	KTX
	KTX2
	PNG
	TGA
	TIFF
	JPEG
	HDR
	EXR
	VTF
	BLP
	PVR
	PVRCCZ // a PVR in each of Cocos2d's wrappers, since the ending decides which is written
	PVRGZ
	ASTC
	PKM
)

// fileType is a row of the table: all that this package knows about one type of file.
type fileType struct {
	name    string
	endings []string // in lower case, the usual one first

	// match recognises the signature in a file's first headSize bytes.
	match func(head []byte) bool
	read  func(*io.SectionReader) (*texture.Texture, error)
	// stat reads only the header of a picture. It is nil for a texture container, whose read does no more than that.
	stat func(*io.SectionReader) (texture.Info, error)
	// watch is read for a picture whose rows are finished one after another. Optional.
	watch func(context.Context, *io.SectionReader, raster.Watcher) (*texture.Texture, error)
	// onDemand is read that may leave a picture in its file; see raster.Type.OnDemand. Optional.
	onDemand func(*io.SectionReader) (*texture.Texture, error)

	// A type that can be written has a container and one of the two writers. One that is only read has none of them.
	container Container
	textures  *textureWriter
	pictures  *pictureWriter
}

// textureWriter says what a texture container can hold, and writes it. The functions marked optional may be nil.
type textureWriter struct {
	takesHeader      bool // Options.Header applies
	takesCompression bool // Options.Compression applies
	holdsLook        bool // it stores an orientation and a swizzle
	holdsPairs       bool // it stores Meta.Pairs

	// holds reports whether it can store a format as it is.
	holds func(formats.Format) bool
	// holdsFor is holds for one texture, where the shape or the options narrow the choice. Optional.
	holdsFor func(*texture.Texture, Options, formats.Format) bool
	// holdsLookOf is holdsLook for one texture, where there are exceptions. Optional.
	holdsLookOf func(*texture.Texture, Options) bool
	// adapt makes the changes that lose something, as fitting never does, and notes them on the result. Optional.
	adapt func(context.Context, *texture.Texture, Options) (*texture.Texture, error)
	// check refuses the kinds, layers and levels that it cannot hold, and notes what the file will lack. Optional.
	check func(*texture.Texture, Options) ([]texture.Note, error)

	// isOrigin reports whether a texture was read from this container.
	isOrigin func(*texture.Texture) bool
	// ownMarks names what a texture's file holds that no other container has room for. Optional.
	ownMarks func(*texture.Texture) []string
	// unchanged reports whether write would keep the header that the texture was read with, so that no fitting is due.
	unchanged func(*texture.Texture, Options) bool

	// variant names the kind of file that the options ask for, for messages, or returns "". Optional.
	variant func(Options) string
	write   func(io.Writer, *texture.Texture, Options) error
	// writeUntil takes the place of write where that has long work to do besides writing. Optional.
	writeUntil func(context.Context, io.Writer, *texture.Texture, Options) error
}

// pictureWriter says what a picture's file can hold, and writes it. It never holds more than one surface.
type pictureWriter struct {
	// formats lists what write takes, smallest first.
	formats func() []formats.Format
	// write may keep the habits and metadata of the file that the picture came from.
	write func(w io.Writer, im formats.Image, from texture.Origin) error
	// writeBands takes the place of write where that reads the picture a band at a time. Optional.
	writeBands func(w io.Writer, picture *texture.Texture, from texture.Origin, progress texture.Progress) error
	// notesAfter returns a texture's notes without those on what write keeps. Optional.
	notesAfter func(texture.Meta, formats.Format) []texture.Note
	// losses notes the values that fit the format, but not the file. Optional.
	losses func(formats.Image) ([]texture.Note, error)
}

// fileTypes is the table. Signatures are tried in its order, so a type without one comes last.
var fileTypes = slices.Concat(standardTypes, gameTypes, phoneTypes, pictureTypes)

// standardTypes are the containers of Direct3D and of Khronos.
var standardTypes = []fileType{
	{
		name: "DDS", endings: []string{".dds"},
		match: dds.Match, read: dds.Read,
		container: DDS, textures: ddsWriter(),
	},
	{
		name: "KTX", endings: []string{".ktx"},
		match: ktx.Match, read: ktx.Read, // of either version
		container: KTX, textures: ktxWriter(ktx.Version1),
	},
	{
		name: "KTX2", endings: []string{".ktx2"},
		match: ktx.Match, read: ktx.Read,
		container: KTX2, textures: ktxWriter(ktx.Version2),
	},
}

// defaultContainers are tried in order for a texture that came from no container that can be written.
var defaultContainers = []Container{DDS, KTX2}

func ddsWriter() *textureWriter {
	own := func(o Options) dds.Options { return dds.Options{Header: o.Header, Progress: o.Progress} }
	return &textureWriter{
		takesHeader: true,
		holds:       dds.HeaderAuto.Holds,
		holdsFor:    func(t *texture.Texture, o Options, f formats.Format) bool { return o.Header.HoldsFor(t, f) },
		holdsLookOf: func(t *texture.Texture, o Options) bool {
			return !t.Meta.Swizzle.Identity() && o.Header.HoldsLook(t) // a few FourCCs stand for a swizzle
		},
		check:     func(t *texture.Texture, o Options) ([]texture.Note, error) { return dds.Check(t, own(o)) },
		isOrigin:  func(t *texture.Texture) bool { return dds.HeaderOf(t) != dds.HeaderAuto },
		ownMarks:  dds.Marks,
		unchanged: func(t *texture.Texture, o Options) bool { return dds.Unchanged(t, own(o)) },
		variant: func(o Options) string {
			if o.Header == dds.HeaderAuto {
				return ""
			}
			return "DDS with the " + o.Header.String() + " header"
		},
		write: func(w io.Writer, t *texture.Texture, o Options) error { return dds.Write(w, t, own(o)) },
	}
}

func ktxWriter(v ktx.Version) *textureWriter {
	own := func(o Options) ktx.Options {
		return ktx.Options{Version: v, Compression: o.Compression, Progress: o.Progress}
	}
	return &textureWriter{
		takesCompression: v == ktx.Version2,
		holdsLook:        true,
		holdsPairs:       true,
		holds:            v.Holds,
		holdsLookOf:      func(t *texture.Texture, _ Options) bool { return v.HoldsLook(t) },
		isOrigin:         func(t *texture.Texture) bool { return ktx.VersionOf(t) == v },
		unchanged:        func(t *texture.Texture, o Options) bool { return ktx.Unchanged(t, own(o)) },
		holdsFor:         func(t *texture.Texture, o Options, f formats.Format) bool { return own(o).Holds(t, f) },
		adapt: func(ctx context.Context, t *texture.Texture, o Options) (*texture.Texture, error) {
			return fitCodebook(ctx, t, own(o))
		},
		writeUntil: func(ctx context.Context, w io.Writer, t *texture.Texture, o Options) error {
			return ktx.WriteContext(ctx, w, t, own(o))
		},
		check: func(t *texture.Texture, o Options) ([]texture.Note, error) {
			return noteOwnCompression(t, own(o)), ktx.Check(t, own(o))
		},
	}
}
