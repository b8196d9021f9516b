package recovery

import (
	"bytes"
	"errors"
	"flag"
	"image"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/d3d9"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

// crash returns what another process would find if this one ended now.
func crash(t *testing.T, s Store) Orphan {
	t.Helper()
	copied := t.TempDir()
	sample.Check(t, os.CopyFS(copied, os.DirFS(string(s))))
	found := Store(copied).Orphans()
	if len(found) != 1 {
		t.Fatalf("found %d journals", len(found))
	}
	t.Cleanup(found[0].Leave)
	return found[0]
}

func TestAnyTextureComesBackAfterEachOfSomeEdits(t *testing.T) {
	const path = "not \xff UTF-8"
	random := rand.New(rand.NewPCG(1, 2))
	for i, f := range formats.All() {
		if i%3 != 0 && f.Class() != formats.Indexed {
			continue
		}
		store := Store(t.TempDir())
		j := store.Start(func(err error) { t.Error(err) })
		d := sample.Shape(f, random)
		now := sample.Noise(t, d, random)
		now.Meta.Flip = texture.Flip(random.IntN(4))
		now.Meta.Alpha = texture.AlphaMode(random.IntN(5))
		for range 2 {
			j.Keep(&Work{Name: "a", Path: path, State: edit.State{Texture: now}, Request: creation.Describe(d, false)})
			sample.Check(t, j.Flush())
			w, err := crash(t, store).Load()
			if err != nil || w.Path != path || !sameTexture(t, w.State.Texture, now) {
				t.Fatalf("%+v: %v", d, err)
			}
			draft := now.Draft()
			im, _, err := sample.Noise(t, d, random).Region(texture.Surface{}, image.Rect(0, 0, 1, 1))
			sample.Check(t, err)
			sample.Check(t, draft.Put(texture.Surface{}, image.Point{}, im))
			now = draft.Done()
		}
		before, _ := os.ReadDir(string(store))
		sample.Check(t, j.Close())
		if len(before) != 1 || len(store.Orphans()) != 0 {
			t.Fatal("closing leaves the journal")
		}
	}
}

func sameTexture(t *testing.T, a, b *texture.Texture) bool {
	if a.Desc() != b.Desc() || a.Meta.Flip != b.Meta.Flip || a.Meta.Alpha != b.Meta.Alpha {
		return false
	}
	return bytes.Equal(sample.Stored(t, a), sample.Stored(t, b))
}

var fixtureStamp = Stamp{Size: 168, Modified: 5}

var write = flag.Bool("write", false, "write the fixture of the current version, if there is none")

func TestVersion1StillOpens(t *testing.T) {
	const fixture = "testdata/version1"
	if _, err := os.Stat(fixture); *write && err != nil {
		writeFixture(t, fixture)
	}
	w, err := crash(t, fixture).Load()
	sample.Check(t, err)
	if w.Name != "sky.dds" || w.Container != file.DDS || w.Stamp != fixtureStamp || w.Original == nil {
		t.Errorf("its file reads as %+v", w)
	}
	if w.Request.Pool != d3d9.PoolSystemMem {
		t.Errorf("its request reads as %+v", w.Request)
	}
	if s := w.State; s.Purpose != mip.Data || s.Quality != formats.Best || s.Origins[1] != edit.HandMade {
		t.Errorf("its state reads as %+v", s)
	}
	texels := sample.Bytes8(t, w.State.Texture, sample.Level(1))
	if texels[0] != (formats.RGBA8{255, 0, 0, 255}) || texels[1] != (formats.RGBA8{0, 0, 255, 255}) {
		t.Errorf("its texels read as %v", texels[:2])
	}
}

func writeFixture(t *testing.T, folder string) {
	d := sample.Flat(formats.BC1Unorm, 8, 8)
	d.Levels = 2
	var stored bytes.Buffer
	_, err := file.Write(t.Context(), &stored, file.DDS, sample.Solid(t, d, formats.RGBA{0, 0, 1, 1}), file.Options{})
	sample.Check(t, err)
	original, err := file.Read(bytes.NewReader(stored.Bytes()), int64(stored.Len()))
	sample.Check(t, err)
	s, _ := edit.Open(original, "")
	s.Purpose, s.Quality = mip.Data, formats.Best
	corner := texture.Area{Surface: sample.Level(1), Rectangle: image.Rect(0, 0, 1, 1)}
	s, err = s.Set(t.Context(), corner, []formats.RGBA{{1, 0, 0, 1}})
	sample.Check(t, err)
	request := creation.Describe(d, false)
	request.Pool = d3d9.PoolSystemMem
	j := Store(folder).Start(nil)
	j.Keep(&Work{
		Name: "sky.dds", Path: "art/sky.dds", Stamp: fixtureStamp, Container: file.DDS,
		Original: original, State: s, Request: request,
	})
	sample.Check(t, j.Flush())
}

func TestADamagedOrNewerJournalIsNamedAndKept(t *testing.T) {
	replacing := func(from, to string) func([]byte) []byte {
		return func(b []byte) []byte { return bytes.Replace(b, []byte(from), []byte(to), 1) }
	}
	for want, damage := range map[string]func([]byte) []byte{
		"newer Texelier": replacing(`"version":1`, `"version":2`),
		"cut short":      func(b []byte) []byte { return b[:len(b)-1] },
		"damaged":        func(b []byte) []byte { return b[:40] },
		"no part":        replacing(`"patches":[[0`, `"patches":[[9`),
	} {
		o := crash(t, "testdata/version1")
		path := filepath.Join(o.folder, editsName)
		data, err := os.ReadFile(path)
		sample.Check(t, err)
		sample.Check(t, os.WriteFile(path, damage(data), 0o644))
		if _, err := o.Load(); err == nil || !strings.Contains(err.Error(), want) || StampOf(path).Size == 0 {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func workOn(t, original *texture.Texture) *Work {
	state := edit.State{Texture: t}
	return &Work{Name: "a", Original: original, State: state, Request: creation.Describe(t.Desc(), false)}
}

func TestAPanicWhileWritingIsAnErrorAndTheLastWorkStays(t *testing.T) {
	store := Store(t.TempDir())
	j := store.Start(func(error) {})
	defer func() { sample.Check(t, j.Close()) }()
	good := sample.Solid(t, sample.Flat(formats.R8G8B8A8Unorm, 4, 4), formats.RGBA{1, 0, 0, 1})
	j.Keep(workOn(good, nil))
	sample.Check(t, j.Flush())
	j.Keep(&Work{Name: "no texture at all"})
	if err := j.Flush(); err == nil || !strings.Contains(err.Error(), "nil pointer") {
		t.Errorf("writing gives %v", err)
	}
	expectWork(t, crash(t, store), good)
}

func expectWork(t *testing.T, o Orphan, want *texture.Texture) {
	t.Helper()
	w, err := o.Load()
	sample.Check(t, err)
	if !bytes.Equal(sample.Stored(t, w.State.Texture), sample.Stored(t, want)) {
		t.Error("other texels come back")
	}
}

// watched returns a texture with the texels of another, which calls a function before each read.
func watched(t *testing.T, of *texture.Texture, before func() error) *texture.Texture {
	made, err := texture.Computed(of.Desc(), func(a texture.Area) (formats.Image, error) {
		im, _, err := of.Region(a.Surface, a.Rectangle)
		return im, errors.Join(err, before())
	})
	sample.Check(t, err)
	return made
}

func TestTheOldJournalStaysUntilTheNewOneIsComplete(t *testing.T) {
	store := Store(t.TempDir())
	d := sample.Flat(formats.R8G8B8A8Unorm, 4, 4)
	random := rand.New(rand.NewPCG(3, 4))
	old, reloaded, edited := sample.Noise(t, d, random), sample.Noise(t, d, random), sample.Noise(t, d, random)
	j := store.Start(func(error) {})
	defer func() { sample.Check(t, j.Close()) }()
	j.Keep(workOn(old, old))
	sample.Check(t, j.Flush())

	full := errors.New("the disk is full")
	j.Keep(workOn(watched(t, edited, func() error { return full }), reloaded))
	if err := j.Flush(); !errors.Is(err, full) {
		t.Fatalf("writing gives %v", err)
	}
	expectWork(t, crash(t, store), old)

	var crashes []string
	snapshot := func() error {
		crashes = append(crashes, t.TempDir())
		return os.CopyFS(crashes[len(crashes)-1], os.DirFS(string(store)))
	}
	j.Keep(workOn(watched(t, edited, snapshot), watched(t, reloaded, snapshot)))
	sample.Check(t, j.Flush())
	if len(crashes) < 2 {
		t.Fatalf("only %d moments were looked at", len(crashes))
	}
	for _, folder := range crashes {
		expectWork(t, crash(t, Store(folder)), old)
	}
	expectWork(t, crash(t, store), edited)
	if folders, err := os.ReadDir(string(store)); err != nil || len(folders) != 1 {
		t.Errorf("%d folders are left (%v)", len(folders), err)
	}
}
