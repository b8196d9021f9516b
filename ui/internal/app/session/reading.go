package session

import (
	"context"
	"image"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/app/browse"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/material"
	"github.com/texelier/texelier/ui/internal/app/model"
)

// Reading files off the UI goroutine, and showing the first rows of a large picture meanwhile.

// Opening is the outcome of reading one file, or of finding that a path is a folder.
type Opening struct {
	document.Loaded
	folder bool
	model  *material.Import
	sketch *image.NRGBA // of a large picture
	err    error
}

// Reading is some files on their way. It needs no session, so it can start before there is a window.
type Reading struct {
	cancel context.CancelFunc
	rows   atomic.Pointer[FirstRows]
	done   chan struct{}
	all    []Opening // once it is done
}

// FirstRows is a small copy of what has been read of a picture. It never changes.
type FirstRows struct {
	Name    string
	Size    texture.Extent // of the picture itself
	Picture *image.NRGBA   // only its first Rows may be read
	Rows    int
}

// Read starts reading files.
func Read(paths []string) *Reading {
	ctx, cancel := context.WithCancel(context.Background())
	r := &Reading{cancel: cancel, done: make(chan struct{})}
	go func() {
		defer close(r.done)
		defer cancel()
		for _, path := range paths {
			o, err := panics.Value(func() (Opening, error) { return r.read(ctx, path) })
			o.err = err
			if err != nil && ctx.Err() != nil { // the artist has given up on the rest
				return
			}
			r.all = append(r.all, o)
		}
	}()
	return r
}

// ReadAll is Read that waits for the files.
func ReadAll(paths []string) []Opening {
	r := Read(paths)
	<-r.done
	return r.all
}

// Within returns the files, and true, if all have been read within some time.
func (r *Reading) Within(patience time.Duration) ([]Opening, bool) {
	select {
	case <-r.done:
		return r.all, true
	case <-time.After(patience):
		return nil, false
	}
}

// FirstRows returns those of the last large picture that reading has reached, or nil.
func (r *Reading) FirstRows() *FirstRows { return r.rows.Load() }

func (r *Reading) read(ctx context.Context, path string) (o Opening, err error) {
	switch {
	case ctx.Err() != nil:
		err = ctx.Err()
	case browse.IsFolder(path):
		o.folder = true
		o.Path, err = filepath.Abs(path)
	case model.Is(path):
		o.model, err = material.ReadModel(path)
	default:
		reducer := rowReducer{to: &r.rows, sofar: FirstRows{Name: filepath.Base(path)}}
		o.Loaded, err = document.ReadWatching(ctx, path, reducer.take)
		o.sketch = reducer.whole()
	}
	return o, err
}

// rowReducer keeps a FirstRows up with a picture that is being read.
type rowReducer struct {
	to     *atomic.Pointer[FirstRows]
	sofar  FirstRows
	texels []formats.RGBA8 // one row of the picture
}

// whole returns the small copy if it has all its rows, and otherwise nil.
func (r *rowReducer) whole() *image.NRGBA {
	if small := r.sofar.Picture; small != nil && r.sofar.Rows == small.Rect.Dy() {
		return small
	}
	return nil
}

func (r *rowReducer) take(p file.Partial) {
	const leastTexels, edge = 1 << 22, 1024
	width, height := p.Image.Width, p.Image.Height
	if width*height < leastTexels {
		return
	}
	if r.sofar.Picture == nil {
		r.sofar.Size = texture.Extent{Width: width, Height: height, Depth: 1}
		box := view.Fitted(r.sofar.Size, image.Rect(0, 0, edge, edge))
		r.sofar.Picture = image.NewNRGBA(image.Rect(0, 0, int(box.W), int(box.H)))
		r.texels = make([]formats.RGBA8, width)
	}
	small := r.sofar.Picture
	for ; r.sofar.Rows < small.Rect.Dy(); r.sofar.Rows++ {
		y := r.sofar.Rows * height / small.Rect.Dy()
		if y >= p.Rows || p.Image.DecodeRGBA8(r.texels, image.Rect(0, y, width, y+1)) != nil {
			break
		}
		row := small.Pix[r.sofar.Rows*small.Stride:]
		for x := range small.Rect.Dx() {
			copy(row[4*x:], r.texels[x*width/small.Rect.Dx()][:])
		}
	}
	published := r.sofar
	r.to.Store(&published)
}

// await shows files once they have been read, and then calls then. Meanwhile it shows any first rows.
func (o *Opener) await(r *Reading, then func()) {
	s := o.Session
	s.Say("Opening…")
	s.reading = r
	o.followRows(r)
	s.InBackground(func() func() {
		<-r.done
		return func() {
			if s.reading == r {
				s.stopShowingRows()
			}
			o.Show(r.all)
			then()
		}
	})
}

// followRows shows what there is, and looks again after a while.
func (o *Opener) followRows(r *Reading) {
	const interval = 60 * time.Millisecond
	s := o.Session
	if s.reading != r || s.leaving {
		return
	}
	if rows := r.FirstRows(); rows != s.firstRows {
		s.firstRows = rows
		s.observer.FirstRowsChanged()
	}
	time.AfterFunc(interval, func() { s.Host.Post(func() { o.followRows(r) }) })
}

func (s *Session) stopShowingRows() {
	showed := s.firstRows != nil
	s.reading, s.firstRows = nil, nil
	if showed {
		s.observer.FirstRowsChanged()
	}
}

// FirstRows returns what is to show in place of the tab in front while a large picture is read, or nil.
func (s *Session) FirstRows() *FirstRows { return s.firstRows }

// StopReading gives up on the picture whose first rows show, and on the files after it.
func (s *Session) StopReading() {
	if s.reading != nil {
		s.reading.cancel()
	}
}
