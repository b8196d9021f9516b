package document

import (
	"bytes"
	"context"
	"sync/atomic"

	"github.com/klauspost/compress/flate"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

// shipped returns a texture as a player gets it, and the size of that download.
func shipped(ctx context.Context, t *texture.Texture) (_ *texture.Texture, size int64, err error) {
	if f := t.Desc().Format.WithSRGB(false); f != formats.ETC1SUnorm && f != formats.ETC1SAlphaUnorm {
		size, err = zippedSize(ctx, t)
		return t, size, err
	}
	// ETC1S gets its codebook and its own compression only when it is written.
	var written bytes.Buffer
	if _, err := file.Write(ctx, &written, file.KTX2, t, file.Options{}); err != nil {
		return nil, 0, err
	}
	size = int64(written.Len())
	t, err = file.Read(bytes.NewReader(written.Bytes()), size)
	return t, size, err
}

// zippedSize returns about how many bytes the texels take in a zip. Bands are packed apart, on all cores.
func zippedSize(ctx context.Context, t *texture.Texture) (int64, error) {
	const bandTexels = 1 << 20
	d := t.Desc()
	var bands []texture.Area
	for s := range d.Surfaces() {
		if d.Format.Indivisible() {
			bands = append(bands, d.Whole(s))
		} else {
			bands = append(bands, d.Whole(s).Bands(bandTexels, d.Format.Block().Height)...)
		}
	}
	var size byteCount
	err := parallel.ForEach(ctx, len(bands), func() func(int) error {
		zip, _ := flate.NewWriter(&size, flate.BestCompression) // only a bad level fails
		return func(i int) error {
			im, _, err := t.Region(bands[i].Surface, bands[i].Rectangle)
			if err != nil {
				return err
			}
			zip.Reset(&size)
			pitch, rows := im.Format.Layout(im.Width, im.Height)
			for y := 0; y < rows && ctx.Err() == nil; y++ {
				_, _ = zip.Write(im.Data[y*im.Pitch:][:pitch]) // counting never fails
			}
			return zip.Close()
		}
	})
	if err == nil {
		err = ctx.Err()
	}
	return size.Load(), err
}

// byteCount is a writer that keeps only the length. It is safe for concurrent use.
type byteCount struct{ atomic.Int64 }

func (c *byteCount) Write(data []byte) (int, error) {
	c.Add(int64(len(data)))
	return len(data), nil
}
