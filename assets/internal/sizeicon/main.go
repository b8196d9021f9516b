// Sizeicon writes the application icon in the sizes that desktops ask for: SIZE.png for each, and texelier.ico
// with them all.
//
// Usage:
//
//	sizeicon FOLDER
package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/png"
	"log"
	"os"
	"path/filepath"

	"golang.org/x/image/draw"

	"github.com/texelier/texelier/assets"
)

var sizes = []int{16, 24, 32, 48, 64, 128, 256}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: sizeicon FOLDER")
	}
	if err := writeIcons(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func writeIcons(folder string) error {
	icon, err := png.Decode(bytes.NewReader(assets.Icon()))
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	box := draw.Kernel{Support: 0.5, At: func(float64) float64 { return 1 }} // keeps the icon's squares sharp
	var pictures [][]byte
	for _, size := range sizes {
		small := image.NewNRGBA(image.Rect(0, 0, size, size))
		box.Scale(small, small.Rect, icon, icon.Bounds(), draw.Src, nil)
		var file bytes.Buffer
		if err := png.Encode(&file, small); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprint(size, ".png")), file.Bytes(), 0o644); err != nil {
			return err
		}
		pictures = append(pictures, file.Bytes())
	}
	return os.WriteFile(filepath.Join(folder, "texelier.ico"), windowsIcon(pictures), 0o644)
}

// windowsIcon puts a directory before a PNG file for each of sizes.
func windowsIcon(pictures [][]byte) []byte {
	const headerBytes, entryBytes = 6, 16
	file := []byte{0, 0, 1, 0, byte(len(pictures)), 0} // reserved, an icon, the count
	offset := headerBytes + entryBytes*len(pictures)
	for i, picture := range pictures {
		side := byte(sizes[i])                             // 256 is written as 0
		file = append(file, side, side, 0, 0, 1, 0, 32, 0) // no palette, one plane, 32 bits
		file = binary.LittleEndian.AppendUint32(file, uint32(len(picture)))
		file = binary.LittleEndian.AppendUint32(file, uint32(offset))
		offset += len(picture)
	}
	return append(file, bytes.Join(pictures, nil)...)
}
