// Package status is the bar at the bottom of the window: one line of text, and the progress of long work.
package status

import (
	"fmt"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/app/jobs"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Bar sums the texture up, and gives way to a message or to a control's hint.
type Bar struct {
	Root *fyne.Container

	text, progress *widget.Label
	task           *fyne.Container
	post           func(func())

	summary, message, hinted string
	failed                   bool // the message is an error
	dirty                    bool // the document had unsaved edits when it was last shown
	running                  *jobs.Task
}

// A task that ends sooner than this never shows.
const taskDelay = 200 * time.Millisecond

// New returns an empty bar. post runs a function on the UI goroutine, and cancel stops the task that shows.
func New(post func(func()), cancel func()) *Bar {
	s := &Bar{post: post, text: widget.NewLabel(""), progress: widget.NewLabel("")}
	s.text.Truncation = fyne.TextTruncateEllipsis
	s.task = container.NewHBox(s.progress, widget.NewButton("Cancel", cancel))
	s.task.Hide()
	s.Root = container.NewBorder(widget.NewSeparator(), nil, widgets.Gap(2), s.task, s.text)
	return s
}

// Hint shows a control's explanation, until it is called with "".
func (s *Bar) Hint(text string) {
	s.hinted = text
	s.update()
}

// Say shows a message until the texture changes.
func (s *Bar) Say(text string) {
	s.message = text
	s.failed = false
	s.hinted = ""
	s.update()
}

// Fail shows why the texture cannot be drawn, until it changes.
func (s *Bar) Fail(err error) {
	s.message = "Cannot show this: " + wording.Reworded(err.Error())
	s.failed = true
	s.update()
}

func (s *Bar) update() {
	text, importance := s.summary, widget.MediumImportance
	switch {
	case s.hinted != "":
		text = s.hinted
	case s.failed:
		text, importance = s.message, widget.DangerImportance
	case s.message != "":
		text = s.message
	}
	widgets.SetImportance(s.text, importance)
	widgets.SetText(s.text, text)
}

// Remark shows the summary with a remark, until the texture changes.
func (s *Bar) Remark(remark string) { s.Say(s.summary + "  ·  " + remark) }

// Show brings the bar up to date. A new summary or a first unsaved edit ends the message. task may be nil.
func (s *Bar) Show(summary string, dirty bool, task *jobs.Task) {
	edited := dirty && !s.dirty
	s.dirty = dirty
	if edited || summary != s.summary {
		s.summary = summary
		s.message = ""
		s.failed = false
		s.update()
	}
	if task != s.running && task != nil {
		time.AfterFunc(taskDelay, func() { s.post(s.showTask) })
	}
	s.running = task
	s.showTask()
}

func (s *Bar) showTask() {
	visible := s.running != nil && time.Since(s.running.Started) >= taskDelay
	if visible {
		text := fmt.Sprintf("%s %.0f%%", s.running.Name, 100*s.running.Done)
		if left := s.running.Left(); left > 0 {
			text += fmt.Sprintf(", %v left", left)
		}
		widgets.SetText(s.progress, text)
	}
	if widgets.SetVisible(s.task, visible) || visible {
		s.Root.Refresh()
	}
}

// Summarise describes a tab's texture in a line.
func Summarise(t *session.Tab) string {
	if t.Doc.Shown.Texture == nil {
		return ""
	}
	d := t.Desc
	parts := []string{wording.KindName(d.Kind) + " " + view.SizeName(d.Extent(0))}
	if d.Layers > 1 {
		parts = append(parts, fmt.Sprintf("array of %d", d.Layers))
	}
	parts = append(parts, wording.FormatName(d.Format), wording.Plural(d.Levels, "level"))
	switch h := t.Holding; {
	case !t.HasPicture():
	case h.Held != h.Format:
		parts = append(parts, "GPU: converted on the CPU to "+wording.FormatName(h.Held))
	default:
		parts = append(parts, "GPU: native")
	}
	return strings.Join(parts, "  ·  ")
}
