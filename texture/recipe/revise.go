package recipe

import (
	"errors"
	"image"
	"slices"
	"strconv"

	"github.com/texelier/texelier/internal/keyed"
	"github.com/texelier/texelier/texture/op"
)

// A table is revised by reading it back: while it reads as something other than is wanted, the first key that differs
// is set. Comparing old values with new ones would not do, since defaults depend on other keys: a height that is left
// out follows the width, a pool the usage, and an output the recipe's name.

// Text is a recipe as its file spelled it when it was opened. It never changes.
type Text struct {
	data   []byte
	recipe Recipe // what it read as then
}

// NamesOutput reports whether the text gives the output's file, which otherwise follows the recipe's name.
func (t *Text) NamesOutput() bool {
	tables, _ := readTables(t.data) // they have been read before
	return slices.ContainsFunc(tables, func(t *table) bool { return t.name == "output" && t.Has("file") })
}

// revision is the making of one recipe's file from an older text.
type revision struct {
	*page
	old, wanted *Recipe // both at the path that is being written
}

// revised returns the text with as few changes as make it read as r.
func (t *Text) revised(r *Recipe) ([]byte, error) {
	p, err := readPage(t.data)
	if err != nil {
		return nil, err
	}
	old := t.recipe
	old.Path = r.Path
	v := revision{page: p, old: &old, wanted: r}
	if r.version() != old.version() {
		p.set(p.blocks[0], "version", strconv.Itoa(r.version()))
	}
	for order := range tableKinds {
		if err := v.reviseKind(order); err != nil {
			return nil, err
		}
	}
	return p.bytes()
}

// reviseKind changes, moves, adds and removes the tables of one of tableKinds.
func (v revision) reviseKind(order int) error {
	kind := tableKinds[order]
	existing := slices.DeleteFunc(slices.Clone(v.blocks), func(b *block) bool { return b.name != kind.name })
	wanted := kind.write(v.wanted)
	origins := make([]int, len(wanted))
	switch {
	case kind.repeated:
		origins = match(kind.write(v.old), wanted)
	case len(existing) == 0:
		origins[0] = unmatched
	}
	var revised []*block
	for i, keys := range wanted {
		b := v.newBlock(kind)
		if origins[i] != unmatched {
			b = existing[origins[i]]
		}
		if err := v.reviseTable(kind, b, keys); err != nil {
			return err
		}
		hasKeys := slices.ContainsFunc(b.items, func(it item) bool { return it.key != "" })
		if hasKeys || origins[i] != unmatched {
			revised = append(revised, b)
		}
	}
	v.place(order, existing, revised)
	return nil
}

// place puts the revised tables of a kind on the page, in their order. Those that were there take the places that
// such tables had, and a new one follows the one before it.
func (v revision) place(order int, existing, revised []*block) {
	wasThere, stays := setOf(existing), setOf(revised)
	var blocks []*block
	placeNext := func() {
		blocks = append(blocks, revised[0])
		revised = revised[1:]
	}
	placeNew := func() {
		for len(revised) > 0 && !wasThere[revised[0]] {
			placeNext()
		}
	}
	for _, b := range v.blocks {
		switch {
		case stays[b]:
			placeNew()
			placeNext()
			placeNew()
		case wasThere[b]:
			blocks = append(blocks, v.remains(b))
			placeNew()
		case len(existing) == 0 && orderOf(b.name) > order:
			placeNew()
			blocks = append(blocks, b)
		default:
			blocks = append(blocks, b)
		}
	}
	placeNew()
	v.blocks = blocks
}

func setOf(blocks []*block) map[*block]bool {
	set := map[*block]bool{}
	for _, b := range blocks {
		set[b] = true
	}
	return set
}

func orderOf(name string) int {
	return slices.IndexFunc(tableKinds, func(k tableKind) bool { return k.name == name })
}

const unmatched = -1

// match returns for each wanted table the old one that it is a change of, or unmatched.
// A table's first key says what it is, such as a source's file, and the others where or how it applies.
func match(old, wanted []entries) []int {
	origins := slices.Repeat([]int{unmatched}, len(wanted))
	taken := make([]bool, len(old))
	for _, alike := range []func(a, b entries) bool{
		slices.Equal[entries],
		func(a, b entries) bool { return slices.Equal(a[1:], b[1:]) },
		func(a, b entries) bool { return a[0] == b[0] },
	} {
		for i := range wanted {
			for j := 0; j < len(old) && origins[i] == unmatched; j++ {
				if !taken[j] && alike(old[j], wanted[i]) {
					origins[i], taken[j] = j, true
				}
			}
		}
	}
	return origins
}

// reviseTable sets each key at most once, so it ends even for a value that no file can give.
func (v revision) reviseTable(kind tableKind, b *block, wanted entries) error {
	var settled []string
	for {
		key, err := v.wrongKey(kind, b, wanted, settled)
		if key == "" {
			return err
		}
		v.set(b, key, wanted.literal(key))
		settled = append(settled, key)
	}
}

// wrongKey returns the first key but those settled that keeps a table from reading as wanted, or "".
func (v revision) wrongKey(kind tableKind, b *block, wanted entries, settled []string) (string, error) {
	t := b.table()
	if kind.name == "texture" && !t.Has("width") {
		t.implySize(v.impliedSize())
	}
	if kind.repeated && !b.has(wanted[0].key) {
		return wanted[0].key, nil // a new table cannot be read before it says what it is
	}
	read := newRecipe(v.wanted.Path)
	err := kind.read(read, t)
	var mistake keyed.Error
	if errors.As(err, &mistake) && !slices.Contains(settled, mistake.Key) {
		return mistake.Key, nil // such as a key of the other API
	}
	if err != nil {
		return "", err
	}
	got := kind.write(read)[0]
	for _, e := range slices.Concat(wanted, got) {
		if got.literal(e.key) != wanted.literal(e.key) && !slices.Contains(settled, e.key) {
			return e.key, nil
		}
	}
	return "", nil
}

// impliedSize returns the size that a texture without a width is taken to have.
func (v revision) impliedSize() image.Point {
	if len(v.wanted.Sources) == 0 {
		return image.Point{}
	}
	sameStep := func(a, b op.Step) bool { return a.String() == b.String() }
	if v.wanted.Sources[0] == v.old.Sources[0] && slices.EqualFunc(v.wanted.Steps, v.old.Steps, sameStep) {
		// The picture may have been resized since, but nobody has asked to hold on to its old size.
		return image.Pt(v.old.Request.Width, v.old.Request.Height)
	}
	size, _ := v.wanted.naturalSize() // without one, the size is written
	return size
}
