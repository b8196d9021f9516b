package browse

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"image"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/klauspost/compress/zlib"
)

const (
	mostOnDisk  = 256 << 20 // bytes of thumbnails
	entryEnding = ".thumb"
	// entryVersion is raised whenever the same file is to get another thumbnail or caption.
	entryVersion = 2
)

// diskCache keeps cards from one run to the next, a file each: a zlib stream of the pixels and then the caption.
// The stream's checksum tells a damaged entry. The cache only saves time, so none of its failures is reported.
type diskCache struct {
	folder string
	most   int64 // bytes

	mu       sync.Mutex
	used     int64
	measured bool
	packer   *zlib.Writer
}

func (d *diskCache) path(key cardKey) string {
	stamp, backdrop := key.stamp, key.thumb.Backdrop
	sum := sha256.Sum256(fmt.Appendln(nil,
		entryVersion, key.path, stamp.Size, stamp.Modified, key.thumb.Edge, backdrop, key.stated))
	return filepath.Join(d.folder, hex.EncodeToString(sum[:16])+entryEnding)
}

func (d *diskCache) load(key cardKey) (Card, bool) {
	const longestCaption = 256
	path := d.path(key)
	f, err := os.Open(path)
	if err != nil {
		return Card{}, false
	}
	defer func() { _ = f.Close() }() // it is only read
	stream, err := zlib.NewReader(f)
	if err != nil {
		return Card{}, false
	}
	picture := image.NewRGBA(image.Rect(0, 0, key.thumb.Edge, key.thumb.Edge))
	if _, err := io.ReadFull(stream, picture.Pix); err != nil {
		return Card{}, false
	}
	caption, err := io.ReadAll(io.LimitReader(stream, longestCaption))
	if err != nil || len(caption) == longestCaption {
		return Card{}, false
	}
	_ = os.Chtimes(path, time.Time{}, time.Now()) // what is in use is evicted last
	return Card{Picture: picture, Caption: string(caption)}, true
}

// store writes nothing once ctx has ended.
func (d *diskCache) store(ctx context.Context, key cardKey, card Card) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if ctx.Err() != nil || os.MkdirAll(d.folder, 0o700) != nil {
		return
	}
	if d.packer == nil {
		d.packer, _ = zlib.NewWriterLevel(nil, zlib.BestSpeed) // it refuses only an unknown level
	}
	var packed bytes.Buffer // which takes every write
	d.packer.Reset(&packed)
	_, _ = d.packer.Write(card.Picture.Pix)
	_, _ = io.WriteString(d.packer, card.Caption)
	_ = d.packer.Close()

	_ = os.WriteFile(d.path(key), packed.Bytes(), 0o600)
	d.used += roomFor(int64(packed.Len()))
	if !d.measured || d.used > d.most {
		d.evict()
	}
}

// roomFor rounds a file's size up to whole blocks of the disk.
func roomFor(size int64) int64 {
	const block = 4096
	return (size + block - 1) / block * block
}

// evict measures the cache. If that is too large, it removes the entries that were used longest ago, until a
// quarter is free.
func (d *diskCache) evict() {
	found, _ := os.ReadDir(d.folder)
	var entries []fs.FileInfo
	d.used, d.measured = 0, true
	for _, item := range found {
		if info, err := item.Info(); err == nil && filepath.Ext(item.Name()) == entryEnding {
			entries = append(entries, info)
			d.used += roomFor(info.Size())
		}
	}
	if d.used <= d.most {
		return
	}
	slices.SortFunc(entries, func(a, b fs.FileInfo) int { return a.ModTime().Compare(b.ModTime()) })
	for _, info := range entries {
		if d.used <= d.most/4*3 {
			break
		}
		_ = os.Remove(filepath.Join(d.folder, info.Name()))
		d.used -= roomFor(info.Size())
	}
}

// wait returns once no entry is being written.
func (d *diskCache) wait() {
	d.mu.Lock()
	defer d.mu.Unlock()
}
