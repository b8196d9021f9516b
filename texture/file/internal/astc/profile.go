package astc

import (
	"io"
	"slices"

	"github.com/texelier/texelier/formats"
	blocks "github.com/texelier/texelier/formats/astc"
	"github.com/texelier/texelier/texture"
)

// Most containers have one name for both of ASTC's profiles, and tools mislabel HDR in those that have two. An HDR
// encoder uses HDR modes throughout, so a sample of the blocks tells, at a cost that does not grow with the file.
const (
	blockBytes = 16
	runs       = 64
	runBytes   = 256 * blockBytes

	// SampleBytes is the most that SettleProfile reads.
	SampleBytes = runs * runBytes
)

// IsAmbiguous reports whether a format's blocks may be HDR, whatever a header calls them.
func IsAmbiguous(f formats.Format) bool { return f.WithHDR(true) != f }

// SettleProfile gives a texture of linear ASTC the HDR format, and a note, if its blocks are HDR. payload is nothing
// but blocks. What cannot be read counts for nothing, and is reported when the texels are asked for.
func SettleProfile(d *texture.Desc, meta *texture.Meta, payload *io.SectionReader) {
	if !IsAmbiguous(d.Format) {
		return
	}
	shape := d.Format.Block()
	counts := map[blocks.Profile]int{}
	run := make([]byte, runBytes)
	step := max(payload.Size()/runs/blockBytes*blockBytes, runBytes)
	for at := int64(0); at < min(payload.Size(), runs*step); at += step {
		n, _ := payload.ReadAt(run, at)
		for block := range slices.Chunk(run[:n/blockBytes*blockBytes], blockBytes) {
			if unused := [blockBytes]byte(block) == [blockBytes]byte{}; !unused {
				counts[blocks.ProfileOf(block, shape.Width, shape.Height)]++
			}
		}
	}
	// Damage makes blocks that look like HDR too, but never many more than illegal ones.
	const margin = 4
	if counts[blocks.HDR] > margin*counts[blocks.Illegal] {
		d.Format = d.Format.WithHDR(true)
		meta.Notef("astc-hdr", "The blocks use ASTC's HDR profile, which a GPU without it shows as magenta.")
	}
}
