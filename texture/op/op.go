// Package op describes the operations on a texture as data. The window builds its controls from a Spec's
// parameters, --op and a recipe's [[step]] parse them, and a test writes the manual's table from them.
//
// Each operation is one file, which calls define. Nothing else needs to know of it.
package op

import (
	"cmp"
	"fmt"
	"image"
	"slices"
	"strings"

	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
)

// Group is the kind of thing that an operation changes.
type Group uint8

// The groups, in the order of menus.
const (
	Geometry Group = iota
	Channels
	Colour
	Normals
)

func (g Group) String() string {
	return [...]string{Geometry: "Size", Channels: "Channels", Colour: "Colour", Normals: "Normals"}[g]
}

// Spec is an operation.
type Spec struct {
	// Name is for commands and recipes, and Title for the window. Hint is a sentence without its full stop.
	Name, Title, Hint string
	// Aliases are other spellings of the name.
	Aliases []string
	Group   Group
	Params  []Param

	// Scoped is set if it can be kept to one surface or a selection.
	Scoped bool
	// Remixes is set if it may fill a channel that the format lacks, or change what the channels mean.
	Remixes bool

	// Make returns the operation for some values, or what is wrong with them together.
	Make func(Values) (edit.Operation, error)
	// Resize returns the size that it gives a texture. It is nil if that never changes.
	Resize func(Values, texture.Extent) texture.Extent
	// Exact reports whether it only moves the stored bytes of such a texture. It is nil if it never does.
	Exact func(Values, texture.Desc) bool
	// Start returns, by key, the values to offer first in place of the defaults. It may be nil.
	Start func(Situation) map[string]string
}

// Situation is what an artist has in front of them when they pick an operation.
type Situation struct {
	texture.Desc
	// Selection is in texels of level 0. Without one it is the whole surface.
	Selection image.Rectangle
}

// specs is kept in the order of All, so that the order of the files does not matter.
var specs []*Spec

func define(s Spec) *Spec {
	specs = append(specs, &s)
	slices.SortFunc(specs, func(a, b *Spec) int {
		return cmp.Or(cmp.Compare(a.Group, b.Group), cmp.Compare(a.Name, b.Name))
	})
	return &s
}

// All returns every operation, by group and name. Do not change them.
func All() []*Spec { return slices.Clone(specs) }

// Find takes a name, an alias or a title, in any letter case and with or without its hyphens.
func Find(name string) (*Spec, error) {
	var known []string
	for _, s := range specs {
		if isOneOf(name, s.Name, s.Title) || isOneOf(name, s.Aliases...) {
			return s, nil
		}
		known = append(known, s.Name)
	}
	return nil, fmt.Errorf("no operation is called %q; use %s", name, names.List(known))
}

// spelling evens out what people write differently.
var spelling = strings.NewReplacer("-", "", "_", "", " ", "", "colour", "color", "centre", "center", "ise", "ize")

func fold(word string) string { return spelling.Replace(strings.ToLower(strings.TrimSpace(word))) }

func isOneOf(typed string, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return fold(word) == fold(typed) })
}

// always is the Make of an operation without parameters.
func always(operation edit.Operation) func(Values) (edit.Operation, error) {
	return func(Values) (edit.Operation, error) { return operation, nil }
}
