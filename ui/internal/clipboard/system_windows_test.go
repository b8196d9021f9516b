package clipboard

import (
	"bytes"
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
)

type content struct {
	format format
	data   []byte
}

// offer fills the clipboard as another program would.
func offer(t *testing.T, contents ...content) {
	t.Helper()
	sample.Check(t, withClipboard(func(b board) error {
		err := b.empty()
		for _, c := range contents {
			err = errors.Join(err, b.set(c.format, c.data))
		}
		return err
	}))
}

func expectPaste(t *testing.T, c *Clipboard, what string, want []formats.RGBA8) {
	t.Helper()
	picture, err := c.Get()
	if err != nil {
		t.Errorf("%s: %v", what, err)
	} else if got := texelsOf(t, picture); !slices.Equal(got, want) {
		t.Errorf("%s gives %v", what, got)
	}
}

func TestOtherProgramsGetAPNGAndAStraightDIB(t *testing.T) {
	for _, f := range []formats.Format{formats.R8G8B8A8Unorm, formats.R16G16B16A16Unorm} {
		picture := translucentPicture(t, f)
		sample.Check(t, new(Clipboard).Put(t.Context(), picture))
		other, err := new(Clipboard).Get()
		sample.Check(t, err)
		if !slices.Equal(sample.Texels(t, other), sample.Texels(t, picture)) {
			t.Errorf("%v reaches another Texelier as %v", f, sample.Texels(t, other))
		}
		sample.Check(t, withClipboard(func(b board) error {
			if dib := b.get(cfDIBV5); !bytes.HasPrefix(dib, translucentDIB) || b.get(cfDIB) == nil {
				t.Errorf("%v gives the DIB %x", f, dib)
			}
			return nil
		}))
	}
}

func TestOurOwnCopyIsExactUntilAnotherProgramCopies(t *testing.T) {
	var c Clipboard
	bright := formats.RGBA{1000.5, -3, 1e-9, 0.25}
	sample.Check(t, c.Put(t.Context(), sample.Solid(t, sample.Flat(formats.R32G32B32A32Float, 2, 2), bright)))
	if c.version == noVersion || c.version != version() {
		t.Errorf("the copy has the number %d, and the clipboard %d", c.version, version())
	}
	back, err := c.Get()
	sample.Check(t, err)
	if got := sample.Texels(t, back)[0]; got != bright {
		t.Errorf("it comes back as %v", got)
	}
	offer(t, content{formatNamed(namePNG), translucentPNG(t)})
	expectPaste(t, &c, "another program's PNG", translucent)
	offer(t, content{formatNamed("Rich Text Format"), []byte("{}")})
	if _, err := c.Get(); !errors.Is(err, ErrEmpty) {
		t.Errorf("text gives %v", err)
	}
}

func TestOtherProgramsBitmapsArePasted(t *testing.T) {
	var c Clipboard
	for name, known := range knownDIBs {
		dib := unhex(known.hex)
		offer(t, content{cfDIB, dib})
		expectPaste(t, &c, name, known.want)
		if dib[0] == v5HeaderSize {
			offer(t, content{cfDIBV5, dib})
			expectPaste(t, &c, name+" as CF_DIBV5", known.want)
		}
	}
	plain := content{cfDIB, unhex(knownDIBs["24 bits"].hex)}
	offer(t, plain, content{cfDIBV5, translucentDIB})
	expectPaste(t, &c, "a bitmap with and without alpha", translucent)
	offer(t, plain, content{formatNamed(namePNG), append(translucentPNG(t), 0, 0, 0)})
	expectPaste(t, &c, "a bitmap and a padded PNG", translucent)
}

func TestAFileCopiedInExplorerIsPasted(t *testing.T) {
	path := filepath.Join(t.TempDir(), "漢字 é.png")
	sample.Check(t, os.WriteFile(path, translucentPNG(t), 0o644))
	dropFiles := unhex("14000000" + zeros(12) + "01000000") // the names start at 20, and are wide
	files, err := binary.Append(dropFiles, binary.LittleEndian, utf16.Encode([]rune(path+"\x00other\x00\x00")))
	sample.Check(t, err)
	offer(t, content{cfHDROP, files})
	expectPaste(t, new(Clipboard), path, translucent)
}

// hold keeps the clipboard open until release is called.
func hold(t *testing.T) (release func()) {
	held, released := make(chan struct{}), make(chan struct{})
	var holder sync.WaitGroup
	holder.Go(func() {
		err := withClipboard(func(board) error {
			close(held)
			<-released
			return nil
		})
		if err != nil {
			t.Error(err)
			close(held)
		}
	})
	<-held
	return func() {
		close(released)
		holder.Wait()
	}
}

func TestABusyClipboardIsWaitedForAndThenNamed(t *testing.T) {
	var c Clipboard
	time.AfterFunc(100*time.Millisecond, hold(t))
	sample.Check(t, c.Put(t.Context(), sample.Solid(t, sample.Flat(formats.L8, 2, 2), formats.RGBA{})))
	release := hold(t)
	err := c.Put(t.Context(), translucentPicture(t, formats.R8G8B8A8Unorm))
	release()
	if !errors.Is(err, errBusy) {
		t.Errorf("got %v", err)
	}
	expectPaste(t, &c, "a copy that the system did not take", translucent)
}
