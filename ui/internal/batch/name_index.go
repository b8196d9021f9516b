package batch

import "crypto/sha256"

// nameIndex gives names their places in a list. It keeps a short digest of each, since the list has the names already.
type nameIndex map[nameDigest]int32

type nameDigest [12]byte

func newNameIndex(size int) nameIndex { return make(nameIndex, size) }

func digestOf(name string) nameDigest {
	sum := sha256.Sum256([]byte(name))
	return nameDigest(sum[:])
}

func (x nameIndex) set(name string, place int) { x[digestOf(name)] = int32(place) }

func (x nameIndex) get(name string) (place int, found bool) {
	at, found := x[digestOf(name)]
	return int(at), found
}
