package material

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/texelier/texelier/internal/filename"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/batch"
)

// sibling is a file of a material's set.
type sibling struct {
	path string
	// places is what its name says. It is nil for a suffix that we do not know, and then only a purpose counts.
	places []place
}

// The most files of a set that are read: with a known suffix, and just to learn their purpose.
const mostNamed, mostUnknown = 16, 4

// filesBeside returns the textures and pictures in a file's folder, but for the file itself.
func filesBeside(path string) (paths []string) {
	entries, _ := os.ReadDir(filepath.Dir(path)) // a folder that cannot be listed has no siblings to offer
	for _, entry := range entries {
		if !entry.IsDir() && batch.Opens(entry.Name()) && entry.Name() != filepath.Base(path) {
			paths = append(paths, filepath.Join(filepath.Dir(path), entry.Name()))
		}
	}
	return paths
}

// siblingsOf returns a file and then the others of its set, the better choice for a slot first.
// isColour is the file's purpose, which tells "rock_moss" as a set's name from a suffix that we do not know.
func siblingsOf(path string, isColour bool, others []string) []sibling {
	others = slices.Clone(others)
	slices.SortStableFunc(others, func(a, b string) int { return cmp.Compare(distance(path, a), distance(path, b)) })
	own := parseName(path)
	// The last word of "door_metal" may be a suffix, or the end of the set's name.
	sets := []string{own.whole(), own.set}
	if !isColour {
		sets = []string{own.set, cmp.Or(own.withoutLast(), own.set)}
	}
	best := membersOf(own.set, path, nil)
	for _, set := range sets {
		members := membersOf(set, path, others)
		if countNamed(members) > countNamed(best) || len(best) == 1 && set == own.set {
			best = members
		}
	}
	if variant := own.asVariant(); countNamed(best) == 0 && variant.places != nil {
		best = membersOf(variant.set, path, others)
		best[0].places = variant.places
	}
	return best
}

func countNamed(members []sibling) (count int) {
	for _, m := range members[1:] {
		if m.places != nil {
			count++
		}
	}
	return count
}

// distance ranks another file as the companion of one: of the same type first, and a normal map with green up.
func distance(path, other string) (d int) {
	const otherKind, otherEnding, greenDown, oneLetter = 8, 4, 2, 1
	if file.IsTexture(path) != file.IsTexture(other) {
		d += otherKind
	}
	if !strings.EqualFold(filename.Ending(path), filename.Ending(other)) {
		d += otherEnding
	}
	n := parseName(other)
	if n.mentions(greenDownWords) {
		d += greenDown
	}
	if len(n.words) > 0 && len(n.words[len(n.words)-1]) == 1 { // which says less than a word
		d += oneLetter
	}
	return d
}

// membersOf returns a file, and then the others of a set, each name in one type of file.
func membersOf(set, path string, others []string) []sibling {
	members := []sibling{{path: path, places: placesIn(set, parseName(path))}}
	var unknown []sibling
	for _, other := range others {
		n := parseName(other)
		places := placesIn(set, n)
		switch {
		case slices.ContainsFunc(members, func(m sibling) bool { return isTwin(m.path, other) }):
		case places != nil && len(members) < mostNamed:
			members = append(members, sibling{path: other, places: places})
		case set != "" && n.withoutLast() == set && len(unknown) < mostUnknown:
			unknown = append(unknown, sibling{path: other})
		}
	}
	return append(members, unknown...)
}

// placesIn returns what a name says if it is in a set, or else nil. The set's bare name is its base colour.
func placesIn(set string, n name) []place {
	switch set {
	case n.whole():
		return []place{whole(view.ColourSlot)}
	case n.set:
		return n.places
	}
	return nil
}

// isTwin reports whether two files have the same name but for their endings.
func isTwin(a, b string) bool {
	return strings.EqualFold(filename.WithoutEnding(a), filename.WithoutEnding(b))
}

// twinOf returns the picture that lies beside a texture file under its name, or the reverse, or "".
func twinOf(path string) string {
	for _, other := range filesBeside(path) {
		if isTwin(path, other) && file.IsTexture(path) != file.IsTexture(other) {
			return other
		}
	}
	return ""
}
