package material

import (
	"path/filepath"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/ui/internal/app/document"
)

// Texture is one that a slot or the light can read.
type Texture struct {
	doc   *document.Document // nil until it has been read, and once a tab without a file has closed
	inTab bool               // the document is a tab's, which closes it

	// Where to read it from while there is no document.
	path     string
	embedded *document.Loaded
	reading  bool
	failure  error

	splitting
}

// Path returns that of the file, or "".
func (t *Texture) Path() string {
	if t.doc != nil {
		return t.doc.Path
	}
	return t.path
}

// Name returns what the window calls the texture.
func (t *Texture) Name() string {
	if t.doc != nil {
		return t.doc.Name()
	}
	return filepath.Base(t.path)
}

// ForTab returns the document, which may be nil, and leaves closing it to the tab that the caller gives it.
func (t *Texture) ForTab() *document.Document {
	t.inTab = t.doc != nil
	return t.doc
}

// gone reports a texture of a closed tab that was never saved.
func (t *Texture) gone() bool { return t.doc == nil && t.path == "" && t.embedded == nil }

// Shown returns the texels as they are now, with any stroke or preview, or nil.
func (t *Texture) Shown() *texture.Texture {
	if t.doc == nil {
		return nil
	}
	shown := t.doc.Shown
	if shown.Source.Resource == nil && shown.Source.Texture != nil {
		return shown.Source.Texture // which has the format that a typeless one is viewed as
	}
	return shown.Texture
}

func (t *Texture) state() edit.State {
	if t.doc == nil {
		return edit.State{}
	}
	return t.doc.Now().State
}

// SuitsSlot reports whether the texture is flat.
func (t *Texture) SuitsSlot() bool { return isFlat(t.Shown()) }

func isFlat(t *texture.Texture) bool {
	return t != nil && t.Desc().Kind != texture.KindCube && t.Desc().Kind != texture.KindVolume
}

// SuitsLight reports whether the texture is a cube, or may be a panorama by its proportions or its floats.
func (t *Texture) SuitsLight() bool {
	shown := t.Shown()
	return t.IsLight() || isPanorama(shown) || isFlat(shown) && convert.IsLight(shown.Desc().Format)
}

func isPanorama(t *texture.Texture) bool { return isFlat(t) && t.Desc().Width == 2*t.Desc().Height }

// IsLight reports whether the texture is more likely meant as the light than for a slot.
func (t *Texture) IsLight() bool {
	shown := t.Shown()
	if !isPanorama(shown) {
		return shown != nil && shown.Desc().Kind == texture.KindCube
	}
	named := parseName(t.Name()).places
	isColour := t.state().Filtering().Purpose != mip.Normal && (named == nil || named[0].slot.IsColour())
	return isColour && convert.IsLight(shown.Desc().Format)
}
