package mip

import (
	"fmt"
	"strings"

	"github.com/texelier/texelier/internal/names"
)

// Edge is what a filter finds past the border. A cube has its other faces there.
//
// The constants are one mode for all axes. EdgesOf joins a mode for U (left and right) with another for V (top and
// bottom). A volume's depth takes that of V.
type Edge uint8

// The edge modes.
const (
	Clamp Edge = iota
	Wrap
	Mirror
)

// The low bits of an Edge are the mode of U. The high bits are 0 if V has the same, and else its mode plus 1.
const (
	vShift = 4
	uMask  = 1<<vShift - 1
)

var edges = names.Table[Edge]{What: "edge mode", Entries: []names.Entry[Edge]{
	{Value: Clamp, Name: "clamp", About: "the border goes on"},
	{Value: Wrap, Name: "wrap", About: "the texture tiles"},
	{Value: Mirror, Name: "mirror", About: "the texture is reflected"},
}}

// Edges returns the three plain modes.
func Edges() []Edge { return edges.Values() }

// EdgesOf returns the edge with the U of one and the V of another. Two equal modes give that mode itself.
func EdgesOf(u, v Edge) Edge {
	if u.U() == v.V() {
		return u.U()
	}
	return u.U() | (v.V()+1)<<vShift
}

// U returns the plain mode of the left and right borders.
func (e Edge) U() Edge { return e & uMask }

// V returns the plain mode of the top and bottom borders, and of a volume's front and back.
func (e Edge) V() Edge {
	if e == e.U() {
		return e
	}
	return e>>vShift - 1
}

// ParseEdge reads one mode, or those of U and V with a comma or spaces between them, in any letter case.
func ParseEdge(text string) (Edge, error) {
	words := strings.Fields(text)
	if strings.Contains(text, ",") {
		words = strings.Split(text, ",")
	}
	if len(words) < 2 {
		return edges.Parse(text)
	}
	if len(words) > 2 {
		return Clamp, fmt.Errorf("%q is more than two edge modes; give one, or U and V as in wrap,clamp", text)
	}
	u, err := edges.Parse(words[0])
	if err != nil {
		return Clamp, err
	}
	v, err := edges.Parse(words[1])
	if err != nil {
		return Clamp, err
	}
	return EdgesOf(u, v), nil
}

// String returns a mode, such as "wrap", or those of U and V if they differ, such as "wrap,clamp".
func (e Edge) String() string {
	if e.U() == e.V() {
		return edges.Name(e.U())
	}
	return edges.Name(e.U()) + "," + edges.Name(e.V())
}

// About returns a line on what the mode does.
func (e Edge) About() string {
	if e.U() == e.V() {
		return edges.About(e.U())
	}
	return fmt.Sprintf("%s across, and %s up and down", edges.About(e.U()), edges.About(e.V()))
}

// Index returns the texel that stands at any place along an axis, by the mode of U. For V, use e.V().Index.
func (e Edge) Index(i, size int) int {
	switch {
	case i >= 0 && i < size:
		return i
	case e.U() == Wrap:
		return (i%size + size) % size
	case e.U() == Mirror:
		i = Wrap.Index(i, 2*size)
		return min(i, 2*size-1-i)
	}
	return min(max(i, 0), size-1)
}

// EveryEdge returns the plain modes, and then each pair of two.
func EveryEdge() []Edge {
	all := Edges()
	for _, u := range Edges() {
		for _, v := range Edges() {
			if u != v {
				all = append(all, EdgesOf(u, v))
			}
		}
	}
	return all
}
