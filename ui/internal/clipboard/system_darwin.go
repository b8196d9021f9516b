package clipboard

/*
#cgo LDFLAGS: -framework Cocoa
#include <stdlib.h>
#include "pasteboard_darwin.h"
*/
import "C"

import (
	"bytes"
	"context"
	"errors"
	"unsafe"

	"github.com/texelier/texelier/texture/file"
)

// write offers the PNG, and a TIFF for the programs that know no other.
func write(png []byte) error {
	picture, err := decode(png)
	if err != nil {
		return err
	}
	var tiff bytes.Buffer
	if _, err := file.Write(context.Background(), &tiff, file.TIFF, picture, file.Options{}); err != nil {
		return err
	}
	taken := C.pasteboardWrite(
		unsafe.Pointer(&png[0]), C.size_t(len(png)), unsafe.Pointer(&tiff.Bytes()[0]), C.size_t(tiff.Len()))
	if taken == 0 {
		return errors.New("the clipboard did not take the picture")
	}
	return nil
}

// read asks for a copied file first, since the picture that Finder offers with it is its icon.
func read() ([]byte, error) {
	if path := C.pasteboardFile(); path != nil {
		defer C.free(unsafe.Pointer(path))
		return readCopied(C.GoString(path))
	}
	for _, kind := range []string{"public.png", "public.tiff", "public.jpeg"} {
		if data := paste(kind); isPicture(data) {
			return data, nil
		}
	}
	return nil, ErrEmpty
}

// paste returns nil when the clipboard has nothing of a type.
func paste(kind string) []byte {
	name := C.CString(kind)
	defer C.free(unsafe.Pointer(name))
	var size C.size_t
	data := C.pasteboardRead(name, &size)
	if data == nil {
		return nil
	}
	defer C.free(data)
	return bytes.Clone(unsafe.Slice((*byte)(data), int(size)))
}

func version() int64 { return int64(C.pasteboardVersion()) }
