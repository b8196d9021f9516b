// Package arrival lets one stage of a conversion read a texture while the stage before is still making it.
//
// A Job fills a texture in the background, and says which rows of its first surface are finished. The texture that it
// hands out waits at each read until those rows have arrived. The last row, and every other surface, arrive only when
// the job has ended well, so whoever has read it all has also heard of any error.
package arrival

import (
	"context"
	"sync"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture"
)

// leastTexels is the size from which stages gain more by overlapping than it costs.
const leastTexels = 1 << 19

// IsWorthwhile reports whether a texture is large enough to be read while it is made, and can be read by rows.
func IsWorthwhile(d texture.Desc) bool {
	return d.Width*d.Height >= leastTexels && !d.Format.Indivisible()
}

// Job is work in the background. It is safe for concurrent use.
type Job struct {
	cancel context.CancelFunc

	mu      sync.Mutex
	changed sync.Cond
	rows    int         // from the top that have arrived
	early   map[int]int // where each run of rows ends that has come before those above it, by its first
	ended   bool
	err     error
}

// Start runs work on a goroutine of its own.
func Start(ctx context.Context, work func(context.Context, *Job) error) *Job {
	ctx, cancel := context.WithCancel(ctx)
	j := &Job{cancel: cancel, early: map[int]int{}}
	j.changed.L = &j.mu
	go func() {
		defer cancel()
		err := panics.Catch(func() error { return work(ctx, j) })
		j.mu.Lock()
		defer j.mu.Unlock()
		j.ended, j.err = true, err
		j.changed.Broadcast()
	}()
	return j
}

// Arrived says that the rows from top up to bottom are finished. Runs may come in any order, and one from the first
// row may cover others. It does nothing for a nil Job.
func (j *Job) Arrived(top, bottom int) {
	if j == nil {
		return
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if top > j.rows {
		j.early[top] = bottom
		return
	}
	j.rows = max(j.rows, bottom)
	for j.early[j.rows] > j.rows {
		j.rows = j.early[j.rows]
	}
	j.changed.Broadcast()
}

// Ended reports whether Wait would return at once.
func (j *Job) Ended() bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.ended
}

// Wait returns the work's error, once that has ended.
func (j *Job) Wait() error { return j.waitUntil(func() bool { return false }) }

// Stop cancels the work, and waits for it.
func (j *Job) Stop() {
	j.cancel()
	_ = j.Wait() // which is of no interest now
}

// waitUntil calls isReady with the lock held.
func (j *Job) waitUntil(isReady func() bool) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	for !j.ended && !isReady() {
		j.changed.Wait()
	}
	return j.err
}

// View returns a texture that reads from the one that the job is filling, without copying.
func (j *Job) View(filling *texture.Texture) (*texture.Texture, error) {
	d := filling.Desc()
	view, err := texture.Computed(d, func(a texture.Area) (formats.Image, error) {
		comesEarly := a.Surface == texture.Surface{} && a.Max.Y < d.Height
		if err := j.waitUntil(func() bool { return comesEarly && a.Max.Y <= j.rows }); err != nil {
			return formats.Image{}, err
		}
		im, _, err := filling.Region(a.Surface, a.Rectangle)
		return im, err
	})
	if err != nil {
		return nil, err
	}
	view.Meta = filling.Meta
	view.SetBacking(filling.Backing())
	return view, nil
}

// decoding is the Backing of a picture that a job is decoding from a file.
type decoding struct {
	*Job
	picture *texture.Texture
}

func (d decoding) Own() error { return d.Wait() }

func (d decoding) Close() error {
	d.Stop()
	return nil
}

// Picture is View for a job that decodes a file and then closes it. Own waits for that, and Close stops it.
func (j *Job) Picture(filling *texture.Texture) (*texture.Texture, error) {
	picture, err := j.View(filling)
	if err == nil {
		picture.SetBacking(decoding{j, picture})
	}
	return picture, err
}

// Decoder returns the job of a texture from Picture, and nil for any other, even one that is made from it.
func Decoder(t *texture.Texture) *Job {
	if d, ok := t.Backing().(decoding); ok && d.picture == t {
		return d.Job
	}
	return nil
}
