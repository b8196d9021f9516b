package document

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/blp"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/ktx"
	"github.com/texelier/texelier/texture/file/vtf"
	"github.com/texelier/texelier/texture/recipe"
)

// Output is where a recipe's texture goes.
type Output struct {
	File        string // "" for a DDS of the recipe's name
	Live        bool   // it is written whenever a picture or the recipe is saved
	Header      dds.Header
	Compression ktx.Compression
	VTFVersion  vtf.Version
	VTFFlags    vtf.FlagChange
	BLPVersion  blp.Version
}

func settingsOf(r *recipe.Recipe) Settings {
	s := DefaultSettings()
	s.Request = r.Request
	s.Encoding = r.Settings
	s.Content = Pictures
	s.Links = &Links{Sources: r.Sources, Steps: r.Steps}
	s.Output = Output{
		File:        r.Output.File,
		Live:        r.Output.Live,
		Header:      r.Output.Saving.Header,
		Compression: r.Output.Saving.Compression,
		VTFVersion:  r.Output.Saving.VTFVersion,
		VTFFlags:    r.Output.Saving.VTFFlags,
		BLPVersion:  r.Output.Saving.BLPVersion,
	}
	return s
}

func recipeOf(path string, s Step) *recipe.Recipe {
	o := s.Form.Output
	return &recipe.Recipe{
		Path:     path,
		Request:  s.Form.Request,
		Settings: s.Form.Encoding,
		Sources:  placed(s.Form.Links, s.State.Texture.Desc()),
		Steps:    s.Form.Links.Operations(),
		Output: recipe.Output{
			File: o.FileFor(path),
			Live: o.Live,
			Saving: file.Options{
				Header: o.Header, Compression: o.Compression,
				VTFVersion: o.VTFVersion, VTFFlags: o.VTFFlags, BLPVersion: o.BLPVersion,
			},
		},
	}
}

// FileFor returns where the texture of a recipe at some path goes.
func (o Output) FileFor(recipePath string) string {
	return cmp.Or(o.File, strings.TrimSuffix(recipePath, filepath.Ext(recipePath))+file.DDS.Ending())
}

// IsRecipe reports whether the document's file is a recipe.
func (d *Document) IsRecipe() bool { return recipe.Is(d.Path) }

// OutputFile returns where a recipe's texture goes.
func (d *Document) OutputFile() string { return d.Settings.Output.FileFor(d.Path) }

// WriteOutput writes a recipe's texture.
func (d *Document) WriteOutput(done Saved) {
	path := d.OutputFile()
	for _, source := range d.Settings.Links.List() {
		if sameFile(source.File, path) {
			done(nil, errors.New(path+" is also a source, and would be overwritten"))
			return
		}
	}
	d.SaveAs(path, done)
}

// picturesChanged builds the texture again, unless the artist's work under way unlinks it from its pictures.
func (d *Document) picturesChanged() {
	if d.Busy() || d.Previewing {
		d.whenSettled(d.rebuild)
		return
	}
	d.rebuild() // at once, in place of any build from the older pictures
}

func (d *Document) rebuild() {
	if d.Settings.Content == Pictures {
		d.apply(d.Settings, d.writeLive)
	}
}

// writeLive writes the output of a recipe that asks for that at every change.
func (d *Document) writeLive() {
	if form := d.Now().Form; !d.IsRecipe() || !form.Output.Live || form.Content != Pictures {
		return
	}
	d.WriteOutput(func(notes []texture.Note, err error) {
		d.waiting = notes
		if err != nil {
			d.host.Failed("Writing the output", err)
		}
	})
}

// IsSource reports whether a path is the document's own file, or one of its pictures.
func (d *Document) IsSource(path string) bool {
	isPicture := func(source assemble.Source) bool { return sameFile(source.File, path) }
	return d.Holds(path) || slices.ContainsFunc(d.Settings.Links.List(), isPicture)
}
