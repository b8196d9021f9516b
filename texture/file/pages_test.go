package file_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

func TestPagesGiveWhatEachPartGivesAlone(t *testing.T) {
	dir := t.TempDir()
	for _, s := range samplesIn(t, "testdata/pictures.zip") {
		if s.name == "pages.tif" || s.name == "parts.exr" {
			sample.Check(t, os.WriteFile(filepath.Join(dir, s.name), s.data, 0o666))
		}
	}
	var pages file.Pages
	defer pages.Close()
	read := 0
	for _, name := range []string{"pages.tif", "parts.exr", "missing.tif", "pages.tif"} {
		for _, part := range []texture.PartChoice{"1", "0", "", "nothing", texture.AllParts, "1"} {
			path := filepath.Join(dir, name)
			info, err := pages.Stat(path, part)
			wantInfo, wantErr := file.StatPart(path, part)
			if !reflect.DeepEqual(info, wantInfo) || fmt.Sprint(err) != fmt.Sprint(wantErr) {
				t.Errorf("%s, part %q: %+v, %v; want %+v, %v", name, part, info, err, wantInfo, wantErr)
			}
			got, err := pages.Open(path, part)
			want, wantErr := file.OpenPart(path, part)
			if fmt.Sprint(err) != fmt.Sprint(wantErr) {
				t.Fatalf("%s, part %q: %v, want %v", name, part, err, wantErr)
			}
			if err == nil {
				read++
				if !bytes.Equal(sample.Stored(t, got), sample.Stored(t, want)) {
					t.Errorf("%s, part %q has other bytes", name, part)
				}
			}
		}
	}
	if read < 12 {
		t.Errorf("only %d parts could be read", read)
	}
}
