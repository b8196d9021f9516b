package bc

import "github.com/texelier/texelier/formats/internal/lanes"

// A dictionary knows where the endpoints or the ranks that can be borrowed were last used. Their values are in
// lanes.RDOLines or lanes.RDOShapes, under the same entries.
type dictionary struct {
	lanes.RDOPicks
	size, filled int
	hand         int // the entry to replace next
	// keys has the bits that each entry stands for, and entries 1 more than the last entry with each hash of them.
	keys    [lanes.RDOEntries]unit
	entries [4 * lanes.RDOEntries]uint16
}

// never is the place of an entry that is not in use.
const never = -2 * zipReach

func (d *dictionary) start(size int) {
	d.size, d.filled, d.hand = size, 0, 0
	d.Groups, d.Reach = 1, zipReach
	clear(d.entries[:])
	for entry := range size {
		*d.place(entry) = never
	}
}

func (d *dictionary) place(entry int) *float32 {
	return &d.Places[entry/lanes.Width][entry%lanes.Width]
}

// hash returns a number below a limit.
func (u unit) hash(limit int) int {
	const golden = 0x9e3779b97f4a7c15
	return int((u.lo + u.hi*golden>>7) * golden >> 40 % uint64(limit))
}

// use notes that a unit has some bits. If they are new, the caller must set the entry's values.
func (d *dictionary) use(key unit, at int) (entry int, isNew bool) {
	slot := &d.entries[key.hash(len(d.entries))]
	entry = int(*slot) - 1
	isNew = entry < 0 || d.keys[entry] != key
	if isNew {
		entry = d.spare(at)
		d.keys[entry] = key
		*slot = uint16(entry + 1)
	}
	*d.place(entry) = float32(at)
	return entry, isNew
}

// spare returns an entry that is free, or else the least recently used of the next few.
func (d *dictionary) spare(at int) int {
	const looks = 3
	if d.filled < d.size {
		d.Groups = d.filled/lanes.Width + 1
		d.filled++
		return d.filled - 1
	}
	oldest, place := d.hand, float32(at)
	for range looks {
		if used := *d.place(d.hand); used < place {
			oldest, place = d.hand, used
		}
		d.hand++
		if d.hand == d.size {
			d.hand = 0
		}
	}
	return oldest
}

// source returns where a lane's pick was last used, or noSource.
func (d *dictionary) source(lane int) int {
	place := d.Places[d.Group[lane]][lane]
	if d.Now-place > d.Reach {
		return noSource
	}
	return int(place)
}
