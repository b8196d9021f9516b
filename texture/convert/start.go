package convert

import (
	"context"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/internal/arrival"
)

// The stages of a large conversion overlap. Its result can be written while it is being encoded. And a picture that is
// still being decoded is encoded as its rows arrive, although the guess needs a sample from all over it: the work
// starts on a guess from the first rows, and starts again if the true guess turns out to call for other work.

// Start is Convert that returns as soon as the notes and the guess are known. A large texture's levels are then still
// being made, until ctx ends, and each read of the result waits for its rows. The bytes are those of Convert.
//
// Unless there is an error, the caller must call wait, which returns when the work has ended, with its error.
func Start(ctx context.Context, t *texture.Texture, o Options) (made Result, wait func() error, err error) {
	if early, ok := startEarly(ctx, t, o); ok {
		return early.Result, early.wait, nil
	}
	c, err := plan(ctx, t, o)
	if err != nil {
		return Result{}, nil, err
	}
	s, err := c.start(ctx, o)
	return s.Result, s.wait, err
}

// started is a conversion under way.
type started struct {
	Result
	job *arrival.Job // nil if it is already done
}

func (s started) wait() error {
	if s.job == nil {
		return nil
	}
	return s.job.Wait()
}

func (s started) stop() {
	if s.job != nil {
		s.job.Stop()
	}
}

// runsInBackground leaves out a codebook, for which all texels are encoded together.
func (c *conversion) runsInBackground() bool {
	return arrival.IsWorthwhile(c.to) && !c.to.Format.SharesCodebook() && (c.filters() || !c.keepsBytes())
}

func (c *conversion) start(ctx context.Context, asked Options) (s started, err error) {
	if !c.runsInBackground() {
		s.Result, err = c.finish(ctx, asked)
		return s, err
	}
	s.Result = c.result(asked)
	c.meta.Notes = texture.JoinNotes(c.meta.Notes, s.Notes)
	if c.onlyReorders() {
		if err := c.reorderOnDemand(); err != nil {
			return started{}, err
		}
	}
	made, shared, err := c.newResult()
	if err != nil || shared == c.to.Levels {
		s.Texture = made
		return s, err
	}
	s.job = arrival.Start(ctx, func(ctx context.Context, job *arrival.Job) error {
		c.job = job
		return c.makeLayers(ctx, made)
	})
	s.Texture, err = viewOf(made, shared, s.job)
	if err != nil {
		s.stop()
	}
	return s, err
}

// viewOf returns a result that a job is making, of which some first levels are the source's and need no waiting for.
func viewOf(made *texture.Texture, shared int, job *arrival.Job) (*texture.Texture, error) {
	view, err := job.View(made)
	if err != nil || shared == 0 {
		return view, err
	}
	both, err := texture.FromSource(made.Desc(), splitLevels{first: made, others: view, count: shared})
	if err != nil {
		return nil, err
	}
	both.Meta = made.Meta
	both.SetBacking(made.Backing())
	return both, nil
}

// splitLevels is a Source that has some count of first levels from one texture, and the others from another.
type splitLevels struct {
	first, others *texture.Texture
	count         int
}

func (l splitLevels) ReadAt(s texture.Subresource, dst []byte, offset int64) error {
	if s.Level < l.count {
		return l.first.ReadAt(s, dst, offset)
	}
	return l.others.ReadAt(s, dst, offset)
}

// isArriving reports a picture that is still being decoded.
func isArriving(t *texture.Texture) bool {
	decoder := arrival.Decoder(t)
	return decoder != nil && !decoder.Ended()
}

// startEarly converts a picture that is still arriving, if a guess from its first rows proves as good as the true one.
// It leaves errors to be met again by the plain way.
func startEarly(ctx context.Context, t *texture.Texture, o Options) (_ started, ok bool) {
	if !isArriving(t) || NeedsInterpreting(t) {
		return started{}, false
	}
	c, err := planBy(ctx, t, o, firstRowsOf)
	if err != nil || !c.runsInBackground() {
		return started{}, false
	}
	s, err := c.start(ctx, o)
	if err != nil || c.guessed == nil {
		return s, err == nil
	}
	guess, err := c.guessed.asked.Guess(t)
	if err != nil || guess.Fill(c.guessed.asked.Settings) != c.guessed.settled {
		s.stop()
		return started{}, false
	}
	guess.Packing = c.guess.Packing // as the plan has settled it
	s.Guess = guess
	return s, true
}

// firstRowsOf returns a quarter of the usual number of areas to sample, from the top sixteenth of a picture.
func firstRowsOf(t *texture.Texture) []texture.Area {
	const share = 16
	top := t.Desc()
	top.Height = max(top.Height/share, 1)
	return patchesOf(top, patchesAcross/4, t.Meta.Missing)
}

// recodeAndFilter makes all levels of a layer at once, so that both kinds keep up with a picture that is arriving.
func (c *conversion) recodeAndFilter(ctx context.Context, made *texture.Texture, progress texture.Progress) error {
	var mu sync.Mutex
	var recoded, filtered float64
	reporting := func(part *float64) texture.Progress {
		return func(done float64) {
			mu.Lock()
			defer mu.Unlock()
			*part = max(*part, done)
			progress.Report(filtered + recodingShare*(recoded-filtered))
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return panics.Catch(func() error { return c.recode(ctx, made, 0, reporting(&recoded)) }) })
	group.Go(func() error {
		return panics.Catch(func() error { return c.filter(ctx, made, 0, reporting(&filtered)) })
	})
	return group.Wait()
}
