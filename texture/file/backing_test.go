package file

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/texelier/texelier/tests/sample"
)

// interrupted is a reader that lets another program get in first.
type interrupted struct {
	io.ReaderAt
	other func()
}

func (r interrupted) ReadAt(p []byte, offset int64) (int, error) {
	r.other()
	return r.ReaderAt.ReadAt(p, offset)
}

func TestAFileThatChangesWhileItIsTakenInIsRefused(t *testing.T) {
	for _, rewritten := range []string{"new bytes", "short", "longer than before"} {
		path := filepath.Join(t.TempDir(), "a")
		sample.Check(t, os.WriteFile(path, []byte("old bytes"), 0o644))
		sample.Check(t, os.Chtimes(path, time.Time{}, time.Now().Add(-time.Hour)))
		b, err := openBacking(path)
		sample.Check(t, err)
		rewrite := func() { sample.Check(t, os.WriteFile(path, []byte(rewritten), 0o644)) }
		if data, err := b.readUnchanged(interrupted{b.file, rewrite}); !errors.Is(err, ErrChanged) {
			t.Errorf("it reads %q, with the error %v", data, err)
		}
		if err := b.Own(); !errors.Is(err, ErrChanged) {
			t.Errorf("owning it afterwards gives %v", err)
		}
		sample.Check(t, b.Close())
	}
}
