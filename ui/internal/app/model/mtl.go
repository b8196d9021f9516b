package model

import (
	"bytes"
	"context"
	"math"
	"path/filepath"
	"strings"

	"github.com/texelier/texelier/internal/filename"
)

const (
	maxLibraries        = 256
	maxLibraryMaterials = 16 * MaxMaterials // a library may serve many models
)

// A materialLibrary is the MTL files of one OBJ.
type materialLibrary struct {
	*source
	named, loaded  map[string]bool
	byName, byFold map[string]*mtlMaterial
	incomplete     bool // a file is missing, and a note says so
}

// An mtlMaterial is what the file says, before any picture is looked for.
type mtlMaterial struct {
	folder  string
	numbers [mtlPropertyCount]mtlNumbers
	maps    [roleCount]*mtlMap
	bump    *mtlMap
}

type mtlNumbers struct {
	values [3]float32
	given  bool
}

type mtlProperty uint8

const (
	mtlDiffuse mtlProperty = iota
	mtlSpecular
	mtlEmission
	mtlExponent
	mtlDissolve
	mtlTransparency
	mtlRoughness
	mtlMetalness
	mtlPropertyCount
)

var mtlProperties = map[string]mtlProperty{
	"kd": mtlDiffuse, "ks": mtlSpecular, "ke": mtlEmission, "ns": mtlExponent,
	"d": mtlDissolve, "tr": mtlTransparency, "pr": mtlRoughness, "pm": mtlMetalness,
}

var mtlRoles = map[string]Role{
	"map_kd": BaseColour, "map_ks": Specular, "map_ns": Gloss, "map_ke": Emission, "map_d": Opacity,
	"map_pr": Roughness, "map_pm": Metalness, "map_ao": Occlusion,
	"norm": Normal, "map_norm": Normal, "map_kn": Normal, "disp": Height, "map_disp": Height,
}

// blenderRoles are the statements that Blender gives another meaning.
var blenderRoles = map[string]Role{"map_ns": Roughness, "map_refl": Metalness, "refl": Metalness}

func newMaterialLibrary(src *source) materialLibrary {
	return materialLibrary{
		source: src,
		named:  map[string]bool{}, loaded: map[string]bool{},
		byName: map[string]*mtlMaterial{}, byFold: map[string]*mtlMaterial{},
	}
}

// load follows an mtllib statement, which has one name with spaces or several without.
func (l *materialLibrary) load(ctx context.Context, names string) error {
	if names == "" || l.named[names] {
		return nil
	}
	l.named[names] = true
	if len(l.named) > maxLibraries {
		return tooMany("material files", maxLibraries)
	}
	if path := l.find(names, l.folder()); path != "" {
		return l.loadFile(ctx, path)
	}
	if several := splitLibraries(names); len(several) > 1 {
		for _, name := range several {
			if err := l.load(ctx, name); err != nil {
				return err
			}
		}
		return nil
	}
	// Renaming both files leaves the old name inside the OBJ.
	if path := l.find(filename.WithoutEnding(filepath.Base(l.path))+".mtl", l.folder()); path != "" && !l.loaded[path] {
		l.note("The material file %s was not found, so %s is used.", quote(names), quote(filepath.Base(path)))
		return l.loadFile(ctx, path)
	}
	l.incomplete = true
	l.note("The material file %s was not found. Put it beside the model to get its textures.", quote(names))
	return nil
}

// splitLibraries cuts after each word that ends in .mtl.
func splitLibraries(names string) []string {
	if len(names) > maxLibraries*maxNameBytes {
		return nil
	}
	var several, name []string
	for word := range strings.FieldsSeq(names) {
		word = strings.Trim(word, `"`)
		name = append(name, word)
		if strings.EqualFold(filepath.Ext(word), ".mtl") {
			several = append(several, strings.Join(name, " "))
			name = nil
		}
	}
	return several
}

