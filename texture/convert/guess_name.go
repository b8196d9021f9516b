package convert

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/texelier/texelier/internal/filename"
)

// nameHint is what the end of a file's name suggests.
type nameHint uint8

const (
	noHint nameHint = iota
	colourHint
	normalHint
	bumpHint // a normal map in some engines, and a height map in others
	dataHint
	weakDataHint // words that colour textures have too, as in "door_metal" or a specular colour
)

// The words that end the names of game textures.
var nameEndings = map[nameHint][]string{
	colourHint: strings.Fields(`d c bc col color colour diff diffuse albedo basecolor e emissive emission glow`),
	normalHint: strings.Fields(`n nm nrm nor norm nrml nml nmap normal normals normalmap ddn ddna nohq msn local`),
	bumpHint:   strings.Fields(`bump bumpmap`),
	dataHint: strings.Fields(`orm rma mra rmo rmao mrao smdi ao occlusion roughness glossiness smoothness metallic
		metalness height heightmap disp displacement cavity curvature thickness anisotropy maskmap masks flowmap
		splat splatmap weights lut lookup sdf bump#`),
	weakDataHint: strings.Fields(`s spec specular gloss rough metal h arm mask flow noise data`),
}

// wordStems are found inside a run of words too, as in "occlusionroughnessmetal".
var wordStems = []struct {
	stem string
	hint nameHint
}{
	{"normal", normalHint},
	{"roughness", dataHint},
	{"occlusion", dataHint},
	{"metallic", dataHint},
	{"specular", weakDataHint},
	{"diffuse", colourHint},
	{"albedo", colourHint},
}

var (
	// fillerWords may follow the word that counts.
	fillerWords = strings.Fields(`map gl dx ogl opengl directx tex texture lod os ws object world tangent space`)
	// interfaceWords name pictures that are drawn at their own size, or the folders that hold them.
	interfaceWords = strings.Fields(`ui gui hud interface menu menus icon icons button buttons btn slider cursor cursors
		font fonts logo splash loading loadingscreen loadingscreens portrait portraits thumbnail thumbnails
		intro crosshair reticle`)
	// tableWords name textures that a shader looks values up in, and backdrops, which are never far away.
	tableWords = strings.Fields(`lut luts lookup ramp ramps gradient palette brdf dither bluenoise colormap
		lightmap lightmaps irr irradiance sky skybox skyboxes cubemap environment_maps
		pos neg posx posy posz negx negy negz`)
	// cutoutWords name things that are drawn with an alpha test.
	cutoutWords = strings.Fields(`leaf leafs leaves foliage grass tree trees bush plant fern branch fence grate hair`)
)

// wordPattern splits at punctuation and digits, and where a capital starts a word. ETC1S is one word, or its
// last letter would pass for a suffix.
var wordPattern = regexp.MustCompile(`(?i:etc1s)|[A-Z]?[a-z]+#?|[A-Z]+#?|[0-9]+[kK]?`)

func wordsOf(text string) []string {
	words := wordPattern.FindAllString(text, -1)
	for i, word := range words {
		words[i] = strings.ToLower(word)
	}
	return words
}

// fileName is what the path of a file says.
type fileName struct{ words, folderWords []string }

func parseName(name string) fileName {
	const nearFolders = 3 // those further up are the user's, not the game's
	if name == "" {
		return fileName{}
	}
	if whole, err := filepath.Abs(name); err == nil {
		name = whole
	}
	parts := strings.Split(strings.ReplaceAll(name, `\`, "/"), "/")
	base, folders := parts[len(parts)-1], parts[:len(parts)-1]
	parsed := fileName{words: wordsOf(filename.WithoutEnding(base))}
	for _, folder := range folders[max(len(folders)-nearFolders, 0):] {
		parsed.folderWords = append(parsed.folderWords, strings.ToLower(folder))
	}
	return parsed
}

// hint goes by the last word that means anything.
func (n fileName) hint() nameHint {
	for i, word := range slices.Backward(n.words) {
		isSuffix := i > 0 || len(word) > 2 // a file called "n" says nothing
		if hint := hintOf(word); hint != noHint && isSuffix {
			return hint
		}
		isNumber := unicode.IsDigit(rune(word[0]))
		if !isNumber && !slices.Contains(fillerWords, word) {
			break
		}
	}
	if slices.Contains(n.words, "normal") {
		return normalHint
	}
	return noHint
}

func hintOf(word string) nameHint {
	for hint, endings := range nameEndings {
		if slices.Contains(endings, word) {
			return hint
		}
	}
	for _, known := range wordStems {
		if strings.Contains(word, known.stem) {
			return known.hint
		}
	}
	return noHint
}

// mentions reports whether one of some words is in the name, or is a near folder's whole name.
func (n fileName) mentions(list []string) bool {
	listed := func(word string) bool { return slices.Contains(list, word) }
	return slices.ContainsFunc(n.words, listed) || slices.ContainsFunc(n.folderWords, listed)
}

// IsNamedUnscaled reports whether a file's name or folder says that it is interface art, a table or a backdrop.
func IsNamedUnscaled(path string) bool {
	name := parseName(path)
	return name.mentions(interfaceWords) || name.mentions(tableWords)
}
