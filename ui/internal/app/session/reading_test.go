package session

import (
	"image/color"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/file"
)

func TestFirstRowsFollowAPictureAsItIsRead(t *testing.T) {
	const width, height = 4096, 1024
	im := formats.NewImage(formats.L8, width, height)
	for i := range im.Data {
		im.Data[i] = uint8(i / width / 4)
	}
	var latest atomic.Pointer[FirstRows]
	reducer := rowReducer{to: &latest}
	var counts []int
	for _, rows := range []int{0, 1, 400, height} {
		reducer.take(file.Partial{Image: im, Rows: rows})
		counts = append(counts, latest.Load().Rows)
	}
	if want := []int{0, 1, 100, 256}; !slices.Equal(counts, want) {
		t.Errorf("it had %v rows, want %v", counts, want)
	}
	if got := latest.Load().Picture.NRGBAAt(1023, 200); got != (color.NRGBA{200, 200, 200, 255}) {
		t.Errorf("row 200 is %v", got)
	}

	latest.Store(nil)
	small := rowReducer{to: &latest}
	small.take(file.Partial{Image: formats.NewImage(formats.L8, 512, 512), Rows: 512})
	if latest.Load() != nil {
		t.Error("a small picture has first rows")
	}
}

// slowReading has the first rows of a picture, and goes no further until it is stopped.
func slowReading() *Reading {
	r := &Reading{done: make(chan struct{})}
	r.cancel = func() { close(r.done) }
	r.rows.Store(&FirstRows{Name: "large.png"})
	return r
}

func TestFirstRowsShowUntilReadingStopsOrATabIsPicked(t *testing.T) {
	a := newArtist(t)
	a.opener.Start(slowReading())
	if rows := a.FirstRows(); rows == nil || rows.Name != "large.png" {
		t.Fatalf("it shows %v", rows)
	}
	a.StopReading()
	a.until("there is a tab to work in", func() bool { return a.FirstRows() == nil && a.Current() != nil })

	r := slowReading()
	a.opener.await(r, func() {})
	a.Select(a.Current())
	if a.FirstRows() != nil {
		t.Error("they hide the tab that was picked")
	}
	r.cancel()
}
