package ui

import (
	"fmt"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/document"
)

// statusBar sums the texture up, and gives way to a message or to a control's hint.
type statusBar struct {
	root           *fyne.Container
	text, progress *widget.Label
	task           *fyne.Container

	summary, message, hinted string
	failed, dirty            bool
	running                  *document.Task
	post                     func(func())
}

// A task that ends sooner than this never shows.
const taskDelay = 200 * time.Millisecond

func newStatusBar(post func(func()), cancel func()) *statusBar {
	s := &statusBar{post: post, text: widget.NewLabel(""), progress: widget.NewLabel("")}
	s.text.Truncation = fyne.TextTruncateEllipsis
	s.task = container.NewHBox(s.progress, widget.NewButton("Cancel", cancel))
	s.task.Hide()
	s.root = container.NewBorder(widget.NewSeparator(), nil, gap(2), s.task, s.text)
	return s
}

func (s *statusBar) hint(text string) {
	s.hinted = text
	s.update()
}

// say shows a message until the texture changes.
func (s *statusBar) say(text string) {
	s.message, s.hinted, s.failed = text, "", false
	s.update()
}

func (s *statusBar) fail(err error) {
	s.message, s.failed = "Cannot show this: "+err.Error(), true
	s.update()
}

func (s *statusBar) update() {
	text, importance := s.summary, widget.MediumImportance
	switch {
	case s.hinted != "":
		text = s.hinted
	case s.failed:
		text, importance = s.message, widget.DangerImportance
	case s.message != "":
		text = s.message
	}
	setImportance(s.text, importance)
	setText(s.text, text)
}

// add shows the summary with a remark, until the texture changes.
func (s *statusBar) add(remark string) { s.say(s.summary + "  ·  " + remark) }

func (s *statusBar) show(summary string, dirty bool, task *document.Task) {
	edited := dirty && !s.dirty
	if s.dirty = dirty; edited || summary != s.summary {
		s.summary, s.message, s.failed = summary, "", false
		s.update()
	}
	if task != s.running && task != nil {
		time.AfterFunc(taskDelay, func() { s.post(s.showTask) })
	}
	s.running = task
	s.showTask()
}

func (s *statusBar) showTask() {
	visible := s.running != nil && time.Since(s.running.Started) >= taskDelay
	if visible {
		text := fmt.Sprintf("%s %.0f%%", s.running.Name, 100*s.running.Done)
		if left := s.running.Left(); left > 0 {
			text += fmt.Sprintf(", %v left", left)
		}
		setText(s.progress, text)
	}
	if setVisible(s.task, visible) || visible {
		s.root.Refresh()
	}
}

func summarise(t *tab) string {
	if t.doc.Shown.Texture == nil {
		return ""
	}
	d := t.desc
	parts := []string{kindName(d.Kind) + " " + view.SizeName(d.Extent(0))}
	if d.Layers > 1 {
		parts = append(parts, fmt.Sprintf("array of %d", d.Layers))
	}
	parts = append(parts, formatName(d.Format, t.doc.Now().Form.Request.API), plural(d.Levels, "level"))
	switch h := t.holding; {
	case !t.hasPicture():
	case h.Held != h.Format:
		parts = append(parts, "GPU: converted on the CPU to "+h.Held.String())
	default:
		parts = append(parts, "GPU: native")
	}
	return strings.Join(parts, "  ·  ")
}

func kindName(k texture.Kind) string {
	return [...]string{texture.Kind1D: "1D", texture.Kind2D: "2D", texture.KindCube: "Cube", texture.KindVolume: "Volume"}[k]
}

func plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}
