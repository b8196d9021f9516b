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

	"github.com/texelier/texelier/texture"
)

// faceNames has the name that we write first.
var faceNames = [texture.CubeFaces]string{
	"px posx xpos positivex xp +x right rt", "nx negx xneg negativex xn -x left lf",
	"py posy ypos positivey yp +y top up", "ny negy yneg negativey yn -y bottom down dn",
	"pz posz zpos positivez zp +z front ft", "nz negz zneg negativez zn -z back bk",
}

// Name returns a file name, without an ending, for a surface: base_layer2_px_slice3_mip1, less the parts that never vary.
func Name(base string, d texture.Desc, s texture.Surface) string {
	if d.Layers > 1 {
		base += fmt.Sprint("_layer", s.Layer)
	}
	if d.Kind == texture.KindCube {
		base += "_" + faceNames[s.Face][:2]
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
func Stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

var (
	numberedParts = regexp.MustCompile(`(?i)(?:_layer(\d{1,4}))?(?:_[pn][xyz])?(?:_slice(\d{1,4}))?(?:_mip(\d{1,2}))?$`)
	nameWords     = regexp.MustCompile(`[+-][xyzXYZ](?:\b|_)|(?i:pos|neg)(?i:[a-z]{5})?[_ -]?[xyzXYZ]|[A-Z]?[a-z]+|[A-Z]+`)
	digitsOrNot   = regexp.MustCompile(`\d+|\D+`)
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
	return Place{Layer: number(match[1]), Face: face, Slice: number(match[2]), Level: max(number(match[3]).Value(), 0)}
}

// faceOf returns the face that a name ends in, and the name without it.
func faceOf(path string) (face Index, rest string) {
	name := Stem(path)
	for _, at := range slices.Backward(nameWords.FindAllStringIndex(name, -1)) {
		word := strings.NewReplacer("_", "", " ", "").Replace(strings.ToLower(name[at[0]:at[1]]))
		word = word[:1] + strings.ReplaceAll(word[1:], "-", "")
		for f, names := range faceNames {
			if slices.Contains(strings.Fields(names), word) {
				return At(f), name[:at[0]] + "*" + name[at[1]:]
			}
		}
	}
	rest = name
	for f, names := range faceNames { // without a gap, as in skyright or skylf
		for _, word := range strings.Fields(names) {
			if at := len(name) - len(word); at > 0 && strings.EqualFold(name[at:], word) && (face == Any || at+1 < len(rest)) {
				face, rest = At(f), name[:at]+"*"
			}
		}
	}
	return face, rest
}

// inOrder sorts paths that are numbered, or that a shell or a folder has listed. Others were put in order by hand.
func inOrder(paths []string) []string {
	sorted := slices.SortedFunc(slices.Values(paths), Natural)
	numbered := !slices.ContainsFunc(paths, func(path string) bool { return !strings.ContainsAny(Stem(path), "0123456789") })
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
		p, q := leadingDigits(x), leadingDigits(y)
		if p == "" || q == "" {
			p, q = x[:1], y[:1]
		}
		m, n := strings.TrimLeft(p, "0"), strings.TrimLeft(q, "0")
		if len(p) == 1 && len(q) == 1 {
			m, n = p, q
		}
		if order := cmp.Or(cmp.Compare(len(m), len(n)), cmp.Compare(m, n)); order != 0 {
			return order
		}
		x, y = x[len(p):], y[len(q):]
	}
	return cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(a, b))
}

func leadingDigits(text string) string {
	return text[:len(text)-len(strings.TrimLeft(text, "0123456789"))]
}

// Siblings returns the files beside one whose names differ from its only in numbers, or for a cube in the face.
func Siblings(path string, cube bool) (paths []string) {
	pattern := func(path string) string {
		name := Stem(path)
		if face, rest := faceOf(path); cube && face != Any {
			return strings.ToLower(numberedParts.ReplaceAllString(rest, "") + filepath.Ext(path))
		}
		return strings.ToLower(digitsOrNot.ReplaceAllStringFunc(name, func(run string) string {
			return map[bool]string{true: run, false: "#"}[leadingDigits(run) == ""]
		}) + filepath.Ext(path))
	}
	entries, err := os.ReadDir(filepath.Dir(path))
	if err != nil {
		return []string{path}
	}
	for _, entry := range entries {
		if !entry.IsDir() && pattern(entry.Name()) == pattern(path) {
			paths = append(paths, filepath.Join(filepath.Dir(path), entry.Name()))
		}
	}
	return paths
}
