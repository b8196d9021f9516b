package ktx

import (
	"context"
	"encoding/binary"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/formats/basis"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// ETC1S is always stored with BasisLZ, whose codebooks are found again from the blocks at each save.

// FromBasisLZ reports whether a texture was read from a file with BasisLZ.
func FromBasisLZ(t *texture.Texture) bool {
	from, ok := t.Meta.Origin.(*origin)
	return ok && from.scheme == schemeBasisLZ
}

// Holds is Version.Holds for one texture. To name another compression for a file with BasisLZ is to ask for its
// blocks as ETC2, which they are if they have no alpha.
func (o Options) Holds(t *texture.Texture, f formats.Format) bool {
	unpacks := f.WithSRGB(false) == formats.ETC1SUnorm && o.Compression != KeepCompression && FromBasisLZ(t)
	return o.Version.Holds(f) && !unpacks
}

// CheckCodebook reports, as basis.ErrNoCodebook, an ETC1S texture whose blocks Write could not pack.
func CheckCodebook(ctx context.Context, t *texture.Texture) error {
	_, err := newPacker(ctx, t, nil)
	return err
}

// newPacker takes in all the images of a texture.
func newPacker(ctx context.Context, t *texture.Texture, progress texture.Progress) (*basis.Packer, error) {
	d := t.Desc()
	packer := &basis.Packer{Alpha: d.Format.Has(formats.Alpha)}
	for _, p := range t.Meta.Pairs {
		packer.Video = packer.Video || p.Key == keyAnimation && !isStale(p.Key, t)
	}
	if err := texture.CheckMemory(d.Bytes()); err != nil {
		return nil, err
	}
	var done int64
	for level := range d.Levels {
		for s := range d.Surfaces() {
			if s.Level != level || t.Meta.Missing[s.Face] {
				continue
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			blocks := make([]byte, d.Layout(level).SlicePitch)
			if err := t.ReadAt(s.Subresource, blocks, int64(s.Slice)*int64(len(blocks))); err != nil {
				return nil, err
			}
			if err := packer.Add(level, blocks, d.Layout(level).Pitch/d.Format.Block().Bytes); err != nil {
				return nil, err
			}
			done += int64(len(blocks))
			progress.Report(float64(done) / float64(d.Bytes()))
		}
	}
	return packer, nil
}

// packLevels is placeLevels for BasisLZ. It also returns the global data, and says in the header where that goes.
func packLevels(
	ctx context.Context, t *texture.Texture, h *header2, progress texture.Progress,
) (index []levelEntry, global []byte, packed [][]byte, err error) {
	packer, err := newPacker(ctx, t, progress.Part(0, 0.4))
	if err != nil {
		return nil, nil, nil, err
	}
	global, packed, err = packer.Pack(ctx)
	if err != nil {
		return nil, nil, nil, err
	}
	h.GlobalAt = uint64(stored.Pad(int64(h.PairsAt+h.PairBytes), int64(binary.Size(h.GlobalAt))))
	h.GlobalBytes = uint64(len(global))
	at := h.GlobalAt + h.GlobalBytes
	index = make([]levelEntry, len(packed))
	for level := len(packed) - 1; level >= 0; level-- {
		index[level] = levelEntry{Offset: at, Length: uint64(len(packed[level]))} // and no inflated length
		at += index[level].Length
	}
	progress.Report(1)
	return index, global, packed, nil
}
