package file

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/texelier/texelier/internal/safefile"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/dds"
)

// Options steer Save.
type Options struct {
	Header   dds.Header
	Progress texture.Progress
}

// Save writes a texture as the path's ending says, and returns what the artist
// should know about the file. A failure at any moment leaves the old file whole.
func Save(ctx context.Context, path string, t *texture.Texture, o Options) ([]texture.Note, error) {
	if !strings.EqualFold(filepath.Ext(path), ".dds") {
		return nil, fmt.Errorf("%s: %w: the name must end in .dds", path, texture.ErrUnsupported)
	}
	options := dds.Options{Header: o.Header, Progress: o.Progress}
	warnings, err := dds.Check(t, options)
	if err == nil {
		err = safefile.Write(ctx, path, func(w io.Writer) error { return errors.Join(dds.Write(w, t, options), unchangedOnDisk(t)) })
	}
	return warnings, named(path, err)
}

func unchangedOnDisk(t *texture.Texture) error {
	if b, ok := t.Backing().(*backing); ok {
		return b.check()
	}
	return nil
}
