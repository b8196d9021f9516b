package file

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	"github.com/texelier/texelier/texture"
)

// foreignType is a type of file that is not read, but that an artist may well try. As an error it says what to do, and
// is both ErrUnknown and texture.ErrUnsupported.
type foreignType struct {
	name       string
	at         int // where its signature is
	signatures []string
	advice     string
}

const (
	saveAsPNG   = "save it as PNG or TIFF"
	saveAsEXR   = "save it as EXR or TIFF"
	exportAsPNG = "export it as PNG, TIFF or PSD"
	developRaw  = "develop it, and save it as TIFF or JPEG"
)

// foreignTypes is tried in order, so the short signatures come last.
var foreignTypes = []foreignType{
	{"HEIC", 4, []string{"ftyphei", "ftyphev", "ftypmif1", "ftypmsf1"}, "save it as PNG, JPEG or AVIF"},
	{"Canon raw", 4, []string{"ftypcrx "}, developRaw},
	{"a video", 4, []string{"ftyp"}, "save a frame as PNG"},
	{"JPEG XL", 0, []string{"\xff\x0a", "\x00\x00\x00\x0cJXL "}, saveAsPNG},
	{"JPEG 2000", 0, []string{"\xff\x4f\xff\x51", "\x00\x00\x00\x0cjP  "}, saveAsPNG},
	{"JPEG XR", 0, []string{"II\xbc"}, saveAsPNG},
	{"camera raw", 0, []string{"FUJIFILMCCD-RAW", "IIRO", "IIRS", "MMOR", "IIU\x00", "FOVb", "\x00MRM"}, developRaw},
	{"GIMP's XCF", 0, []string{"gimp xcf"}, exportAsPNG},
	{"Krita's KRA", 38, []string{"application/x-kr"}, exportAsPNG},
	{"OpenRaster", 38, []string{"image/openraster"}, exportAsPNG},
	{"Paint.NET's PDN", 0, []string{"PDN3"}, exportAsPNG},
	{"an Affinity document", 0, []string{"\x00\xffKA"}, exportAsPNG},
	{"a Clip Studio document", 0, []string{"CSFCHUNK"}, exportAsPNG},
	{"a Paint Shop Pro document", 0, []string{"Paint Shop Pro Image"}, exportAsPNG},
	{"a Blender file", 0, []string{"BLENDER"}, "save its image as PNG or EXR"},
	{"PDF", 0, []string{"%PDF-"}, exportAsPNG},
	{"PostScript", 0, []string{"%!PS", "\xc5\xd0\xd3\xc6"}, exportAsPNG},
	{"a ZIP archive", 0, []string{"PK\x03\x04"}, "unpack it first"},
	{"DPX", 0, []string{"SDPX", "XPDS"}, saveAsEXR},
	{"Cineon", 0, []string{"\x80\x2a\x5f\xd7", "\xd7\x5f\x2a\x80"}, saveAsEXR},
	{"FITS", 0, []string{"SIMPLE  ="}, saveAsEXR},
	{"Maya's or Amiga's IFF", 0, []string{"FOR4", "FORM"}, saveAsPNG},
	{"Softimage PIC", 0, []string{"\x53\x80\xf6\x34"}, saveAsPNG},
	{"Sun raster", 0, []string{"\x59\xa6\x6a\x95"}, saveAsPNG},
	{"ImageMagick's MIFF", 0, []string{"id=ImageMagick"}, saveAsPNG},
	{"MNG or JNG", 1, []string{"MNG\r\n", "JNG\r\n"}, saveAsPNG},
	{"XPM or XBM", 0, []string{"/* XPM */", "#define "}, saveAsPNG},
	{"DICOM", 128, []string{"DICM"}, saveAsPNG},
	{"an Apple icon", 0, []string{"icns"}, saveAsPNG},
	{"a Windows icon or cursor", 0, []string{"\x00\x00\x01\x00", "\x00\x00\x02\x00"}, saveAsPNG},
	{"PCX", 0, []string{"\x0a\x05\x01", "\x0a\x05\x00", "\x0a\x02\x01", "\x0a\x03\x01", "\x0a\x00\x01"}, saveAsPNG},
	{"a BMP without its file header", 0, []string{"\x28\x00\x00\x00"}, "save it as BMP or PNG"},
	{"a TGA of 1 bit", 0, []string{"\x00\x00\x03\x00\x00", "\x00\x00\x0b\x00\x00"}, saveAsPNG},
	{"SGI", 0, []string{"\x01\xda"}, saveAsPNG},
	{"Aseprite", 4, []string{"\xe0\xa5"}, exportAsPNG},
}

// svg has no signature at a fixed place.
var svg = foreignType{name: "SVG", advice: exportAsPNG}

func (t foreignType) Error() string {
	return fmt.Sprintf("%v: it is %s; %s", texture.ErrUnsupported, t.name, t.advice)
}

func (foreignType) Unwrap() []error { return []error{ErrUnknown, texture.ErrUnsupported} }

// nameForeign recognises a file that no reader has claimed.
func nameForeign(r io.ReaderAt) (foreignType, bool) {
	head := make([]byte, 512)
	n, _ := r.ReadAt(head, 0) // most files that end sooner have their signature all the same
	head = head[:n]
	for _, t := range foreignTypes {
		isThere := func(signature string) bool { return bytes.HasPrefix(head[min(t.at, n):], []byte(signature)) }
		if slices.ContainsFunc(t.signatures, isThere) {
			return t, true
		}
	}
	return svg, bytes.Contains(head, []byte("<svg"))
}
