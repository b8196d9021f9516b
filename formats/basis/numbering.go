package basis

// A numbering gives endpoints or patterns their numbers in the order in which they come. It is a hash table of its own
// because the encoder asks it several times for each block, for which a map is too slow.
type numbering[T ~uint32] struct {
	values []T
	slots  []slot[T] // a power of two, at most half of them used
}

type slot[T ~uint32] struct {
	value T
	next  int32 // 1 more than its number, or 0 if the slot is free
}

func (n *numbering[T]) slotOf(value T) *slot[T] {
	const golden = 0x9e3779b97f4a7c15
	for at := uint64(value) * golden >> 40; ; at++ {
		if s := &n.slots[at&uint64(len(n.slots)-1)]; s.next == 0 || s.value == value {
			return s
		}
	}
}

// find returns a value's number, or -1.
func (n *numbering[T]) find(value T) int {
	if len(n.slots) == 0 {
		return -1
	}
	return int(n.slotOf(value).next) - 1
}

// add returns a value's number, which is the next if it has none.
func (n *numbering[T]) add(value T) int {
	if 2*len(n.values) >= len(n.slots) {
		n.slots = make([]slot[T], max(4*len(n.slots), 64))
		for number, old := range n.values {
			*n.slotOf(old) = slot[T]{old, int32(number + 1)}
		}
	}
	s := n.slotOf(value)
	if s.next == 0 {
		n.values = append(n.values, value)
		*s = slot[T]{value, int32(len(n.values))}
	}
	return int(s.next) - 1
}

// places returns where each number's value is in another order.
func (n *numbering[T]) places(order []T) []uint16 {
	places := make([]uint16, len(order))
	for place, value := range order {
		places[n.find(value)] = uint16(place)
	}
	return places
}

// A census is a numbering with an amount for each value.
type census[T ~uint32] struct {
	numbering[T]
	amounts []int
}

func (c *census[T]) count(value T, amount int) {
	number := c.add(value)
	if number == len(c.amounts) {
		c.amounts = append(c.amounts, 0)
	}
	c.amounts[number] += amount
}
