package main

import (
	"bytes"
	"os"
	"path/filepath"
	"sync"
	"testing"
)

var generated = sync.OnceValues(generate)

func TestGeneratedFilesAreCurrent(t *testing.T) {
	files, err := generated()
	if err != nil || len(files) == 0 {
		t.Fatalf("%d files: %v", len(files), err)
	}
	for path, want := range files {
		if got, err := os.ReadFile(filepath.Join(root, path)); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s is out of date (%v): run make generate", path, err)
		}
	}
}
