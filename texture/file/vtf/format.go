package vtf

import (
	"slices"

	"github.com/texelier/texelier/formats"
)

// formatCode is the engine's number for an image format.
type formatCode int32

const (
	noImage  formatCode = -1
	codeARGB formatCode = 11
	codeDXT1 formatCode = 13
)

// imageFormat is one meaning of a code.
type imageFormat struct {
	code   formatCode
	name   string // Valve's
	format formats.Format
	branch branch
	// readOnly is set where no new file gets the code, since few games load it or another code says the same.
	readOnly bool
	// blueScreen is set where a texel has three bytes, and pure blue stands for clear. The format adds a fourth.
	blueScreen bool
}

// branch is a line of the engine. Alien Swarm's numbered the later formats anew, and brought version 7.5.
type branch uint8

const (
	everyBranch branch = iota
	beforeSwarm
	sinceSwarm
)

func (b branch) writes(v Version) bool {
	return b == everyBranch || (b == sinceSwarm) == (v == Version75)
}

// imageFormats name their channels from the lowest bit up, as ours do.
var imageFormats = []imageFormat{
	{code: 0, name: "RGBA8888", format: formats.R8G8B8A8Unorm},
	{code: 1, name: "ABGR8888", format: inBytes(3, 2, 1, 0)},
	{code: 2, name: "RGB888", format: formats.R8G8B8Unorm},
	{code: 3, name: "BGR888", format: formats.B8G8R8Unorm},
	{code: 4, name: "RGB565", format: formats.R5G6B5Unorm},
	{code: 5, name: "I8", format: formats.L8},
	{code: 6, name: "IA88", format: formats.L8A8},
	{code: 7, name: "P8", format: formats.P8, readOnly: true},
	{code: 8, name: "A8", format: formats.A8Unorm},
	{code: 9, name: "RGB888_BLUESCREEN", format: formats.R8G8B8A8Unorm, readOnly: true, blueScreen: true},
	{code: 10, name: "BGR888_BLUESCREEN", format: formats.B8G8R8A8Unorm, readOnly: true, blueScreen: true},
	{code: codeARGB, name: "ARGB8888", format: inBytes(1, 2, 3, 0)},
	{code: 12, name: "BGRA8888", format: formats.B8G8R8A8Unorm},
	{code: codeDXT1, name: "DXT1", format: formats.BC1Unorm},
	{code: 14, name: "DXT3", format: formats.BC2Unorm},
	{code: 15, name: "DXT5", format: formats.BC3Unorm},
	{code: 16, name: "BGRX8888", format: formats.B8G8R8X8Unorm},
	{code: 17, name: "BGR565", format: formats.B5G6R5Unorm},
	{code: 18, name: "BGRX5551", format: formats.B5G5R5X1Unorm},
	{code: 19, name: "BGRA4444", format: formats.B4G4R4A4Unorm},
	{code: 20, name: "DXT1_ONEBITALPHA", format: formats.BC1Unorm, readOnly: true},
	{code: 21, name: "BGRA5551", format: formats.B5G5R5A1Unorm},
	{code: 22, name: "UV88", format: formats.R8G8Snorm},
	{code: 23, name: "UVWQ8888", format: formats.R8G8B8A8Snorm},
	{code: 24, name: "RGBA16161616F", format: formats.R16G16B16A16Float},
	{code: 25, name: "RGBA16161616", format: formats.R16G16B16A16Unorm},
	{code: 26, name: "UVLX8888", format: formats.U8V8L8X8},
	{code: 27, name: "R32F", format: formats.R32Float},
	{code: 28, name: "RGB323232F", format: formats.R32G32B32Float},
	{code: 29, name: "RGBA32323232F", format: formats.R32G32B32A32Float},

	{code: 37, name: "ATI2N", format: formats.BC5Unorm, branch: beforeSwarm},
	{code: 38, name: "ATI1N", format: formats.BC4Unorm, branch: beforeSwarm},

	{code: 30, name: "RG1616F", format: formats.R16G16Float, branch: sinceSwarm, readOnly: true},
	{code: 31, name: "RG3232F", format: formats.R32G32Float, branch: sinceSwarm, readOnly: true},
	{code: 32, name: "RGBX8888", format: formats.R8G8B8X8Unorm, branch: sinceSwarm, readOnly: true},
	{code: 34, name: "ATI2N", format: formats.BC5Unorm, branch: sinceSwarm},
	{code: 35, name: "ATI1N", format: formats.BC4Unorm, branch: sinceSwarm},
	{code: 36, name: "RGBA1010102", format: formats.R10G10B10A2Unorm, branch: sinceSwarm, readOnly: true},
	{code: 37, name: "BGRA1010102", format: formats.B10G10R10A2Unorm, branch: sinceSwarm, readOnly: true},
	{code: 38, name: "R16F", format: formats.R16Float, branch: sinceSwarm, readOnly: true},

	// Strata Source added these.
	{code: 69, name: "R8", format: formats.R8Unorm, branch: sinceSwarm, readOnly: true},
	{code: 70, name: "BC7", format: formats.BC7Unorm, branch: sinceSwarm, readOnly: true},
	{code: 71, name: "BC6H", format: formats.BC6HSfloat, branch: sinceSwarm, readOnly: true},
}

// inBytes returns the format of four bytes that has each channel in the byte given.
func inBytes(red, green, blue, alpha int) formats.Format {
	m := formats.Masks{Bits: 32}
	for c, place := range [...]int{red, green, blue, alpha} {
		m.Channel[c] = 0xff << (8 * place)
	}
	f, _ := formats.FromMasks(m) // whole bytes make valid masks
	return f
}

// meaningsOf returns what a code may stand for, first what it does in the branch that writes a version.
func meaningsOf(code formatCode, v Version) []imageFormat {
	var own, others []imageFormat
	for _, f := range imageFormats {
		switch {
		case f.code != code:
		case f.branch.writes(v):
			own = append(own, f)
		default:
			others = append(others, f)
		}
	}
	return append(own, others...)
}

// newFormat returns the code that a new file has for a format. The sRGB label is a flag, and no part of it.
func newFormat(f formats.Format, v Version) (imageFormat, bool) {
	at := slices.IndexFunc(imageFormats, func(row imageFormat) bool {
		return row.format == f.WithSRGB(false) && !row.readOnly && row.branch.writes(v)
	})
	if at < 0 {
		return imageFormat{}, false
	}
	return imageFormats[at], true
}

// Holds reports whether a new file can store a format as it is.
func Holds(f formats.Format) bool {
	_, ok := newFormat(f, Version75)
	return ok
}

// storedFormat returns the format that texels have in the file.
func (f imageFormat) storedFormat() formats.Format {
	switch {
	case !f.blueScreen:
		return f.format
	case f.format == formats.B8G8R8A8Unorm:
		return formats.B8G8R8Unorm
	}
	return formats.R8G8B8Unorm
}

// size returns the bytes of one flat image in the file.
func (f imageFormat) size(width, height int) int64 {
	pitch, rows := f.storedFormat().Layout(width, height)
	return int64(pitch) * int64(rows)
}
