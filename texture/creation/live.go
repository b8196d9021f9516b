package creation

import (
	"context"
	"errors"
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/d3d9"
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
	Resource device.Resource  // on the GPU; it belongs to the Live
	Copy     *texture.Texture // of a texture that is not on the GPU
	Label    string           // how it differs from the document; empty if it does not
}

// Loss is what a lost device did to a texture.
type Loss struct {
	Survived bool   // the texture can still be used
	Message  string // what happened, for people
}

// apiTexture is a texture of either API.
type apiTexture interface {
	Resource() device.Resource
	Contents() (*texture.Texture, error)
	Notes() []string
	Release()

	animation() Animation
	label() string
	// draw binds the texture as a target, and has a function draw into some of its levels.
	draw(func(target device.Resource, levels int) error) error
	// rewrite locks or maps each surface in turn, for a painter to fill.
	rewrite(paint painter) error
	lose() (Loss, error)
}

// scene is a resource that can be drawn into. One in ordinary memory is not.
type scene interface {
	DrawScene(seconds float64, levels int) error
}

// Live is what a device made of a request. It belongs to one goroutine at a time, which must Release it.
type Live struct {
	texture apiTexture
	request Request
	verdict Verdict
	doc     *texture.Texture
	copy    *texture.Texture // of a texture that is not on the GPU; doc itself if the GPU cannot hold it
	lost    bool
}

// Create makes the texture on a GPU, or in memory when gpu is nil, and fills it
// from doc, whose description is the verdict's. doc is only read, and must not change
// while the Live is in use. A request that the device refuses gives a *device.Refusal.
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
	l.texture, err = create(ctx, gpu, r, doc)
	if errors.Is(err, device.ErrGPULimit) {
		// The profile allows more than this GPU does, so the device works in memory and the preview is a copy.
		l.verdict.Notes = append(l.verdict.Notes,
			"This GPU cannot hold so large a texture: the preview uploads the part in view.")
		l.texture, err = create(ctx, device.NewMemoryGPU(), r.unlimited(), doc)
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

// Open returns a second texture, on a device of its own, for the resource that a Handle names. gpu and r are what the
// first was created with, and doc is what it was filled from. The resource lasts until both are released.
func Open(gpu device.GPU, r Request, doc *texture.Texture, handle d3d9.Handle) (*Live, error) {
	if gpu == nil {
		gpu = device.NewMemoryGPU()
	}
	if r.API == D3D11 || !r.Shared || handle == 0 {
		return nil, errors.New("only a shared texture of Direct3D 9Ex can be opened, by its handle")
	}
	verdict := CheckMemory(r, gpu.Limits())
	if verdict.Refusal != nil {
		return nil, &verdict.Refusal.Refusal
	}
	opened, err := call9(gpu, r, doc.Desc(), handle)
	if err != nil {
		return nil, err
	}
	return &Live{texture: opened, request: r, verdict: verdict, doc: doc}, nil
}

// Handle returns what Open takes, or 0 if the texture is not shared or not on the GPU.
func (l *Live) Handle() d3d9.Handle {
	if m, on9 := l.texture.(*texture9); on9 && l.copy == nil {
		return m.handle
	}
	return 0
}

// unlimited returns the request without this GPU's limits.
func (r Request) unlimited() Request {
	if r.Profile == ThisGPU {
		r.Profile = Reference
	}
	return r
}

func (l *Live) start() error {
	if l.texture.Resource() == nil {
		contents, err := l.texture.Contents()
		if err != nil {
			return err
		}
		l.copy, err = contents.Relabelled(l.request.Viewed(), l.doc.Meta)
		if err != nil {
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
	if r := l.texture.Resource(); r != nil {
		v.Notes = append(slices.Clip(v.Notes), r.Notes()...)
	}
	return v
}

// Preview returns what to show.
func (l *Live) Preview() Preview {
	switch {
	case l.lost:
		return Preview{}
	case l.copy != nil:
		return Preview{Copy: l.copy, Label: l.texture.label()}
	}
	return Preview{Resource: l.texture.Resource(), Label: l.texture.label()}
}

// Animation returns what Animate moves: NoAnimation after a loss, and where the GPU or the format does not allow it.
func (l *Live) Animation() Animation {
	if l.lost || l.copy == l.doc {
		return NoAnimation
	}
	a := l.texture.animation()
	_, drawable := l.texture.Resource().(scene)
	if a == SceneAnimation && !drawable || a == StreamAnimation && !l.doc.Desc().Format.CanEncode() {
		return NoAnimation
	}
	return a
}

// Animate draws the scene, or streams the band, as it stands at a time. The document does not change.
func (l *Live) Animate(seconds float64) error {
	switch l.Animation() {
	case SceneAnimation:
		return l.texture.draw(func(target device.Resource, levels int) error {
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
// A texture that does not survive has no Preview or Contents; Create another.
func (l *Live) LoseDevice() (Loss, error) {
	loss, err := l.texture.lose()
	l.lost = !loss.Survived
	return loss, err
}

// Contents returns a copy of what the texture holds, with the document's Meta.
func (l *Live) Contents() (*texture.Texture, error) {
	t, err := l.texture.Contents()
	if err == nil {
		t.Meta = l.doc.Meta
	}
	return t, err
}

// Release frees the texture, and with it the Resource of any Preview. Later calls do nothing.
func (l *Live) Release() { l.texture.Release() }

const (
	savingNote  = " Saving writes the fill."
	colorLabel  = "Render target: this is a scene that the GPU draws into it." + savingNote
	depthLabel  = "Depth target: this is the depth of a scene that the GPU draws." + savingNote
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
