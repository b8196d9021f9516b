// Package clipboard exchanges pictures with other programs. Its functions block, so keep them off the UI goroutine.
package clipboard

import (
	"bytes"
	"context"
	"errors"
	"sync"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

// ErrEmpty marks a clipboard without a picture.
var ErrEmpty = errors.New("there is no picture on the clipboard")

// Each system supplies write, which offers a PNG; read, which returns a picture's file of any type; and version,
// a number that changes with the clipboard's content, or else noVersion.
const noVersion = 0

// Clipboard gives other programs a PNG, and keeps the exact values for as long as that PNG is there.
// The zero value is ready.
type Clipboard struct {
	mu      sync.Mutex
	picture *texture.Texture
	png     []byte // nil when the system did not take it
	version int64  // of the system's clipboard, when picture was put
}

// Put copies a picture. After an error it can still be pasted within this program.
func (c *Clipboard) Put(ctx context.Context, picture *texture.Texture) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	im, err := picture.Image(texture.Surface{}) // so that it outlives the file that it came from
	if err != nil {
		return err
	}
	own, err := texture.FromImage(im)
	if err != nil {
		return err
	}
	own.Meta = picture.Meta
	c.picture = own
	c.png = nil
	defer func() { c.version = version() }()
	var png bytes.Buffer
	if _, err := file.Write(ctx, &png, file.PNG, own, file.Options{}); err != nil {
		return err
	}
	if err := write(png.Bytes()); err != nil {
		return err
	}
	c.png = png.Bytes()
	return nil
}

// Get returns the picture to paste.
func (c *Clipboard) Get() (*texture.Texture, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.version != noVersion && c.version == version() {
		return c.picture, nil
	}
	data, err := read()
	switch {
	case c.picture != nil && bytes.Equal(data, c.png): // ours is still there, or none is since the system refused it
		return c.picture, nil
	case err != nil:
		return nil, err
	case len(data) == 0:
		return nil, ErrEmpty
	}
	return decode(data)
}
