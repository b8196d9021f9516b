package viewport

import (
	"errors"
	"image"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/render"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
)

// picture is everything needed to draw the viewport once.
type picture struct {
	frame  view.Frame
	layout view.Layout
	descs  [2]texture.Desc // of the frame's sides, as their texels read
	size   image.Point
	scale  float64
	ink    view.Ink
	sketch *image.NRGBA // shows on the main quads until they are complete; may be nil
}

// drawing is a picture that has been drawn.
type drawing struct {
	pixels   *image.RGBA
	source   view.Source
	complete bool
}

// Probe is a texel to read, and then its value.
type Probe struct {
	view.Texel
	view.Readout
	Name string // of its surface

	side   view.Side
	stored *texture.Texture // has the texel's bytes, unless only the GPU does
}

// Probes are the texel under the pointer and the pinned one. Either may be nil.
type Probes struct{ Pointed, Pinned *Probe }

// latest holds at most one value: a new one replaces any that waits. It has a single sender.
type latest[T any] chan T

func (l latest[T]) put(v T) {
	select {
	case <-l:
	default:
	}
	l <- v
}

// painter draws pictures and reads texels off the UI goroutine, always the latest asked for.
type painter struct {
	viewer   *render.Viewer
	overlay  view.Overlay
	pictures latest[picture]
	probes   latest[Probes]
	spare    chan *image.RGBA // buffers to draw into; nil for one that is yet to be made
	finished chan drawing
	quit     chan struct{}

	post func(func())
	// These are called on the UI goroutine.
	drawn  func() // finished has had a picture
	read   func(Probes)
	failed func(error)
}

func (p *painter) start() {
	// Two buffers, one on screen and one being drawn, keep the painter from running ahead of the window.
	const buffers = 2
	p.pictures = make(latest[picture], 1)
	p.probes = make(latest[Probes], 1)
	p.spare = make(chan *image.RGBA, buffers)
	p.finished = make(chan drawing, buffers)
	p.quit = make(chan struct{})
	for range buffers {
		p.spare <- nil
	}
	go p.run()
}

func (p *painter) stop() { close(p.quit) }

// run goes on with an unfinished picture whenever nothing newer is asked for.
func (p *painter) run() {
	var current picture
	always := make(chan struct{})
	close(always)
	var unfinished <-chan struct{} // always while current needs more drawing, and otherwise nil
	for {
		select {
		case <-p.quit:
			return
		case asked := <-p.probes:
			p.readTexels(asked)
			continue
		case current = <-p.pictures:
		case <-unfinished:
			if len(p.pictures) > 0 {
				continue
			}
		}
		unfinished = always
		if p.draw(current) {
			unfinished = nil
			current = picture{} // lets go of its textures
		}
	}
}

// draw reports whether there is nothing more to do for the picture.
func (p *painter) draw(pic picture) bool {
	var buffer *image.RGBA
	select {
	case buffer = <-p.spare:
	case <-p.quit:
		return true
	}
	var drawn drawing
	var err error
	if caught := panics.Run(func() { drawn, err = p.drawInto(buffer, pic) }); caught != nil {
		err = caught
		p.post(func() { p.failed(caught) })
	}
	if err != nil {
		p.spare <- buffer
		return true
	}
	p.finished <- drawn
	p.post(p.drawn)
	return drawn.complete
}

// drawInto uses the buffer if that has the picture's size. A texture that cannot be drawn is reported and left out.
func (p *painter) drawInto(buffer *image.RGBA, pic picture) (drawing, error) {
	if buffer == nil || buffer.Rect.Size() != pic.size {
		buffer = image.NewRGBA(image.Rectangle{Max: pic.size})
	}
	interrupted := func() bool { return len(p.pictures)+len(p.probes) > 0 }
	complete, err := p.viewer.Draw(buffer, pic.frame, interrupted)
	// A released resource has a successor on its way, and so has a lost context.
	if err != nil && !errors.Is(err, render.ErrClosed) && !errors.Is(err, render.ErrLost) {
		if len(p.pictures) == 0 { // as has a file that was closed
			failure := err
			p.post(func() { p.failed(failure) })
		}
		pic.frame = view.Frame{Sides: pic.frame.Sides}
		complete, err = p.viewer.Draw(buffer, pic.frame, nil)
	}
	if !complete {
		pic.drawSketch(buffer)
	}
	if err == nil {
		p.addValues(&pic)
		err = p.overlay.Draw(buffer, pic.layout, pic.scale, pic.ink)
	}
	return drawing{pixels: buffer, source: pic.frame.Sides[0].Source, complete: complete}, err
}

// addValues writes their values on texels that are large enough.
func (p *painter) addValues(pic *picture) {
	for _, q := range pic.layout.Numbered {
		d := pic.descs[q.Side()]
		visible := texture.Area{Surface: q.Surface, Rectangle: q.Visible(d.Extent(q.Surface.Level))}
		values, err := p.viewer.Texels(pic.frame.Sides[q.Side()], visible)
		if err == nil { // drawing has reported the error
			pic.layout.AddValues(q, d, pic.scale, values)
		}
	}
}

func (p *painter) readTexels(asked Probes) {
	var read Probes
	err := panics.Run(func() {
		read = Probes{Pointed: p.probe(asked.Pointed), Pinned: p.probe(asked.Pinned)}
	})
	if err != nil {
		p.post(func() { p.failed(err) })
	}
	p.post(func() { p.read(read) })
}

// probe returns nil for a texel that cannot be read, which drawing reports.
func (p *painter) probe(asked *Probe) *Probe {
	if asked == nil {
		return nil
	}
	read := *asked
	if read.stored != nil {
		readout, err := view.ReadTexel(read.stored, read.Texel)
		if err != nil {
			return nil
		}
		read.Readout = readout
		return &read
	}
	values, err := p.viewer.Texels(read.side, texture.Area{Surface: read.Surface, Rectangle: read.Rect()})
	if err != nil {
		return nil
	}
	read.Value = values[0]
	return &read
}
