package browse

import (
	"context"
	"fmt"
	"image"
	"runtime"
	"strings"

	lru "github.com/hashicorp/golang-lru/v2"
	"golang.org/x/sync/semaphore"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/app/recovery"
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

type cardKey struct {
	path  string
	stamp recovery.Stamp
	thumb Thumb
}

// Cards makes thumbnails and keeps the latest. It is safe for concurrent use.
type Cards struct {
	draw    func(*image.RGBA, view.Frame) error
	kept    *lru.Cache[cardKey, Card]
	workers *semaphore.Weighted
}

// NewCards takes a function that draws a whole frame.
func NewCards(draw func(*image.RGBA, view.Frame) error) *Cards {
	const mostCards, mostWorkers = 400, 4
	kept, _ := lru.New[cardKey, Card](mostCards) // it refuses only a size of 0
	workers := min(runtime.GOMAXPROCS(0), mostWorkers)
	return &Cards{draw: draw, kept: kept, workers: semaphore.NewWeighted(int64(workers))}
}

// Get waits for a card, unless ctx ends first.
func (c *Cards) Get(ctx context.Context, path string, thumb Thumb) Card {
	key := cardKey{path: path, stamp: recovery.StampOf(path), thumb: thumb}
	if card, ok := c.kept.Get(key); ok {
		return card
	}
	if err := c.workers.Acquire(ctx, 1); err != nil {
		return Card{Err: err}
	}
	defer c.workers.Release(1)
	var card Card
	if err := panics.Run(func() { card = c.render(path, thumb) }); err != nil {
		card = Card{Err: err}
	}
	c.kept.Add(key, card)
	return card
}

func (c *Cards) render(path string, thumb Thumb) Card {
	if recipe.Is(path) {
		r, err := recipe.Load(path)
		if err != nil {
			return Card{Err: err}
		}
		card := c.render(r.Sources[0].File, thumb)
		card.Caption = "Recipe · " + shortName(r.Request.Format)
		return card
	}
	t, err := file.Open(path)
	if err != nil {
		return Card{Err: err}
	}
	defer func() { _ = t.Close() }() // it is only read
	d := t.Desc()
	card := Card{Caption: caption(d)}
	if d.Format.CanDecode() {
		card.Picture = image.NewRGBA(image.Rect(0, 0, thumb.Edge, thumb.Edge))
		card.Err = c.draw(card.Picture, frameFor(t, path, thumb))
	}
	return card
}

// frameFor shows the smallest level that is large enough: of a cube its front, and of a volume its middle.
func frameFor(t *texture.Texture, name string, thumb Thumb) view.Frame {
	d := t.Desc()
	var s texture.Surface
	for s.Level+1 < d.Levels && max(d.Width, d.Height)>>(s.Level+1) >= thumb.Edge {
		s.Level++
	}
	s.Slice = d.Extent(s.Level).Depth / 2
	if d.Kind == texture.KindCube && !t.Meta.Missing[texture.PositiveZ] {
		s.Face = texture.PositiveZ
	}
	var display view.Display
	blocks := d.Format.Blocks()
	twoChannels := d.Format.Has(formats.Green) && !d.Format.Has(formats.Blue)
	if twoChannels || blocks == formats.BC2Unorm || blocks == formats.BC3Unorm { // a normal map is known by its blue
		guess := purposeOf(t, name)
		if guess.Purpose == mip.Normal {
			display = view.Display{Packing: guess.Packing, Unpack: true, Alpha: view.Ignored}
		}
	}
	box := image.Rect(0, 0, thumb.Edge, thumb.Edge)
	look := display.Look(d.Format.DefaultView(), t.Meta, thumb.Backdrop)
	return view.Frame{
		Sides: [2]view.Side{{Source: view.Source{Texture: t}, Look: look}},
		Quads: []view.Quad{{Surface: s, Rect: view.Fitted(d.Extent(0), box), Clip: box, Flip: t.Meta.Flip}},
	}
}

var abbreviations = strings.NewReplacer(
	"_UNORM", "",
	"R8G8B8A8", "RGBA8",
	"B8G8R8A8", "BGRA8",
	"R16G16B16A16", "RGBA16",
	"R32G32B32A32", "RGBA32",
	"_FLOAT", "F",
)

// shortName returns a format's name as it fits under a thumbnail.
func shortName(f formats.Format) string { return abbreviations.Replace(f.String()) }

func caption(d texture.Desc) string {
	text := view.SizeName(d.Extent(0))
	if d.Kind == texture.KindCube {
		text = fmt.Sprint("cube ", d.Width)
	}
	if d.Layers > 1 {
		text += fmt.Sprintf("[%d]", d.Layers)
	}
	return text + " · " + shortName(d.Format)
}

// searchText returns the words by which the filter finds a file.
func searchText(path string) string {
	if recipe.Is(path) {
		return "recipe"
	}
	text, err := panics.Value(func() (string, error) { return describe(path) })
	if err != nil {
		return "unreadable"
	}
	return text
}

// describe decodes no picture, so of those only the name and the format tell the purpose.
func describe(path string) (string, error) {
	info, err := file.Stat(path)
	if err != nil {
		return "", err
	}
	d := info.Desc
	var t *texture.Texture
	if file.IsTexture(path) {
		t, err = file.Open(path)
	} else {
		t, err = texture.New(texture.Desc{Width: 1, Height: 1, Depth: 1, Layers: 1, Levels: 1, Format: d.Format})
	}
	var guess convert.Guess
	if err == nil {
		guess = purposeOf(t, path)
		_ = t.Close() // it was only read
	}
	words := fmt.Sprintln(caption(d), d.Kind, d.Extent(0), d.Format, d.Format.D3D9().Name, guess.Purpose)
	return strings.ToLower(words), nil
}

// purposeOf makes do without what cannot be read. Opening the file reports that.
func purposeOf(t *texture.Texture, path string) convert.Guess {
	guess, _ := convert.GuessPurpose(t, path)
	rules, _ := recipe.ConventionsFor(path)
	return rules.Decide(guess)
}
