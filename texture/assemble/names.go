package assemble

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/texelier/texelier/internal/filename"
	"github.com/texelier/texelier/texture"
)

// faceNames has the words that file names use for each face. The first is the one that we write.
var faceNames = [texture.CubeFaces][]string{
	texture.PositiveX: {"px", "posx", "xpos", "positivex", "xp", "+x", "right", "rt"},
	texture.NegativeX: {"nx", "negx", "xneg", "negativex", "xn", "-x", "left", "lf"},
	texture.PositiveY: {"py", "posy", "ypos", "positivey", "yp", "+y", "top", "up"},
	texture.NegativeY: {"ny", "negy", "yneg", "negativey", "yn", "-y", "bottom", "down", "dn"},
	texture.PositiveZ: {"pz", "posz", "zpos", "positivez", "zp", "+z", "front", "ft"},
	texture.NegativeZ: {"nz", "negz", "zneg", "negativez", "zn", "-z", "back", "bk"},
}

const digits = "0123456789"

// Name returns a file name for a surface, without an ending.
// It is like base_layer2_px_slice3_mip1, less the parts that never vary.
func Name(base string, d texture.Desc, s texture.Surface) string {
	if d.Layers > 1 {
		base += fmt.Sprint("_layer", s.Layer)
	}
	if d.Kind == texture.KindCube {
		base += "_" + faceNames[s.Face][0]
	}
	if d.Kind == texture.KindVolume {
		base += fmt.Sprint("_slice", s.Slice)
	}
	if d.Levels > 1 {
		base += fmt.Sprint("_mip", s.Level)
	}
	return base
}

// Stem returns a file's name without its folder and ending.
func Stem(path string) string { return filename.WithoutEnding(filepath.Base(path)) }

var (
	// numberedParts matches the end of what Name writes. Its groups are the layer, the slice and the level.
	numberedParts = regexp.MustCompile(`(?i)(?:_layer(\d{1,4}))?(?:_[pn][xyz])?(?:_slice(\d{1,4}))?(?:_mip(\d{1,2}))?$`)
	// nameWords matches the words of a name that may stand for a face.
	nameWords = regexp.MustCompile(`[+-][xyzXYZ](?:\b|_)` + // +x
		`|(?i:pos|neg)(?i:[a-z]{5})?[_ -]?[xyzXYZ]` + // posx, positive_x
		`|[A-Z]?[a-z]+|[A-Z]+`) // Right, RT
	numbers = regexp.MustCompile(`\d+`)
)

// placeOf reads what Name writes, and the usual names of faces.
func placeOf(path string) Place {
	match := numberedParts.FindStringSubmatch(Stem(path))
	number := func(text string) Index {
		if n, err := strconv.Atoi(text); err == nil {
			return At(n)
		}
		return Any
	}
	face, _ := faceOf(path)
	layer, slice, level := number(match[1]), number(match[2]), number(match[3])
	return Place{Layer: layer, Face: face, Slice: slice, Level: max(level.Value(), 0)}
}

// faceOf returns the last face that a name has, and the name with a "*" in its place.
func faceOf(path string) (face Index, rest string) {
	name := Stem(path)
	for _, match := range slices.Backward(nameWords.FindAllStringIndex(name, -1)) {
		start, end := match[0], match[1]
		word := withoutGaps(strings.ToLower(name[start:end]))
		for f, words := range faceNames {
			if slices.Contains(words, word) {
				return At(f), name[:start] + "*" + name[end:]
			}
		}
	}
	return faceAtEnd(name)
}

// withoutGaps drops underscores, spaces and dashes, but for a dash that is a minus sign.
func withoutGaps(word string) string {
	joined := strings.NewReplacer("_", "", " ", "", "-", "").Replace(word)
	if strings.HasPrefix(word, "-") {
		return "-" + joined
	}
	return joined
}

// faceAtEnd is faceOf for a name without a gap, such as skyright or skylf. The longest word counts.
func faceAtEnd(name string) (face Index, rest string) {
	rest = name
	longest := 0
	for f, words := range faceNames {
		for _, word := range words {
			start := len(name) - len(word)
			if start > 0 && len(word) > longest && strings.EqualFold(name[start:], word) {
				face, rest = At(f), name[:start]+"*"
				longest = len(word)
			}
		}
	}
	return face, rest
}

// inOrder sorts paths that are numbered, or that a shell or a folder has listed. Others were put in order by hand.
func inOrder(paths []string) []string {
	sorted := slices.SortedFunc(slices.Values(paths), Natural)
	lacksNumber := func(path string) bool { return !strings.ContainsAny(Stem(path), digits) }
	numbered := !slices.ContainsFunc(paths, lacksNumber)
	repeats := len(slices.Compact(slices.Clone(sorted))) < len(paths)
	if numbered && !repeats || slices.IsSorted(paths) {
		return sorted
	}
	return paths
}

// Natural orders names as people do: 2 before 10, in any letter case.
func Natural(a, b string) int {
	x, y := strings.ToLower(a), strings.ToLower(b)
	for x != "" && y != "" {
		headX, headY := leadingDigits(x), leadingDigits(y)
		var order int
		if headX != "" && headY != "" {
			order = compareNumbers(headX, headY)
		} else {
			headX, headY = x[:1], y[:1]
			order = cmp.Compare(headX, headY)
		}
		if order != 0 {
			return order
		}
		x, y = x[len(headX):], y[len(headY):]
	}
	return cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(a, b))
}

// compareNumbers orders runs of digits, however long, by their value.
func compareNumbers(a, b string) int {
	a, b = strings.TrimLeft(a, "0"), strings.TrimLeft(b, "0")
	return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
}

func leadingDigits(text string) string {
	return strings.TrimSuffix(text, strings.TrimLeft(text, digits))
}

// Siblings returns the files beside one whose names differ from its only in numbers, or for a cube in the face.
func Siblings(path string, cube bool) (paths []string) {
	folder := filepath.Dir(path)
	entries, err := os.ReadDir(folder)
	if err != nil {
		return []string{path}
	}
	want := namePattern(path, cube)
	for _, entry := range entries {
		if !entry.IsDir() && namePattern(entry.Name(), cube) == want {
			paths = append(paths, filepath.Join(folder, entry.Name()))
		}
	}
	return paths
}

// namePattern returns what a file's name shares with those of its siblings.
func namePattern(path string, cube bool) string {
	pattern := numbers.ReplaceAllString(Stem(path), "#")
	if face, rest := faceOf(path); cube && face != Any {
		pattern = numberedParts.ReplaceAllString(rest, "")
	}
	return strings.ToLower(pattern + filename.Ending(path))
}
