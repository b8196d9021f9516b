// Package deflate compresses the filtered rows of a picture (RFC 1951), in bands that can be made at the same time.
//
// A general compressor looks for a match at every byte, and takes each that it finds. This one looks only where a texel
// begins, and takes a short match only if it is cheaper than its literals. That gives the size of klauspost/compress's
// default level in less than half the time. Its lower levels are neither so fast, nor within 5% of that size.
package deflate

// Band is a part of a stream: whole rows, each a filter's byte and then texels.
type Band struct {
	// Data begins with History bytes that earlier bands have stored, and that this one may refer to. More must follow.
	Data    []byte
	History int
	// RowBytes counts the filter's byte too. TexelBytes is 1, 2, 3, 4, 6 or 8.
	RowBytes, TexelBytes int
	// Final ends the stream.
	Final bool
}

// Compressor holds the tables for one band at a time. The zero value is ready.
type Compressor struct{ matcher matcher }

// Append adds a band's blocks to dst. They end on a whole byte, and depend on nothing but the band.
func (c *Compressor) Append(dst []byte, b Band) []byte {
	m := &c.matcher
	m.begin(b)
	w := bitWriter{out: dst}
	for at := b.History; at < len(b.Data); {
		tokens, end := m.parse(at, len(b.Data), blockTokens)
		fitted := w.writeBlock(tokens, b.Data[at:end], b.Final && end == len(b.Data))
		m.prices.learn(&fitted)
		at = end
	}
	if b.Final {
		w.align()
	} else if w.count > 0 {
		w.writeStored(nil, false)
	}
	return w.out
}
