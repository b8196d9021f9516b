package session

import (
	"time"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture/creation"
)

// Playing an animation, or the slices or layers as a flipbook.

const (
	animationInterval = time.Second / 60
	flipbookInterval  = time.Second / 12
	longestFrame      = 250 * time.Millisecond // so that time spent in another tab is no jump
)

// Animates reports whether the texture changes by itself, as a render target does.
func (t *Tab) Animates() bool { return t.Doc.Shown.Animation != creation.NoAnimation }

// CanPlay reports whether there is an animation or a flipbook.
func (t *Tab) CanPlay() bool {
	return t.HasPicture() && t.ShowsTexels() &&
		(t.Animates() || t.Desc.Layers > 1 || t.Desc.Depth > 1 && !t.Shows(view.Cloud))
}

// TogglePlay starts or pauses. A flipbook leaves the sheet, where all its pages show at once.
func (t *Tab) TogglePlay() {
	t.Playing = !t.Playing && t.CanPlay()
	t.lastFrame = time.Now()
	if t.Playing && !t.Animates() && t.Mode == SheetMode {
		t.Mode = SurfaceMode
	}
}

// nextFrame moves an animation on, or turns a page of a flipbook.
func (t *Tab) nextFrame() {
	t.seconds += min(time.Since(t.lastFrame), longestFrame).Seconds()
	t.lastFrame = time.Now()
	if t.Animates() {
		t.Doc.Animate(t.seconds)
	} else {
		t.StepColumn(t.Desc.Faces() / t.columnStride())
	}
}

// FrameShown paces what plays: the next frame is scheduled only when the last is on screen.
func (s *Session) FrameShown() {
	t := s.Current()
	if t == nil || !t.Playing || t.frameDue {
		return
	}
	interval := flipbookInterval
	if t.Animates() {
		interval = animationInterval
	}
	t.frameDue = true
	time.AfterFunc(interval-time.Since(t.lastFrame), func() {
		s.Host.Post(func() {
			t.frameDue = false
			if t == s.Current() && t.Playing {
				t.nextFrame()
				s.observer.RefreshView()
			}
		})
	})
}
