package ui

import (
	"errors"
	"image"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/view"
	"github.com/texelier/texelier/render"
	"github.com/texelier/texelier/texture"
)

// picture is everything needed to draw the viewport once.
type picture struct {
	frame  view.Frame
	layout view.Layout
	size   image.Point
	scale  float64
	ink    view.Ink
}

// probe is a texel to read, and then its value.
type probe struct {
	source  view.Source
	surface texture.Surface
	at      image.Point
	sample  int
	format  formats.Format
	value   formats.RGBA
}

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
	probes   latest[probe]
	spare    chan *image.RGBA
	quit     chan struct{}

	// These are called on the UI goroutine.
	drawn  func(*image.RGBA)
	read   func(probe)
	failed func(error)
}

func startPainter(viewer *render.Viewer, drawn func(*image.RGBA), read func(probe), failed func(error)) *painter {
	p := &painter{
		viewer: viewer, pictures: make(latest[picture], 1), probes: make(latest[probe], 1),
		spare: make(chan *image.RGBA, 2), quit: make(chan struct{}), drawn: drawn, read: read, failed: failed,
	}
	// Two buffers, one on screen and one being drawn, keep the painter from running ahead of the window.
	p.spare <- nil
	p.spare <- nil
	go p.run()
	return p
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
			p.probe(asked)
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
	if buffer == nil || buffer.Rect.Size() != pic.size {
		buffer = image.NewRGBA(image.Rectangle{Max: pic.size})
	}
	complete, err := p.viewer.Draw(buffer, pic.frame, func() bool { return len(p.pictures)+len(p.probes) > 0 })
	if err != nil && !errors.Is(err, render.ErrClosed) { // a released resource has a successor on its way
		failure := err
		fyne.Do(func() { p.failed(failure) })
		pic.frame.Quads = nil
		complete, err = p.viewer.Draw(buffer, pic.frame, nil)
	}
	if err == nil {
		err = p.overlay.Draw(buffer, pic.layout, pic.scale, pic.ink)
	}
	if err != nil {
		p.spare <- buffer
		return true
	}
	fyne.Do(func() { p.drawn(buffer) })
	return complete
}

func (p *painter) probe(asked probe) {
	var err error
	if asked.value, err = p.viewer.Texel(asked.source, asked.surface, asked.at, asked.sample); err == nil {
		fyne.Do(func() { p.read(asked) })
	}
}