func (l *materialLibrary) loadFile(ctx context.Context, path string) error {
	if l.loaded[path] {
		return nil
	}
	l.loaded[path] = true
	text, err := l.read(ctx, path)
	if err == nil {
		text, err = decodeText(text)
	}
	if err != nil {
		l.incomplete = true
		l.note("The material file %s cannot be read: %v.", quote(filepath.Base(path)), err)
		return ctx.Err()
	}
	byBlender := bytes.HasPrefix(text, []byte("# Blender"))
	current := &mtlMaterial{} // takes what comes before the first newmtl
	return eachStatement(ctx, text, func(s statement) error {
		keyword := strings.ToLower(string(s.keyword))
		if keyword != "newmtl" {
			if !current.set(keyword, s.rest, byBlender) {
				l.note("Line %d of %s is left out, as it lacks a number.", s.line, quote(filepath.Base(path)))
			}
			return nil
		}
		if len(l.byName) == maxLibraryMaterials {
			return tooMany("materials in its material files", maxLibraryMaterials)
		}
		current = &mtlMaterial{folder: filepath.Dir(path)}
		if name := s.rest.name(); l.byName[name] == nil {
			l.byName[name] = current
			l.byFold[foldName(name)] = current
		}
		return nil
	})
}

// set takes one statement, and returns false if it is known but makes no sense.
func (m *mtlMaterial) set(keyword string, rest words, byBlender bool) bool {
	if property, ok := mtlProperties[keyword]; ok {
		return m.numbers[property].parse(rest)
	}
	if role, ok := blenderRoles[keyword]; ok && byBlender {
		m.maps[role] = parseMap(rest)
	} else if role, ok := mtlRoles[keyword]; ok {
		m.maps[role] = parseMap(rest)
	} else if keyword == "bump" || keyword == "map_bump" {
		m.bump = parseMap(rest)
	}
	return true
}

// parse takes one number as grey.
func (n *mtlNumbers) parse(rest words) bool {
	var values point
	count := rest.numbers(values[:])
	if count < len(values) {
		values = point{values[0], values[0], values[0]}
	}
	single := values.single()
	if count == 0 || !finite(single[:]) {
		return false
	}
	*n = mtlNumbers{values: [3]float32{max(single[0], 0), max(single[1], 0), max(single[2], 0)}, given: true}
	return true
}

// copyTo sets as many factors as there are, if the file gave them.
func (n mtlNumbers) copyTo(factors ...*float32) {
	if !n.given {
		return
	}
	for i, factor := range factors {
		*factor = min(n.values[i], 1)
	}
}

// material returns the one that a usemtl statement names, and what its maps' options do to the UVs.
func (l *materialLibrary) material(name string) (Material, uvTransform) {
	found := l.byName[name]
	if found == nil {
		found = l.byFold[foldName(name)]
	}
	if found == nil {
		if name != "" && name != "(null)" && !l.incomplete {
			l.note("The material %s is in no material file, so it is plain.", quote(name))
		}
		found = &mtlMaterial{}
	}
	if name == "" {
		name = defaultMaterialName
	}
	material := plainMaterial(name)
	material.DoubleSided = true // OBJ does not say, and modellers show both sides
	found.setFactors(&material)
	placement := l.addMaps(&material, found)
	return material, placement
}

func (m *mtlMaterial) setFactors(to *Material) {
	to.Specular = [3]float32{0.04, 0.04, 0.04}
	m.numbers[mtlDiffuse].copyTo(&to.BaseColour[0], &to.BaseColour[1], &to.BaseColour[2])
	m.numbers[mtlSpecular].copyTo(&to.Specular[0], &to.Specular[1], &to.Specular[2])
	m.numbers[mtlMetalness].copyTo(&to.Metalness)
	to.Emission = m.numbers[mtlEmission].values

	// A Blinn-Phong lobe matches a microfacet one with alpha² = 2/(exponent+2), and alpha is roughness².
	exponent := float64(m.numbers[mtlExponent].values[0])
	to.Roughness = float32(math.Pow(2/(exponent+2), 0.25))
	m.numbers[mtlRoughness].copyTo(&to.Roughness)
	to.Gloss = 1 - to.Roughness

	// Some exporters write Tr 1 for an opaque surface.
	if transparency := m.numbers[mtlTransparency].values[0]; transparency < 1 {
		to.BaseColour[3] = 1 - transparency
	}
	m.numbers[mtlDissolve].copyTo(&to.BaseColour[3])
	if to.BaseColour[3] < 1 {
		to.Alpha = Blend
	}
}
