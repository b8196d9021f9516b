//go:build !amd64 && !arm64

package lobe

func (k kernel) sum(terms []term, n *normals) line { return k.sumPlain(terms, n) }
