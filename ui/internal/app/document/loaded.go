package document

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/app/recovery"
)

// Loaded is a file that has been read, and is not yet a document.
type Loaded struct {
	Path string

	embedded  string // the name of a file that lies inside another, and has no path
	stamp     recovery.Stamp
	container file.Container
	step      Step         // of a recipe, only the form
	text      *recipe.Text // of a recipe, whose comments and spelling a save keeps
	picture   []byte       // the file, once it has been overwritten, since no encoder would give the same bytes

	conventions recipe.Conventions
	badRules    error // a mistake in the folder's settings, which keeps no file from opening
}

// Read opens a texture, a picture or a recipe. It may be called on any goroutine.
func Read(path string) (Loaded, error) { return readPart(path, "") }

// readPart is Read for one part of a picture. By default that is the one that the folder's rules name.
func readPart(path string, part texture.PartChoice) (Loaded, error) {
	return readBy(file.OpenPart, path, part)
}

// ReadWatching is Read that reports and stops as [file.OpenWatching] does.
func ReadWatching(ctx context.Context, path string, watch func(file.Partial)) (Loaded, error) {
	open := func(path string, part texture.PartChoice) (*texture.Texture, error) {
		return file.OpenWatching(ctx, path, part, watch)
	}
	return readBy(open, path, "")
}

// opener opens one part of a file.
type opener func(path string, part texture.PartChoice) (*texture.Texture, error)

func readBy(open opener, path string, part texture.PartChoice) (l Loaded, err error) {
	if caught := panics.Run(func() { l, err = read(open, path, part) }); caught != nil {
		return Loaded{Path: path}, fmt.Errorf("%s: %w", path, caught)
	}
	return l, err
}

func read(open opener, path string, part texture.PartChoice) (Loaded, error) {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	l := Loaded{Path: path, stamp: recovery.StampOf(path), step: Step{Name: "Reload", Form: DefaultSettings()}}
	l.conventions, l.badRules = recipe.ConventionsFor(path)
	if recipe.Is(path) {
		r, text, err := recipe.Open(path)
		if err != nil {
			return l, err
		}
		l.step.Form = settingsOf(r)
		l.text = text
		if !text.NamesOutput() {
			l.step.Form.Output.File = "" // so that it follows the recipe's name through Save As
		}
		_, err = r.Plan()
		return l, err
	}
	err := l.readTexture(open, part)
	return l, err
}

func (l *Loaded) readTexture(open opener, asked texture.PartChoice) error {
	part := cmp.Or(asked, l.conventions.Settings().Part)
	t, err := open(l.Path, part)
	if asked == "" && part != "" && err != nil {
		l.badRules, part = err, ""
		t, err = open(l.Path, "")
	}
	if err != nil {
		return err
	}
	l.step = stepOf(t, l.Path, l.conventions)
	l.container = containerOf(t)
	if t.Meta.Picture || hasOneSurface(t.Desc()) { // the form can link it as a picture
		l.step.Form.Links = &Links{Sources: []assemble.Source{{File: l.Path, Part: part}}}
		l.step.replayable = true
	}
	if convert.NeedsInterpreting(t) {
		l.step.stored = t
		l.step.State, err = interpreted(context.Background(), l.step.State, t)
	}
	return err
}

// interpreted returns a state with a picture as it is meant for the state's purpose.
func interpreted(ctx context.Context, s edit.State, stored *texture.Texture) (edit.State, error) {
	t, err := convert.Interpret(ctx, stored, s.Filtering())
	return s.WithTexture(t), err
}

// stepOf returns the step of a texture that has just been read.
func stepOf(t *texture.Texture, name string, rules recipe.Conventions) Step {
	s := Step{Name: "Reload", Form: DefaultSettings()}
	s.Form.Request = creation.Describe(t.Desc(), dds.HeaderOf(t) == dds.HeaderDX10)
	s.Form.Content = Own
	s.State, _ = rules.Open(t, name) // texels that cannot be read are reported by the view
	s.Form.Encoding = s.State.Settings
	return s
}

func hasOneSurface(d texture.Desc) bool { return d.Levels*d.Layers*d.Faces()*d.Depth == 1 }

// isTexture reports whether t came from a texture file, and not from a picture.
func isTexture(t *texture.Texture) bool {
	_, found := file.SourceContainer(t)
	return found
}

// containerOf goes by the content, whatever the file is called.
func containerOf(t *texture.Texture) file.Container {
	if isTexture(t) || t.Meta.Origin == nil {
		return file.ContainerOf(t)
	}
	c, _ := file.ParseContainer(t.Meta.Origin.Container()) // 0 for a type that is only read
	return c
}

// Texture returns nil for a recipe.
func (l Loaded) Texture() *texture.Texture { return l.step.State.Texture }

// State returns the texture with its purpose. It is zero for a recipe.
func (l Loaded) State() edit.State { return l.step.State }

// Current reports whether the file is still as it was read.
func (l Loaded) Current() bool { return recovery.StampOf(l.Path) == l.stamp }

// Close lets go of a file that is not to become a document.
func (l Loaded) Close() {
	if t := l.Texture(); t != nil {
		_ = t.Close() // it was only read
	}
}

// Hold reads a small file whole, so that other programs are free to rewrite it. It may be called on any goroutine.
func (l Loaded) Hold() {
	const small = 64 << 20
	if t := l.Texture(); t != nil && l.stamp.Size <= small {
		_ = t.Own() // if it has changed already, it is about to be reloaded
	}
}
