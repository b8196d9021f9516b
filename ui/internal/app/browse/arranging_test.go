package browse

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/watch"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/ui/internal/app/document"
)

func TestATreeIsSortedFilteredAndFollowed(t *testing.T) {
	folder := game(t)
	_ = os.Symlink(folder, filepath.Join(folder, "sub", "loop")) // where the system has links
	for i, name := range []string{"b3.dds", "sub/odd.dds", "B2.dds", "b10.dds", "a.png"} {
		sample.Check(t, os.Chtimes(filepath.Join(folder, name), time.Time{}, time.Unix(int64(1e9+i*60), 0)))
	}
	posts := make(chan func(), 1024)
	f := Open(document.Host{Watcher: &watch.Watcher{}, Post: func(run func()) { posts <- run }}, folder, func() {})
	defer f.Close()
	expect := func(want string) {
		t.Helper()
		same := func(e Entry, name string) bool { return filepath.ToSlash(e.Name) == name }
		patience := time.After(time.Minute)
		for f.Reading() || !slices.EqualFunc(f.Shown, strings.Fields(want), same) {
			select {
			case run := <-posts:
				run()
			case <-patience:
				t.Fatalf("%+v with %q shows %v, want %s", f.arrangement, f.Filter, f.Shown, want)
			}
		}
	}
	for a, want := range map[Arrangement]string{
		{Order: ByName}:                     "a.png B2.dds b3.dds b10.dds sub/odd.dds",
		{Order: ByName, Descending: true}:   "sub/odd.dds b10.dds b3.dds B2.dds a.png",
		{Order: BySize}:                     "a.png sub/odd.dds b10.dds B2.dds b3.dds",
		{Order: ByMemory, Descending: true}: "B2.dds b10.dds sub/odd.dds a.png b3.dds",
		{Order: ByFormat}:                   "b10.dds B2.dds sub/odd.dds a.png b3.dds",
		{Order: ByDate}:                     "b3.dds sub/odd.dds B2.dds b10.dds a.png",
	} {
		a.Subfolders = true
		f.Arrange(a)
		expect(want)
	}
	f.Arrange(Arrangement{Order: ParseOrder("unheard of"), Subfolders: true})
	for filter, want := range map[string]string{
		">16": "B2.dds", ">= 16": "B2.dds b10.dds", ">4 <16": "sub/odd.dds", "=9": "sub/odd.dds", "<=4": "a.png",
		">100 KB": "B2.dds", ">1MiB": "", "=0.5k": "B2.dds", ">4 bc5": "b10.dds", "odd >": "sub/odd.dds", ">x": "",
	} {
		f.SetFilter(filter)
		expect(want)
	}
	f.SetFilter(">16")
	put(t, filepath.Join(folder, "sub", "odd.dds"), formats.BC1Unorm, 32)
	expect("B2.dds sub/odd.dds")

	synctest.Test(t, func(t *testing.T) { // which waits until the files that were read ahead are closed
		var s Stepper
		defer s.Around("")
		s.Along(f.Sequence(), filepath.Join(folder, "B2.dds"))
		synctest.Wait()
		for from, want := range map[string]string{"B2.dds": "odd.dds", "b10.dds": "a.png"} {
			to, err := s.Step(filepath.Join(folder, from), 1)
			if err != nil || filepath.Base(to.Path) != want {
				t.Errorf("%s leads to %s: %v", from, to.Path, err)
			}
			to.Close()
		}
	})
}

func TestWorkIsDoneInReadingOrderAndOnlyWhileItIsWanted(t *testing.T) {
	l := lane{width: 1}
	gate, done := make(chan struct{}), make(chan int, 8)
	l.add(t.Context(), 0, func() { <-gate })
	unwanted, cancel := context.WithCancel(t.Context())
	l.add(unwanted, 1, func() { done <- 1 })
	for _, place := range []int{4, 2, 5, 3} {
		l.add(t.Context(), place, func() { done <- place })
	}
	cancel()
	close(gate)
	if order := []int{<-done, <-done, <-done, <-done}; !slices.Equal(order, []int{2, 3, 4, 5}) {
		t.Errorf("the order is %v", order)
	}
}
