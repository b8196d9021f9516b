package formats

// Compression is a family of block formats, which a GPU has or lacks as a whole.
type Compression uint8

// The families.
const (
	Uncompressed Compression = iota
	S3TC                     // BC1 to BC3
	RGTC                     // BC4 and BC5
	BPTC                     // BC6H and BC7
	Ericsson1                // ETC1
	Ericsson2                // ETC2 and EAC
	ASTC
	ASTCHDR
	PVRTC1
	PVRTC2
	ATC
	Universal // ETC1S and UASTC, which a loader transcodes to what the GPU has
)

// Compression returns the family of a format's blocks.
func (f Format) Compression() Compression {
	switch plain := f.DefaultView().WithSRGB(false); {
	case f.Class() != Compressed:
		return Uncompressed
	case plain >= ASTC4x4Unorm && plain <= ASTC12x12Unorm:
		return ASTC
	case plain.WithHDR(false) != plain:
		return ASTCHDR
	default:
		return compressions[plain]
	}
}

var compressions = map[Format]Compression{
	BC1Unorm: S3TC, BC1RGBUnorm: S3TC, BC2Unorm: S3TC, BC3Unorm: S3TC, BC2Premultiplied: S3TC, BC3Premultiplied: S3TC,
	BC4Unorm: RGTC, BC4Snorm: RGTC, BC5Unorm: RGTC, BC5Snorm: RGTC,
	BC6HUfloat: BPTC, BC6HSfloat: BPTC, BC7Unorm: BPTC,

	ETC1:         Ericsson1,
	ETC2RGBUnorm: Ericsson2, ETC2RGBA1Unorm: Ericsson2, ETC2RGBAUnorm: Ericsson2,
	EACR11Unorm: Ericsson2, EACR11Snorm: Ericsson2, EACRG11Unorm: Ericsson2, EACRG11Snorm: Ericsson2,

	PVRTC1Bits2Unorm: PVRTC1, PVRTC1Bits4Unorm: PVRTC1, PVRTC2Bits2Unorm: PVRTC2, PVRTC2Bits4Unorm: PVRTC2,
	ATCRGB: ATC, ATCExplicitAlpha: ATC, ATCInterpolatedAlpha: ATC,
	ETC1SUnorm: Universal, ETC1SAlphaUnorm: Universal, UASTCUnorm: Universal,
}

// ForDesktops reports whether the family is one of BC1 to BC7.
func (c Compression) ForDesktops() bool { return c == S3TC || c == RGTC || c == BPTC }

// ForPhones reports whether the family is one of phones or the web, which no Direct3D has.
func (c Compression) ForPhones() bool { return c != Uncompressed && !c.ForDesktops() }
