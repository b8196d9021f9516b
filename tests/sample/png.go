package sample

import (
	"encoding/binary"
	"hash/crc32"
	"slices"
)

// Chunk returns a chunk of a PNG as the file has it.
func Chunk(kind string, data []byte) []byte {
	body := append([]byte(kind), data...)
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(data))), body...)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(body))
}

// WithChunk returns a PNG that has one more chunk after its header.
func WithChunk(png []byte, kind string, data []byte) []byte {
	const headerEnd = 33 // the signature and the IHDR chunk
	return slices.Concat(png[:headerEnd], Chunk(kind, data), png[headerEnd:])
}
