package texture_test

import (
	"bytes"
	"errors"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/texture"
)

var errBroken = errors.New("broken")

// noise is a Source of seeded bytes that counts how many are read.
type noise struct {
	data map[texture.Subresource][]byte
	read atomic.Int64
	err  error
}

func (n *noise) ReadAt(s texture.Subresource, dst []byte, offset int64) error {
	n.read.Add(int64(copy(dst, n.data[s][offset:])))
	return n.err
}

// ok returns a result that has to come without an error.
func ok[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func noisy(d texture.Desc) (*texture.Texture, *noise) {
	source, random := &noise{data: map[texture.Subresource][]byte{}}, rand.NewChaCha8([32]byte{})
	for s := range d.Subresources() {
		source.data[s] = make([]byte, d.Layout(s.Level).Bytes)
		ok(random.Read(source.data[s]))
	}
	return ok(texture.FromSource(d, source)), source
}

// values decodes a region straight from the source's bytes.
func (n *noise) values(d texture.Desc, s texture.Surface, r image.Rectangle) ([]formats.RGBA, error) {
	e := d.Extent(s.Level)
	im := formats.NewImage(d.Format, e.Width, e.Height)
	copy(im.Data, n.data[s.Subresource][s.Slice*len(im.Data):])
	texels := make([]formats.RGBA, r.Dx()*r.Dy())
	return texels, im.Decode(texels, r)
}

func TestRegionReadsOnlyWhatCoversIt(t *testing.T) {
	s, r := surface(0, 0, 1, 1), image.Rect(5, 6, 9, 8)
	for f, want := range map[formats.Format]struct {
		cover image.Rectangle
		bytes int64
	}{
		formats.B8G8R8Unorm: {r, 24},
		formats.BC1Unorm:    {image.Rect(4, 4, 11, 8), 16},
		formats.YUY2:        {image.Rect(4, 6, 10, 8), 24},
		formats.NV12:        {image.Rect(0, 0, 11, 10), 180},
	} {
		tex, source := noisy(volume(f, 22, 20, 4, 2))
		im, at, err := tex.Region(s, r)
		if cover := im.Bounds().Add(at); err != nil || cover != want.cover || source.read.Load() != want.bytes {
			t.Errorf("%v: %v from %d bytes, %v; want %v", f, cover, source.read.Load(), err, want)
		}
		for _, place := range []string{"source", "memory"} {
			got := make([]formats.RGBA, 8)
			if err := tex.Decode(got, s, r); err != nil || !slices.Equal(got, ok(source.values(tex.Desc(), s, r))) {
				t.Errorf("%v: wrong values from the %s, %v", f, place, err)
			}
			ok(tex.Edit(s))
		}
	}
}

func TestEditChangesOneSliceAndNotTheSource(t *testing.T) {
	tex, source := noisy(volume(formats.L8, 2, 2, 3, 2))
	top := texture.Subresource{}
	before := slices.Clone(source.data[top])
	copy(ok(tex.Edit(texture.Surface{Slice: 1})).Data, "abcdefgh")
	if got := ok(tex.Bytes(top)); !bytes.Equal(got, slices.Concat(before[:4], []byte("abcd"), before[8:])) {
		t.Errorf("% x became % x", before, got)
	}
	if !bytes.Equal(source.data[top], before) {
		t.Error("the edit reached the source")
	}
	if !tex.Edited(top) || tex.Edited(texture.Subresource{Level: 1}) {
		t.Error("level 0, and no other, should count as edited")
	}
}

func TestConcurrentEditsOfSlicesAllLand(t *testing.T) {
	tex, _ := noisy(volume(formats.L8, 1, 1, 64, 1))
	want := make([]byte, 64)
	var group sync.WaitGroup
	for slice := range want {
		want[slice] = byte(slice)
		group.Go(func() { ok(tex.Edit(texture.Surface{Slice: slice})).Data[0] = byte(slice) })
	}
	group.Wait()
	if got := ok(tex.Bytes(texture.Subresource{})); !bytes.Equal(got, want) {
		t.Errorf("the slices hold %v", got)
	}
}

func TestSetTakesExactlyOneSubresource(t *testing.T) {
	tex, s := ok(texture.New(flat(formats.L8, 4, 4, 2))), texture.Subresource{Level: 1}
	for _, size := range []int{0, 3, 5, 16} {
		if tex.Set(s, make([]byte, size)) == nil || tex.Edited(s) {
			t.Errorf("a 2x2 level took %d bytes", size)
		}
	}
	if err := tex.Set(s, []byte("abcd")); err != nil {
		t.Fatal(err)
	}
	got := make([]byte, 2)
	if err := tex.ReadAt(s, got, 2); err != nil || string(got) != "cd" {
		t.Errorf("read %q, %v", got, err)
	}
	for _, offset := range []int64{-1, 3, math.MaxInt64} {
		if tex.ReadAt(s, got, offset) == nil {
			t.Errorf("read 2 of 4 bytes from %d", offset)
		}
	}
}

func TestPlacesOutsideTheTextureAreErrors(t *testing.T) {
	tex, _ := noisy(volume(formats.L8, 2, 2, 2, 2))
	for _, s := range []texture.Surface{
		surface(1, 0, 0, 0), surface(-1, 0, 0, 0), surface(0, 9, 0, 0),
		surface(0, 0, 2, 0), surface(0, 0, -1, 0), surface(0, 0, 1, 1), surface(0, 0, 0, -1),
	} {
		_, readErr := tex.Image(s)
		if _, editErr := tex.Edit(s); readErr == nil || editErr == nil {
			t.Errorf("%v: reading gave %v and editing %v", s, readErr, editErr)
		}
	}
	for _, r := range []image.Rectangle{{}, image.Rect(-1, 0, 1, 1), image.Rect(0, 0, 2, 3)} {
		if _, _, err := tex.Region(texture.Surface{}, r); err == nil {
			t.Errorf("read %v of 2x2", r)
		}
	}
}

func TestMissingFaceIsZerosUntilEdited(t *testing.T) {
	tex, source := noisy(cubes(formats.L8, 2, 1, 1))
	tex.Meta.Missing[texture.NegativeY] = true
	missing, present := surface(0, texture.NegativeY, 0, 0), texture.Subresource{Face: texture.PositiveZ}
	got := []byte("junk")
	err := tex.ReadAt(missing.Subresource, got, 0)
	if err != nil || !bytes.Equal(got, make([]byte, 4)) || source.read.Load() != 0 {
		t.Errorf("read % x, %v, with %d bytes from the source", got, err, source.read.Load())
	}
	if !bytes.Equal(ok(tex.Bytes(present)), source.data[present]) {
		t.Error("the next face lost its bytes")
	}
	ok(tex.Edit(missing)).Data[3] = 7
	if got := ok(tex.Image(missing)).Data; !bytes.Equal(got, []byte{0, 0, 0, 7}) {
		t.Errorf("the edited face is % x", got)
	}
}

func TestFailedReadLeavesNothingEdited(t *testing.T) {
	tex, source := noisy(flat(formats.L8, 4, 4, 1))
	source.err = errBroken
	if _, err := tex.Edit(texture.Surface{}); !errors.Is(err, errBroken) || tex.Edited(texture.Subresource{}) {
		t.Errorf("Edit gave %v", err)
	}
	if _, _, err := tex.Region(texture.Surface{}, image.Rect(1, 1, 3, 3)); !errors.Is(err, errBroken) {
		t.Errorf("Region gave %v", err)
	}
}

func TestFromImageSharesOnlyTightBytes(t *testing.T) {
	for pitch, c := range map[int]struct{ data, want string }{2: {"abcd", "Xbcd"}, 3: {"ab-cd-", "abcd"}} {
		im := formats.Image{
			Format: formats.P8, Width: 2, Height: 2, Pitch: pitch, Data: []byte(c.data), Palette: new(formats.Palette),
		}
		tex := ok(texture.FromImage(im))
		im.Data[0] = 'X'
		if got := ok(tex.Image(texture.Surface{})); string(got.Data) != c.want || got.Palette != im.Palette {
			t.Errorf("pitch %d: %q, want %q and the same palette", pitch, got.Data, c.want)
		}
		im.Data = im.Data[:3]
		if _, err := texture.FromImage(im); err == nil {
			t.Errorf("pitch %d: 3 bytes made 4 texels", pitch)
		}
	}
}

func TestBudgetStopsLargeReadsButNotRegions(t *testing.T) {
	texture.SetMemoryBudget(64)
	t.Cleanup(func() { texture.SetMemoryBudget(0) })
	tex := ok(texture.New(flat(formats.L8, texture.MaxSide, texture.MaxSide, 1)))
	_, imageErr := tex.Image(texture.Surface{})
	_, editErr := tex.Edit(texture.Surface{})
	for i, err := range []error{imageErr, editErr, texture.CheckMemory(65), texture.CheckMemory(-1)} {
		if !errors.Is(err, texture.ErrTooLarge) {
			t.Errorf("request %d gave %v", i, err)
		}
	}
	if _, _, err := tex.Region(texture.Surface{}, image.Rect(100, 100, 108, 108)); err != nil {
		t.Errorf("a region of just the budget: %v", err)
	}
	texture.SetMemoryBudget(0)
	if got := texture.MemoryBudget(); got != memory.Total()/2 {
		t.Errorf("the default budget is %d of %d", got, memory.Total())
	}
}
