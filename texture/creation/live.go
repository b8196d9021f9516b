package creation

import (
	"context"
	"errors"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// Animation is what a texture's usage lets move.
type Animation uint8

// The animations.
const (
	NoAnimation     Animation = iota
	SceneAnimation            // the GPU draws into it
	StreamAnimation           // the CPU rewrites it
)

// Preview is what to show of a live texture: a resource, a copy, or after a loss neither.
type Preview struct {
	Resource device.Resource
	Copy     *texture.Texture
	Label    string // how it differs from the document
}

// Loss is what a lost device did to a texture.
type Loss struct {
	Survived bool
	Message  string
}

// made is a texture of either API.
type made interface {
	Resource() device.Resource
	Contents() (*texture.Texture, error)
	Notes() []string
	Release()

	animation() Animation
	label() string
	draw(func(target device.Resource, levels int) error) error
	rewrite(paint painter) error
	lose() (Loss, error)
}

// scene is a resource that can be drawn into. One in ordinary memory is not.
type scene interface {
	DrawScene(seconds float64, levels int) error
}

// Live is what a device made of a request. It belongs to one goroutine at a time.
type Live struct {
	made    made
	request Request
	verdict Verdict
	doc     *texture.Texture
	copy    *texture.Texture // of a texture that is not on the GPU
	lost    bool
}

// Create makes the texture on a GPU, or in memory when gpu is nil, and fills it
// from doc, whose description is the verdict's. doc is only read.
func Create(ctx context.Context, gpu device.GPU, r Request, doc *texture.Texture) (*Live, error) {
	if gpu == nil {
		gpu = device.NewMemoryGPU()
	}
	l := &Live{request: r, verdict: CheckMemory(r, gpu.Limits()), doc: doc}
	if l.verdict.Refusal != nil {
		return nil, &l.verdict.Refusal.Refusal
	}
	create := create9
	if r.API == D3D11 {
		create = create11
	}
	var err error
	if l.made, err = create(ctx, gpu, r, doc); errors.Is(err, device.ErrGPULimit) {
		// The profile allows more than this GPU does, so the device works in memory and the preview is a copy.
		l.verdict.Notes = append(l.verdict.Notes, "This GPU cannot hold so large a texture: the preview uploads the part in view.")
		l.made, err = create(ctx, device.NewMemoryGPU(), r.unlimited(), doc)
		l.copy = doc
	}
	if err != nil {
		return nil, err
	}
	if err := l.start(); err != nil {
		l.Release()
		return nil, err
	}
	return l, nil
}

func (r Request) unlimited() Request {
	if r.Profile == ThisGPU {
		r.Profile = Reference
	}
	return r
}

func (l *Live) start() (err error) {
	if l.made.Resource() == nil {
		if l.copy, err = l.made.Contents(); err != nil {
			return err
		}
		if l.copy, err = l.copy.Relabelled(l.request.Viewed(), l.doc.Meta); err != nil {
			return err
		}
	}
	if l.Animation() == SceneAnimation {
		return l.Animate(0)
	}
	return nil
}

// Verdict returns the device's answer, with the GPU's notes.
func (l *Live) Verdict() Verdict {
	v := l.verdict
	if r := l.made.Resource(); r != nil {
		v.Notes = append(v.Notes[:len(v.Notes):len(v.Notes)], r.Notes()...)
	}
	return v
}

// Preview returns what to show.
func (l *Live) Preview() Preview {
	switch {
	case l.lost:
		return Preview{}
	case l.copy != nil:
		return Preview{Copy: l.copy, Label: l.made.label()}
	}
	return Preview{Resource: l.made.Resource(), Label: l.made.label()}
}

// Animation returns what Animate moves.
func (l *Live) Animation() Animation {
	_, drawable := l.made.Resource().(scene)
	switch a := l.made.animation(); {
	case l.lost, l.copy == l.doc, a == SceneAnimation && !drawable, a == StreamAnimation && !l.doc.Desc().Format.CanEncode():
		return NoAnimation
	default:
		return a
	}
}

// Animate draws the scene, or streams the band, as it stands at a time.
func (l *Live) Animate(seconds float64) error {
	switch l.Animation() {
	case SceneAnimation:
		return l.made.draw(func(target device.Resource, levels int) error {
			if s, ok := target.(scene); ok {
				return s.DrawScene(seconds, levels)
			}
			return nil
		})
	case StreamAnimation:
		return l.stream(seconds)
	case NoAnimation:
	}
	return nil
}

// LoseDevice has the device lost and reset, as a program would handle it.
func (l *Live) LoseDevice() (Loss, error) {
	loss, err := l.made.lose()
	l.lost = !loss.Survived
	return loss, err
}

// Contents returns a copy of what the texture holds, with the document's Meta.
func (l *Live) Contents() (*texture.Texture, error) {
	t, err := l.made.Contents()
	if err == nil {
		t.Meta = l.doc.Meta
	}
	return t, err
}

// Release frees the texture.
func (l *Live) Release() { l.made.Release() }

const (
	keepsFill   = " Saving writes the fill."
	colorLabel  = "Render target: this is a scene that the GPU draws into it." + keepsFill
	depthLabel  = "Depth target: this is the depth of a scene that the GPU draws." + keepsFill
	streamLabel = "Dynamic: Play streams a band into it through "
	copyLabel   = " owns no texture on the GPU: this is a copy, uploaded to show it."
)

// Stored returns what goes into a file for a document made under a request: the
// document itself, with its lower levels rebuilt where the device generates them.
func Stored(ctx context.Context, r Request, doc *texture.Texture) (*texture.Texture, error) {
	if !r.GeneratesMips() {
		return doc, nil
	}
	live, err := Create(ctx, nil, r, doc)
	if err != nil {
		return nil, err
	}
	defer live.Release()
	made, err := live.Contents()
	if err != nil {
		return nil, err
	}
	return made.WithNotes(doc.Meta.Notes), nil
}
