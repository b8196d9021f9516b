//go:build !windows && !darwin

package clipboard

import (
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture/file"
)

func TestPastingTakesOtherPicturesAndCopiedFiles(t *testing.T) {
	dir := t.TempDir()
	// A stand-in for xclip, which offers the file that is named after the type.
	const script = "#!/bin/sh\nexec cat \"$OFFERS/${4#*/}\"\n"
	sample.Check(t, os.WriteFile(filepath.Join(dir, "xclip"), []byte(script), 0o755))
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	t.Setenv("WAYLAND_DISPLAY", "")
	picture := sample.Solid(t, sample.Flat(formats.L8, 3, 2), formats.RGBA{})
	copied := filepath.Join(dir, "é #1.tga")
	for kind, offer := range map[string]func(path string) error{
		"jpeg": func(path string) error {
			_, err := file.SaveAs(t.Context(), path, file.JPEG, picture, file.Options{})
			return err
		},
		"uri-list": func(path string) error {
			_, err := file.Save(t.Context(), copied, picture, file.Options{})
			uri := &url.URL{Scheme: "file", Path: copied}
			return errors.Join(err, os.WriteFile(path, []byte(uri.String()+"\r\n"), 0o644))
		},
	} {
		offers := t.TempDir()
		t.Setenv("OFFERS", offers)
		if _, err := new(Clipboard).Get(); !errors.Is(err, ErrEmpty) {
			t.Errorf("an empty clipboard gives %v", err)
		}
		sample.Check(t, offer(filepath.Join(offers, kind)))
		if got, err := new(Clipboard).Get(); err != nil || got.Desc() != picture.Desc() {
			t.Errorf("%s: %v", kind, err)
		}
	}
}
