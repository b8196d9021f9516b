package exr

import (
	"bytes"
	"encoding/binary"
	"image"
	"io"

	"github.com/klauspost/compress/zlib"

	"github.com/texelier/texelier/texture/file/internal/raster"
)

type method uint8

const (
	methodNone method = 0
	methodZIP  method = 3
)

// dwaRatio is that of a square of floats that has only its first coefficient, deflated.
const dwaRatio = 128 * raster.DeflateRatio

// methods is by the number in the header. Only "no" compression can be read without an inflate.
var methods = [...]struct {
	name    string
	rows    int   // in a block of scanlines
	ratio   int64 // how far it can shrink a block
	inflate func(dst block, packed []byte) error
}{
	{name: "no", rows: 1, ratio: 1},
	{name: "RLE", rows: 1, ratio: 64, inflate: inflateRuns},
	{name: "ZIPS", rows: 1, ratio: raster.DeflateRatio, inflate: inflateZIP},
	{name: "ZIP", rows: 16, ratio: raster.DeflateRatio, inflate: inflateZIP},
	{name: "PIZ", rows: 32, ratio: 512, inflate: inflatePIZ},
	{name: "PXR24", rows: 16, ratio: 2 * raster.DeflateRatio, inflate: inflatePXR24},
	{name: "B44", rows: 32, ratio: 16, inflate: inflateB44},
	{name: "B44A", rows: 32, ratio: 16, inflate: inflateB44},
	{name: "DWAA", rows: 32, ratio: dwaRatio, inflate: inflateDWA},
	{name: "DWAB", rows: 256, ratio: dwaRatio, inflate: inflateDWA},
}

// block is the uncompressed bytes of a rectangle.
type block struct {
	channels []channel
	bounds   image.Rectangle
	data     []byte
}

// run is one channel's samples on one row.
type run struct {
	y, channel int
	data       []byte
}

// runs goes through the block in the order in which it is stored.
func (b block) runs(yield func(run) bool) {
	for y := b.bounds.Min.Y; y < b.bounds.Max.Y; y++ {
		for i, c := range b.channels {
			across, down := c.size(image.Rect(b.bounds.Min.X, y, b.bounds.Max.X, y+1))
			size := across * down * c.Type.size()
			if size > 0 && !yield(run{y, i, b.data[:size]}) {
				return
			}
			b.data = b.data[size:]
		}
	}
}

// fromPlanes fills the block from all the samples of each channel.
func (b block) fromPlanes(planes [][]byte) {
	for r := range b.runs {
		planes[r.channel] = planes[r.channel][copy(r.data, planes[r.channel]):]
	}
}

// fill copies the start of src over all of dst, and returns the rest.
func fill(dst, src []byte) (rest []byte, err error) {
	if len(src) < len(dst) {
		return nil, io.ErrUnexpectedEOF
	}
	return src[copy(dst, src):], nil
}

func unzip(packed []byte, size int) ([]byte, error) {
	z, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	data := make([]byte, size)
	_, err = io.ReadFull(z, data)
	return data, err
}

func inflateZIP(dst block, packed []byte) error {
	data, err := unzip(packed, len(dst.data))
	if err == nil {
		interleave(dst.data, data)
	}
	return err
}

func inflateRuns(dst block, packed []byte) error {
	data, err := expandRuns(packed, len(dst.data))
	if err == nil {
		interleave(dst.data, data)
	}
	return err
}

// expandRuns reads a signed count, then that many bytes if it is negative, and else one byte to repeat.
func expandRuns(packed []byte, size int) ([]byte, error) {
	data := make([]byte, 0, size)
	for len(packed) > 1 && len(data) < size {
		if count := int(int8(packed[0])); count < 0 {
			end := min(1-count, len(packed))
			data = append(data, packed[1:end]...)
			packed = packed[end:]
		} else {
			data = append(data, bytes.Repeat(packed[1:2], count+1)...)
			packed = packed[2:]
		}
	}
	if len(data) != size {
		return nil, raster.Damaged("a block's runs give %d bytes, not %d", len(data), size)
	}
	return data, nil
}

// noDifference is how ZIP and RLE store a byte that equals the one before.
const noDifference = 128

// interleave sums the differences that list all even bytes and then all odd ones.
func interleave(dst, differences []byte) {
	value := byte(noDifference)
	at := 0
	for _, step := range differences {
		if at >= len(dst) {
			at = 1
		}
		value += step - noDifference
		dst[at] = value
		at += 2
	}
}

// inflatePXR24 sums differences that are listed a byte at a time, highest first. Floats have lost their lowest.
func inflatePXR24(dst block, packed []byte) error {
	kept := [...]int{typeUint: 4, typeHalf: 2, typeFloat: 3}
	total := 0
	for r := range dst.runs {
		kind := dst.channels[r.channel].Type
		total += len(r.data) / kind.size() * kept[kind]
	}
	data, err := unzip(packed, total)
	if err != nil {
		return err
	}
	for r := range dst.runs {
		kind := dst.channels[r.channel].Type
		size := kind.size()
		var value uint32
		count := len(r.data) / size
		for i := range count {
			for b := range kept[kind] {
				value += uint32(data[b*count+i]) << (8 * (size - 1 - b))
			}
			var sample [4]byte
			binary.LittleEndian.PutUint32(sample[:], value)
			copy(r.data[i*size:], sample[:size])
		}
		data = data[count*kept[kind]:]
	}
	return nil
}
