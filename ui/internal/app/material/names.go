package material

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/texelier/texelier/internal/filename"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture/assemble"
)

// What the names of game textures say: which belong together, and what each one's channels hold.

// place is where some channels of a texture go.
type place struct {
	slot    view.Slot
	channel assemble.Channel
	gloss   bool // of the roughness slot
}

func whole(slot view.Slot) place         { return place{slot: slot} }
func occlusion(c assemble.Channel) place { return place{slot: view.OcclusionSlot, channel: c} }
func roughness(c assemble.Channel) place { return place{slot: view.RoughnessSlot, channel: c} }
func metalness(c assemble.Channel) place { return place{slot: view.MetalnessSlot, channel: c} }
func specular(c assemble.Channel) place  { return place{slot: view.SpecularSlot, channel: c} }
func gloss(c assemble.Channel) place     { return place{slot: view.RoughnessSlot, channel: c, gloss: true} }

// The channels, for the table below.
const (
	red   = assemble.Red
	green = assemble.Green
	blue  = assemble.Blue
	alpha = assemble.Alpha
)

// suffixes lists the ends of names, without what parts their words. A place in alpha counts only if alpha is in use.
var suffixes = []struct {
	words  string
	places []place
}{
	{
		"d diff dif diffuse albedo alb basecolor basecolour base bc c co ca col color colour a albedotransparency",
		[]place{whole(view.ColourSlot)},
	},
	{"n nm nrm nor norm nrml nml nmap normal normals ddn nohq msn local bump b", []place{whole(view.NormalSlot)}},
	{"ddna", []place{whole(view.NormalSlot), gloss(alpha)}},
	{"r rough roughness rgh", []place{roughness(red)}},
	{"g gloss glossiness smooth smoothness", []place{gloss(red)}},
	{"m met metal metallic metalness mtl", []place{metalness(red)}},
	{"ao occ occlusion ambientocclusion mixedao", []place{occlusion(red)}},
	{
		"s spec specular sg specgloss specularglossiness specularsmoothness",
		[]place{whole(view.SpecularSlot), gloss(alpha)},
	},
	{"e em emit emissive emission glow illum selfillum", []place{whole(view.EmissionSlot)}},
	{"opacity alpha", []place{{slot: view.OpacitySlot, channel: red}}},
	{"h height disp displace displacement parallax", []place{{slot: view.HeightSlot, channel: red}}},
	{
		"orm arm aorm occlusionroughnessmetallic occlusionroughnessmetal",
		[]place{occlusion(red), roughness(green), metalness(blue)},
	},
	{"rma rmo rmao", []place{roughness(red), metalness(green), occlusion(blue)}},
	{"mra mro mrao", []place{metalness(red), roughness(green), occlusion(blue)}},
	{"mr metallicroughness metalroughness metalrough roughnessmetallic", []place{roughness(green), metalness(blue)}},
	{"metallicsmoothness metallicgloss", []place{metalness(red), gloss(alpha)}},
	{"maskmap", []place{metalness(red), occlusion(green), gloss(alpha)}},
	{"smdi", []place{specular(green), gloss(blue)}},
}

var (
	// fillerWords may follow the suffix, and say nothing of which set a file is in.
	fillerWords = slices.Concat(strings.Fields("map tex texture"), greenUpWords, greenDownWords)

	greenUpWords   = strings.Fields("gl ogl opengl")
	greenDownWords = strings.Fields("dx directx")
)

// wordPattern splits at punctuation and digits, and where a capital starts a word.
var wordPattern = regexp.MustCompile(`(?i:open_?gl|direct_?x)|\p{Lu}?\p{Ll}+|\p{Lu}+|\p{Lo}+|[0-9]+[kK]?|#`)

// name is what a file's name says.
type name struct {
	words  []string
	set    string  // all but the suffix; the same for every texture of a material
	places []place // nil without a known suffix, and then set is the whole name
}

func parseName(path string) name {
	var words []string
	for _, word := range wordPattern.FindAllString(filename.WithoutEnding(filepath.Base(path)), -1) {
		words = append(words, strings.ReplaceAll(strings.ToLower(word), "_", ""))
	}
	return nameOf(words)
}

func nameOf(words []string) name {
	n := name{words: words}
	n.set = n.whole()
	// A size or a tile's number may follow the suffix too, and does tell sets apart.
	numbers := ""
	for end := len(n.words); end > 0; end-- {
		if start, places := suffixOf(n.words[:end]); places != nil {
			n.set = strings.Join(n.words[:start], "") + numbers
			n.places = places
			break
		}
		last := n.words[end-1]
		if isNumber(last) {
			numbers = last + numbers
		} else if !slices.Contains(fillerWords, last) {
			break
		}
	}
	return n
}

func isNumber(word string) bool { return unicode.IsDigit(rune(word[0])) }

// suffixOf returns where the longest known suffix of some words starts, and its places.
func suffixOf(words []string) (start int, places []place) {
	const mostWords, shortestAlone = 3, 3 // a file called "n" says nothing
	for start = max(len(words)-mostWords, 0); start < len(words); start++ {
		joined := strings.Join(words[start:], "")
		spelt := start == len(words)-1 || len(joined) > len(words)-start // "a_o" is not "ao"
		if !spelt || start == 0 && len(joined) < shortestAlone && joined != "ao" {
			continue
		}
		if known := placesOf(joined); known != nil {
			return start, known
		}
	}
	return 0, nil
}

func placesOf(suffix string) []place {
	for _, known := range suffixes {
		words := strings.Fields(known.words)
		if slices.Contains(words, suffix) || slices.Contains(words, strings.TrimSuffix(suffix, "map")) {
			return known.places
		}
	}
	return nil
}

// whole returns all of the name, as a set would have it.
func (n name) whole() string { return strings.Join(n.words, "") }

// withoutLast returns the set that the name is in if its last word is a suffix that we do not know, or else "".
func (n name) withoutLast() string {
	last := len(n.words) - 1
	if n.places != nil || last < 1 || isNumber(n.words[last]) {
		return ""
	}
	return strings.Join(n.words[:last], "")
}

// asVariant reads "tank_diffuse_snow" as "tank_diffuse". The result has no places if the name is no such thing.
func (n name) asVariant() name {
	if n.withoutLast() == "" {
		return name{}
	}
	return nameOf(n.words[:len(n.words)-1])
}

func (n name) mentions(words []string) bool {
	return slices.ContainsFunc(n.words, func(word string) bool { return slices.Contains(words, word) })
}
