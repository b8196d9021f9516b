package document

import (
	"context"
	"sync"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
)

// Stroke is a brush that is down. It is one job, which paints the points as they come, so the document takes no
// other until it ends.
type Stroke struct {
	mu     sync.Mutex
	points []edit.Point
	ended  bool
	wake   chan struct{}
}

// To moves the brush. It never waits: points that come faster than they are painted are painted together.
func (k *Stroke) To(p edit.Point) {
	k.update(func() { k.points = append(k.points, p) })
}

// End lifts the brush.
func (k *Stroke) End() { k.update(func() { k.ended = true }) }

func (k *Stroke) update(change func()) {
	k.mu.Lock()
	defer k.mu.Unlock()
	change()
	select {
	case k.wake <- struct{}{}:
	default: // the painter has yet to take the last call
	}
}

// paint lays all the points on a state as they come, and passes show what it has so far. It can be called again.
func (k *Stroke) paint(ctx context.Context, stroke *edit.Stroke, show func(edit.State)) (edit.State, error) {
	done := 0
	for {
		k.mu.Lock()
		points, ended := k.points[done:], k.ended
		k.mu.Unlock()
		done += len(points)
		sofar, err := stroke.To(ctx, points...)
		switch {
		case err != nil:
			return sofar, err
		case ended:
			return stroke.End(ctx)
		}
		show(sofar)
		select {
		case <-k.wake:
		case <-ctx.Done():
			return sofar, ctx.Err()
		}
	}
}

// Stroke puts a brush down on a surface.
func (d *Document) Stroke(name string, on texture.Surface, b edit.Brush) *Stroke {
	k := &Stroke{wake: make(chan struct{}, 1)}
	form := d.Now().Form
	show := func(sofar edit.State) {
		d.host.Post(func() {
			d.showBytes(Step{Form: form, State: sofar})
			d.notify()
		})
	}
	paint := func(ctx context.Context, s edit.State, _ texture.Progress) (edit.State, error) {
		stroke, err := s.Stroke(on, b)
		if err != nil {
			return s, err
		}
		return k.paint(ctx, stroke, show)
	}
	what := Edit{Name: name, Apply: paint, On: &on}
	e := d.editing()
	d.edit("", func(c change) (Step, error) { return e.apply(c, what) })
	return k
}
