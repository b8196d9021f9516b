package ui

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
}

// drawing is a picture that has been drawn.
type drawing struct {
	pixels   *image.RGBA
	source   view.Source
	complete bool
}

// probe is a texel to read, and then its value.
type probe struct {
	view.Texel
	view.Readout
	side view.Side
	// stored has the texel's bytes, unless only the GPU does.
	stored *texture.Texture
	name   string
}

// probes are the texel under the pointer and the pinned one, or nil.
type probes [2]*probe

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
	probes   latest[probes]
	spare    chan *image.RGBA
	finished chan drawing
	quit     chan struct{}

	post func(func())
	// These are called on the UI goroutine.
	drawn  func() // finished has had a picture
	read   func(probes)
	failed func(error)
}

func (p *painter) start() {
	p.pictures, p.probes, p.spare, p.quit = make(latest[picture], 1), make(latest[probes], 1), make(chan *image.RGBA, 2), make(chan struct{})
	p.finished = make(chan drawing, cap(p.spare))
	// Two buffers, one on screen and one being drawn, keep the painter from running ahead of the window.
	p.spare <- nil
	p.spare <- nil
	go p.run()
}

func (p *painter) stop() { close(p.quit) }

func (p *painter) run() {
	var current picture
	always := make(chan struct{})
	close(always)
	var unfinished <-chan struct{}
	for {
		select {
		case <-p.quit:
			return
		case asked := <-p.probes:
			var read probes
			if err := panics.Run(func() { read = probes{p.probe(asked[0]), p.probe(asked[1])} }); err != nil {
				p.post(func() { p.failed(err) })
			}
			p.post(func() { p.read(read) })
			continue
		case current = <-p.pictures:
		case <-unfinished:
			if len(p.pictures) > 0 {
				continue
			}
		}
		unfinished = always
		if p.draw(current) {
			unfinished, current = nil, picture{}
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
	complete, err := p.viewer.Draw(buffer, pic.frame, func() bool { return len(p.pictures)+len(p.probes) > 0 })
	if err != nil && !errors.Is(err, render.ErrClosed) { // a released resource has a successor on its way
		if failure := err; len(p.pictures) == 0 { // as has a file that was closed
			p.post(func() { p.failed(failure) })
		}
		pic.frame.Quads, pic.frame.Scene = nil, nil
		complete, err = p.viewer.Draw(buffer, pic.frame, nil)
	}
	if err == nil {
		p.addValues(&pic)
		err = p.overlay.Draw(buffer, pic.layout, pic.scale, pic.ink)
	}
	return drawing{buffer, pic.frame.Sides[0].Source, complete}, err
}

func (p *painter) addValues(pic *picture) {
	for _, q := range pic.layout.Numbered {
		d := pic.descs[q.Side()]
		visible := texture.Area{Surface: q.Surface, Rectangle: q.Visible(d.Extent(q.Surface.Level))}
		if values, err := p.viewer.Texels(pic.frame.Sides[q.Side()], visible); err == nil { // drawing has reported the error
			pic.layout.AddValues(q, d, pic.scale, values)
		}
	}
}

// probe returns nil for a texel that cannot be read, which drawing reports.
func (p *painter) probe(asked *probe) *probe {
	if asked == nil {
		return nil
	}
	read := *asked
	var err error
	if read.stored != nil {
		read.Readout, err = view.ReadTexel(read.stored, read.Texel)
	} else if values, unread := p.viewer.Texels(read.side, texture.Area{Surface: read.Surface, Rectangle: read.Rect()}); unread == nil {
		read.Value = values[0]
	} else {
		err = unread
	}
	if err != nil {
		return nil
	}
	return &read
}
