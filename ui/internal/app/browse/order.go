package browse

import (
	"cmp"
	"slices"

	"github.com/texelier/texelier/ui/internal/app/wording"
)

// Order is what files are sorted by. The preferences store it as it is.
type Order string

// The orders.
const (
	ByName   Order = "name"
	BySize   Order = "size"
	ByMemory Order = "memory"
	ByFormat Order = "format"
	ByDate   Order = "date"
)

// Orders lists them all. The first is the default.
var Orders = []Order{ByName, BySize, ByMemory, ByFormat, ByDate}

// ParseOrder returns the default for a name that it does not know.
func ParseOrder(name string) Order { return Orders[max(slices.Index(Orders, Order(name)), 0)] }

// StartsDescending reports whether the large or the late are usually wanted first.
func (o Order) StartsDescending() bool { return o != ByName && o != ByFormat }

// knows reports whether a file has a place in the order.
func (o Order) knows(f *Facts) bool { return f.HasHeader() || o == ByDate && f != nil }

func (o Order) compare(a, b *Facts) int {
	switch o {
	case BySize:
		return cmp.Compare(a.texels(), b.texels())
	case ByMemory:
		return cmp.Compare(a.Bytes, b.Bytes)
	case ByFormat:
		return cmp.Compare(wording.ShortFormatName(a.Desc.Format), wording.ShortFormatName(b.Desc.Format))
	default:
		return cmp.Compare(a.Stamp.Modified, b.Stamp.Modified)
	}
}

func (f *Facts) texels() int64 {
	return int64(f.Desc.Width) * int64(f.Desc.Height) * int64(f.Desc.Depth)
}

// Arrangement is what a Folder lists, and in which order.
type Arrangement struct {
	Order      Order
	Descending bool
	// Subfolders lists the files of the whole tree, in place of the folders.
	Subfolders bool
	// Headers has them read even where neither the order nor the filter needs them.
	Headers bool
}

func (a Arrangement) needs() depth {
	if a.Headers || a.Order != ByName {
		return headers
	}
	return namesOnly
}

// sort takes files in the order of their names, which settles ties. Those without a place go last.
func (a Arrangement) sort(files []Entry, known factsByName) {
	if a.Order == ByName {
		if a.Descending {
			slices.Reverse(files)
		}
		return
	}
	type placed struct {
		Entry
		facts *Facts
		index int
	}
	var sorted []placed
	var rest []Entry
	for i, e := range files {
		if facts := known[e.Name]; a.Order.knows(facts) {
			sorted = append(sorted, placed{Entry: e, facts: facts, index: i})
		} else {
			rest = append(rest, e)
		}
	}
	direction := 1
	if a.Descending {
		direction = -1
	}
	slices.SortFunc(sorted, func(x, y placed) int {
		return cmp.Or(direction*a.Order.compare(x.facts, y.facts), x.index-y.index)
	})
	for i, p := range sorted {
		files[i] = p.Entry
	}
	copy(files[len(sorted):], rest)
}
