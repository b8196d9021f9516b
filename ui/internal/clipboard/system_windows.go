package clipboard

import (
	"errors"
	"slices"

	"github.com/texelier/texelier/formats"
)

// Formats that programs have agreed to register under these names.
const (
	namePNG     = "PNG"
	nameMIMEPNG = "image/png"
)

// write offers the PNG, and a DIB for the programs that know no other. Windows derives the older bitmaps from that.
func write(png []byte) error {
	picture, err := decode(png)
	if err != nil {
		return err
	}
	dib, err := encodeDIB(picture)
	if err != nil {
		return err
	}
	return withClipboard(func(b board) error {
		if err := b.empty(); err != nil {
			return err
		}
		return errors.Join(b.set(formatNamed(namePNG), png), b.set(cfDIBV5, dib))
	})
}

func read() ([]byte, error) {
	var png, dib []byte
	var copied string
	err := withClipboard(func(b board) error {
		for _, name := range []string{namePNG, nameMIMEPNG} {
			if data := b.get(formatNamed(name)); isPicture(data) {
				png = data
				return nil
			}
		}
		dib = bestDIB(b)
		copied = b.firstFile()
		return nil
	})
	switch {
	case err != nil:
		return nil, err
	case png != nil:
		return png, nil
	case dib != nil:
		return fileOfDIB(dib)
	case copied != "":
		return readCopied(copied)
	}
	return nil, ErrEmpty
}

// bestDIB prefers a bitmap with alpha, and otherwise the program's own to one that Windows derives from it,
// which is listed later.
func bestDIB(b board) []byte {
	v5 := b.get(cfDIBV5)
	offered := b.formats()
	if declaresAlpha(v5) || v5 != nil && slices.Index(offered, cfDIBV5) < slices.Index(offered, cfDIB) {
		return v5
	}
	if dib := b.get(cfDIB); dib != nil {
		return dib
	}
	return v5
}

// declaresAlpha reports whether a DIB's header has a mask for alpha. When Wine derives a longer header, it fills
// the masks from any palette.
func declaresAlpha(dib []byte) bool {
	h, err := headerOfDIB(dib)
	return err == nil && h.paletteBytes() == 0 && h.Masks[formats.Alpha] != 0
}
