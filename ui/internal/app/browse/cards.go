package browse

import (
	"context"
	"fmt"
	"image"
	"runtime"
	"sync/atomic"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/app/recovery"
	"github.com/texelier/texelier/ui/internal/app/thumbnail"
	"github.com/texelier/texelier/ui/internal/app/wording"
)

// Card is what the grid shows of a file.
type Card struct {
	Picture *image.RGBA // nil without one
	Caption string
	Err     error
}

// Thumb is how thumbnails are to look.
type Thumb struct {
	Edge     int // in pixels
	Backdrop view.Backdrop
}

// cardKey is all that a card depends on.
type cardKey struct {
	path   string
	stamp  recovery.Stamp
	thumb  Thumb
	stated string // what the folder's settings say of the file's purpose
}

func keyFor(path string, thumb Thumb) cardKey {
	rules, _ := recipe.ConventionsFor(path) // opening the file reports a mistake
	s := rules.Fill(mip.Settings{}).Settings
	stated := fmt.Sprintln(s.Purpose, s.Packing, s.Alpha)
	return cardKey{path: path, stamp: recovery.StampOf(path), thumb: thumb, stated: stated}
}

// Cards makes thumbnails, and keeps the latest in memory and more on disk. It is safe for concurrent use.
type Cards struct {
	draw      func(*image.RGBA, view.Frame) error
	kept      *lru.Cache[cardKey, Card]
	keptBytes atomic.Int64
	disk      diskCache
	// A card that is kept does not wait for those that must be made.
	finding, making lane
}

// NewCards takes a function that draws a whole frame, and the folder in which to keep thumbnails.
func NewCards(draw func(*image.RGBA, view.Frame) error, folder string) *Cards {
	const mostCards, mostWorkers = 2000, 4
	c := &Cards{
		draw:    draw,
		disk:    diskCache{folder: folder, most: mostOnDisk},
		finding: lane{width: 1},
		making:  lane{width: min(runtime.GOMAXPROCS(0), mostWorkers)},
	}
	evicted := func(_ cardKey, card Card) { c.keptBytes.Add(-card.bytes()) }
	c.kept, _ = lru.NewWithEvict(mostCards, evicted) // it refuses only a size of 0
	return c
}

func (c Card) bytes() int64 {
	if c.Picture == nil {
		return 0
	}
	return int64(len(c.Picture.Pix))
}

// Ask passes a file's card to done on another goroutine, unless ctx ends first. Lower places are served first.
func (c *Cards) Ask(ctx context.Context, path string, thumb Thumb, place int, done func(Card)) {
	c.finding.add(ctx, place, func() {
		if err := panics.Run(func() { c.find(ctx, path, thumb, place, done) }); err != nil {
			done(Card{Err: err})
		}
	})
}

// Wait returns once nothing is being written for the requests whose contexts have ended.
func (c *Cards) Wait() { c.disk.wait() }

func (c *Cards) find(ctx context.Context, path string, thumb Thumb, place int, done func(Card)) {
	if !recipe.Is(path) {
		c.findPicture(ctx, keyFor(path, thumb), place, done)
		return
	}
	r, err := recipe.Load(path)
	if err != nil {
		done(Card{Err: err})
		return
	}
	c.findPicture(ctx, keyFor(r.Sources[0].File, thumb), place, func(card Card) {
		card.Caption = "Recipe · " + wording.ShortFormatName(r.Request.Format)
		done(card)
	})
}

func (c *Cards) findPicture(ctx context.Context, key cardKey, place int, done func(Card)) {
	card, found := c.kept.Get(key)
	if !found {
		card, found = c.disk.load(key)
	}
	if found {
		c.keep(key, card)
		done(card)
		return
	}
	c.making.add(ctx, place, func() {
		if err := panics.Run(func() { card = c.render(key.path, key.thumb) }); err != nil {
			card = Card{Err: err}
		}
		if drawingFailed := card.Err != nil && card.Picture != nil; !drawingFailed { // which may work next time
			c.keep(key, card)
		}
		done(card)
		if card.Err == nil && card.Picture != nil {
			c.disk.store(ctx, key, card)
		}
	})
}

func (c *Cards) keep(key cardKey, card Card) {
	const mostBytes = 32 << 20
	if had, _ := c.kept.ContainsOrAdd(key, card); !had {
		c.keptBytes.Add(card.bytes())
	}
	for c.keptBytes.Load() > mostBytes && c.kept.Len() > 1 {
		c.kept.RemoveOldest()
	}
}

func (c *Cards) render(path string, thumb Thumb) Card {
	t, err := file.Open(path)
	if err != nil {
		return Card{Err: err}
	}
	defer func() { _ = t.Close() }() // it is only read
	meant, err := thumbnail.Interpret(context.Background(), t, path)
	if err != nil {
		return Card{Err: err}
	}
	d := t.Desc()
	card := Card{Caption: caption(d)}
	if d.Format.CanDecode() {
		card.Picture = image.NewRGBA(image.Rect(0, 0, thumb.Edge, thumb.Edge))
		card.Err = c.draw(card.Picture, frameFor(meant, path, thumb))
	}
	return card
}

// frameFor shows what the thumbnail command does, in a square and on a backdrop.
func frameFor(t *texture.Texture, name string, thumb Thumb) view.Frame {
	d := t.Desc()
	s := thumbnail.Surface(t, thumb.Edge)
	box := image.Rect(0, 0, thumb.Edge, thumb.Edge)
	look := thumbnail.Display(t, name).Look(d.Format.DefaultView(), t.Meta, thumb.Backdrop)
	return view.Frame{
		Sides: [2]view.Side{{Source: view.Source{Texture: t}, Look: look}},
		Quads: []view.Quad{{Surface: s, Rect: view.Fitted(d.Extent(0), box), Clip: box, Flip: t.Meta.Flip}},
	}
}

// SizeName words a texture's size, with its kind and its layers where they count.
func SizeName(d texture.Desc) string {
	text := view.SizeName(d.Extent(0))
	if d.Kind == texture.KindCube {
		text = fmt.Sprint("cube ", d.Width)
	}
	if d.Layers > 1 {
		text += fmt.Sprintf("[%d]", d.Layers)
	}
	return text
}

func caption(d texture.Desc) string { return SizeName(d) + " · " + wording.ShortFormatName(d.Format) }

// purposeOf makes do without what cannot be read. Opening the file reports that.
func purposeOf(t *texture.Texture, path string) convert.Guess {
	guess, _ := convert.GuessPurpose(t, path)
	rules, _ := recipe.ConventionsFor(path)
	return rules.Decide(guess)
}
