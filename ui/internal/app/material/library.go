// Package material is the state behind the Material view: which textures are in which slots, on what mesh and under
// what light. It knows nothing of widgets, and but for its functions that read files it belongs to the UI goroutine.
//
// A slot holds a [Texture], and never texels. That stands for the document of a tab or, while no tab has the file,
// for one that the [Library] has opened out of sight. Either way it follows every edit and every change on disk.
// Before each picture, [Library.Sync] turns each [Preview] into a view.Studio.
package material

import (
	"slices"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/samples"
)

// Host is what a library needs of the session.
type Host struct {
	Documents *document.Host
	// InBackground runs work off the UI goroutine, and what that returns on it, followed by a refresh.
	InBackground func(work func() (then func()))
	// PostThenRefresh runs a function on the UI goroutine, from any other.
	PostThenRefresh func(func())
	// Release starts work that must end before the window does.
	Release func(end func(done func()))
}

// Library has the textures that the previews of one session share.
type Library struct {
	host     Host
	textures []*Texture // of every tab and every preview, as of the last Sync
	previews []*Preview
	latest   *Preview // the last that showed, whose light and shape the next one starts with

	environments map[*samples.Environment]view.Environment
	encoding     chan struct{} // holds a value while a trial is encoded, since each takes all cores
}

// NewLibrary returns an empty one.
func NewLibrary(host Host) *Library {
	return &Library{
		host:         host,
		environments: map[*samples.Environment]view.Environment{},
		encoding:     make(chan struct{}, 1),
	}
}

// Textures returns those of the tabs and of the previews that can be drawn.
func (l *Library) Textures() []*Texture {
	return slices.DeleteFunc(slices.Clone(l.textures), func(t *Texture) bool { return t.Shown() == nil })
}

// Of returns the texture that stands for a tab's document.
func (l *Library) Of(doc *document.Document) *Texture {
	for _, t := range l.textures {
		if t.doc == doc {
			t.inTab = true
			return t
		}
	}
	t := l.file(doc.Path)
	if doc.Path == "" || t.inTab {
		t = l.add(&Texture{})
	}
	l.unload(t)
	t.doc, t.inTab = doc, true
	return t
}

// file returns the texture for an absolute path, which is read once a preview uses it.
func (l *Library) file(path string) *Texture {
	for _, t := range l.textures {
		if path != "" && t.Path() == path {
			return t
		}
	}
	return l.add(&Texture{path: path})
}

func (l *Library) add(t *Texture) *Texture {
	l.textures = append(l.textures, t)
	return t
}

// adopt returns the texture for a file that has been read, and takes over closing that.
func (l *Library) adopt(read document.Loaded) *Texture {
	t := l.file(read.Path)
	if read.Path == "" {
		t.embedded = &read
	}
	if t.doc != nil {
		read.Close()
		return t
	}
	t.doc, t.failure = document.Opened(*l.host.Documents, read), nil
	return t
}

// unload closes a texture's document, unless a tab has that.
func (l *Library) unload(t *Texture) {
	t.path = t.Path()
	if t.doc != nil && !t.inTab {
		l.host.Release(t.doc.Close)
	}
	t.doc, t.inTab, t.failure = nil, false, nil
	t.stopSplitting()
}

// load gives a texture a document if it has none, now or later.
func (l *Library) load(t *Texture) {
	switch {
	case t.doc != nil, t.reading, t.failure != nil:
	case t.path != "":
		l.read(t)
	case t.embedded != nil:
		t.doc = document.Opened(*l.host.Documents, *t.embedded)
	}
}

func (l *Library) read(t *Texture) {
	t.reading = true
	path := t.path
	l.host.InBackground(func() func() {
		read, err := document.Read(path)
		return func() {
			t.reading = false
			switch {
			case t.doc != nil, !slices.Contains(l.textures, t):
				read.Close()
			case err != nil:
				t.failure = err
			default:
				t.doc = document.Opened(*l.host.Documents, read)
			}
		}
	})
}

// Sync follows the tabs' documents and previews, lets go of all else, and brings the preview that shows up to date.
// That may be nil.
func (l *Library) Sync(open []*document.Document, previews []*Preview, shown *Preview) {
	for _, p := range l.previews {
		if !slices.Contains(previews, p) {
			l.retire(p)
		}
	}
	l.previews = previews
	for _, t := range l.textures {
		if t.inTab && t.doc.Closed() {
			l.unload(t)
		}
	}
	var wanted []*Texture
	for _, p := range previews {
		wanted = append(wanted, p.textures()...)
	}
	for _, t := range wanted {
		if !slices.Contains(l.textures, t) {
			l.add(t)
		}
	}
	for _, doc := range open {
		wanted = append(wanted, l.Of(doc))
	}
	l.keepOnly(wanted)
	if shown != nil {
		l.latest = shown
		shown.update()
	}
}

// retire ends the work of a preview that no tab has any more.
func (l *Library) retire(p *Preview) {
	p.retired = true
	p.environment.Stop()
	p.stopWatching()
	if l.latest == p {
		l.latest = l.NewPreview() // which keeps none of its textures alive
	}
}

func (l *Library) keepOnly(wanted []*Texture) {
	l.textures = slices.DeleteFunc(l.textures, func(t *Texture) bool {
		unwanted := !slices.Contains(wanted, t)
		if unwanted {
			l.unload(t)
		}
		return unwanted
	})
}

// Close lets go of everything.
func (l *Library) Close() { l.Sync(nil, nil, nil) }
