package file

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/windows"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

func TestEveryKindOfExporterCanReplaceAnOpenTexture(t *testing.T) {
	write := func(path string) error { return os.WriteFile(path, []byte("new"), 0o644) }
	for name, export := range map[string]func(path string) error{
		"in place":   write,
		"by rename":  func(path string) error { return errors.Join(write(path+"2"), os.Rename(path+"2", path)) },
		"by removal": func(path string) error { return errors.Join(os.Remove(path), write(path)) },
		"sharing nothing": func(path string) error {
			name := windows.StringToUTF16Ptr(path)
			handle, err := windows.CreateFile(name, windows.GENERIC_WRITE, 0, nil, windows.CREATE_ALWAYS, 0, 0)
			if err != nil {
				return err
			}
			return windows.CloseHandle(handle)
		},
	} {
		path := filepath.Join(t.TempDir(), "a.dds")
		_, err := Save(t.Context(), path, sample.Solid(t, sample.Flat(formats.L8, 8, 8), formats.RGBA{}), Options{})
		sample.Check(t, err)
		opened, err := Open(path)
		sample.Check(t, err)
		if err := export(path); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if _, err := opened.Image(texture.Surface{}); !errors.Is(err, ErrChanged) {
			t.Errorf("%s: reading the old texture gives %v", name, err)
		}
		sample.Check(t, opened.Close())
	}
}
