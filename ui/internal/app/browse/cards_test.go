package browse

import (
	"bytes"
	"image"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/thumbnail"
)

// cardOf waits for a card, and until it has been stored.
func cardOf(t *testing.T, c *Cards, path string, thumb Thumb) Card {
	cards, stored := make(chan Card, 1), make(chan struct{})
	c.making.mu.Lock()
	c.making.width = 1
	c.making.mu.Unlock()
	c.Ask(t.Context(), path, thumb, 0, func(card Card) { cards <- card })
	card := <-cards
	c.making.add(t.Context(), 1, func() { close(stored) })
	<-stored
	return card
}

func TestASecondRunDrawsOnlyWhatHasChangedOrIsDamaged(t *testing.T) {
	folder, cache := game(t), t.TempDir()
	path, thumb := filepath.Join(folder, "B2.dds"), Thumb{Edge: 16}
	expect := func(what string, draws bool) {
		t.Helper()
		drawn := false
		cards := NewCards(func(dst *image.RGBA, _ view.Frame) error {
			drawn = true
			dst.Pix[5] = 77
			return nil
		}, cache)
		card := cardOf(t, cards, path, thumb)
		if drawn != draws || card.Picture.Pix[5] != 77 || card.Caption != "512×512 · DXT1" {
			t.Errorf("%s: drawn is %v, and the caption %q", what, drawn, card.Caption)
		}
	}
	expect("the first run", true)
	expect("the second", false)
	entry := (&diskCache{folder: cache}).path(keyFor(path, thumb))
	whole, err := os.ReadFile(entry)
	sample.Check(t, err)
	flipped := bytes.Clone(whole)
	flipped[len(flipped)-1] ^= 1
	for _, damaged := range [][]byte{nil, []byte("rubbish"), whole[:len(whole)-2], flipped} {
		sample.Check(t, os.WriteFile(entry, damaged, 0o600))
		expect("a damaged entry", true)
		expect("a mended one", false)
	}
	sample.Check(t, os.Chtimes(path, time.Time{}, time.Unix(1e9, 0)))
	expect("another time", true)
	thumb.Backdrop.CheckerSize++
	expect("another look", true)
	rule := "version = 1\n[[rule]]\nmatch = '**'\npurpose = 'normal'\n"
	sample.Check(t, os.WriteFile(filepath.Join(folder, "texelier.toml"), []byte(rule), 0o644))
	expect("a new rule", true)
}

func TestTheDiskCacheEvictsWhatWasUsedLongestAgo(t *testing.T) {
	d := diskCache{folder: t.TempDir(), most: 4 * roomFor(1)}
	key := func(i int) cardKey { return cardKey{path: string(rune('a' + i)), thumb: Thumb{Edge: 1}} }
	card := Card{Picture: image.NewRGBA(image.Rect(0, 0, 1, 1))}
	for i := range 4 {
		d.store(t.Context(), key(i), card)
		sample.Check(t, os.Chtimes(d.path(key(i)), time.Time{}, time.Unix(int64(1e9+i*60), 0)))
	}
	d.load(key(0))
	d.store(t.Context(), key(4), card)
	for i, want := range []bool{true, false, false, true, true} {
		if _, kept := d.load(key(i)); kept != want {
			t.Errorf("entry %d is kept: %v", i, kept)
		}
	}
}

func TestAnAlphaThatIsDataShowsOpaque(t *testing.T) {
	name := filepath.Join(t.TempDir(), "wall_diffuse.dds")
	wall := sample.Solid(t, sample.Flat(formats.R8G8B8A8Unorm, 8, 8), formats.RGBA{0.8, 0.2, 0.1, 0.5})
	wall.Meta.Alpha = texture.AlphaStraight
	if thumbnail.Display(wall, name).Alpha == view.Ignored {
		t.Error("opacity is ignored")
	}
	wall.Meta.Alpha = texture.AlphaCustom
	if thumbnail.Display(wall, name).Alpha != view.Ignored {
		t.Error("data shows as opacity")
	}
}
