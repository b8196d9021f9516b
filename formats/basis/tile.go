package basis

import "image"

// A tile is a rectangle of blocks. It is encoded without a look at the others, so that any number of cores agree.
type tile struct {
	image *Image
	image.Rectangle
	sites [2][]site // by plane; nil until loaded

	// What outlasts the sites:
	detailed  int       // how many are not solid
	roughness float64   // the sum of those
	detail    []float32 // by patch, once surveyed
}

// tileSize is in blocks.
var tileSize = image.Pt(256, 32)

func tilesOf(images []Image) (tiles []*tile) {
	for i := range images {
		tiles = append(tiles, cut(&images[i], image.Rectangle{Max: images[i].size()}, tileSize)...)
	}
	return tiles
}

// cut divides a rectangle of an image's blocks, row by row.
func cut(im *Image, whole image.Rectangle, size image.Point) (tiles []*tile) {
	for y := whole.Min.Y; y < whole.Max.Y; y += size.Y {
		for x := whole.Min.X; x < whole.Max.X; x += size.X {
			r := image.Rectangle{Max: size}.Add(image.Pt(x, y))
			tiles = append(tiles, &tile{image: im, Rectangle: r.Intersect(whole)})
		}
	}
	return tiles
}

// A worker has the buffers of one core.
type worker struct {
	*encoder
	fitter      *fitter
	shortlister *shortlister
	chooser     *chooser
	texels      [][4]uint8
	sites       [2][]site
}

// borrow loads a tile, in memory that the worker takes back for the next.
func (w *worker) borrow(t *tile) error {
	for p := range w.planes() {
		w.sites[p] = resized(w.sites[p], t.Dx()*t.Dy())
	}
	t.sites = w.sites
	return w.load(t)
}

// finish encodes a tile with a book that was made without it.
func (w *worker) finish(t *tile) {
	w.exchange.appraise(t)
	w.encode(t)
	t.store(w.planes())
}

// load reads a tile, and fits each block on its own.
func (w *worker) load(t *tile) error {
	r := image.Rectangle{Min: t.Min.Mul(4), Max: t.Max.Mul(4)}
	r = r.Intersect(image.Rect(0, 0, t.image.Width, t.image.Height))
	w.texels = resized(w.texels, r.Dx()*r.Dy())
	if err := t.image.Read(w.texels, r); err != nil {
		return err
	}
	for p := range w.planes() {
		t.sites[p] = resized(t.sites[p], t.Dx()*t.Dy())
	}
	var texels Texels
	for i := range t.sites[colourPlane] {
		w.gather(&texels, image.Pt(i%t.Dx()*4, i/t.Dx()*4), r.Size())
		for p := range w.planes() {
			t.sites[p][i].load(&texels, p)
		}
	}
	t.detailed, t.roughness = 0, 0
	for p := range w.planes() {
		w.fitter.fit(t.sites[p], p)
		for i := range t.sites[p] {
			if s := &t.sites[p][i]; !s.solid {
				t.detailed++
				t.roughness += float64(float32(s.roughness() * w.weights.of(p)))
			}
		}
	}
	return nil
}

// gather copies a block from the texels that were read. Over their edge it repeats the last.
func (w *worker) gather(dst *Texels, at, size image.Point) {
	for y := range 4 {
		row := w.texels[min(at.Y+y, size.Y-1)*size.X:][:size.X]
		for x := range 4 {
			dst[4*y+x] = row[min(at.X+x, size.X-1)]
		}
	}
}

func resized[T any](buffer []T, length int) []T {
	if cap(buffer) < length {
		return make([]T, length)
	}
	return buffer[:length]
}

// encode gives a tile's blocks their entries.
func (w *worker) encode(t *tile) {
	if w.chooser == nil {
		w.shortlister, w.chooser = newShortlister(w.book), newChooser(w.book)
	}
	// Each tile has its share of the room that is left.
	room := int64(w.patterns - len(w.book.patterns))
	w.chooser.startTile(int(room * int64(t.Dx()*t.Dy()) * int64(w.planes()) / int64(w.blocks)))
	for p := range w.planes() {
		w.shortlister.search(t.sites[p])
		w.chooser.choose(t.sites[p], t.Dx(), p)
	}
}

func (t *tile) store(planes plane) {
	for p := range planes {
		for i := range t.sites[p] {
			t.sites[p][i].put(t.bytesOf(i, p, planes))
		}
	}
}

// bytesOf returns the place of a site in the image's blocks.
func (t *tile) bytesOf(site int, p, planes plane) []byte {
	at := (t.Min.Y+site/t.Dx())*t.image.size().X + t.Min.X + site%t.Dx()
	return t.image.Blocks[(at*int(planes)+int(p))*blockBytes:][:blockBytes]
}
