package main

import (
	"bytes"
	"image/png"
	"testing"

	"github.com/texelier/texelier/assets"
)

func TestEmbeddedIconIsWhatWeDraw(t *testing.T) {
	got, err := png.Decode(bytes.NewReader(assets.Icon()))
	if err != nil {
		t.Fatal(err)
	}
	want := drawIcon()
	if got.Bounds() != want.Bounds() {
		t.Fatalf("icon.png is %v, want %v", got.Bounds(), want.Bounds())
	}
	for y := range size {
		for x := range size {
			if got.At(x, y) != want.At(x, y) {
				t.Fatalf("icon.png has %v at %d,%d, want %v: run go generate ./assets",
					got.At(x, y), x, y, want.At(x, y))
			}
		}
	}
}
