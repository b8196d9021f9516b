package pvr

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"sync"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zlib"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// Wrapper is how a whole file is compressed.
type Wrapper uint8

// The wrappers.
const (
	Plain Wrapper = iota
	CCZ           // Cocos2d's header, and then zlib
	Gzip
)

func (w Wrapper) String() string { return [...]string{Plain: "PVR", CCZ: "PVR.CCZ", Gzip: "PVR.GZ"}[w] }

// ErrOtherContent marks a compressed file that holds something else than a PVR.
var ErrOtherContent = errors.New("it is compressed, and what it holds is no PVR")

// cczHeader is big-endian.
type cczHeader struct {
	Magic           [4]byte
	Method, Version uint16
	Reserved, Bytes uint32
}

const (
	cczHeaderSize = 16
	cczMagic      = "CCZ!"
	cczEncrypted  = "CCZp"

	// headBytes is how much is inflated when a file is opened. The header and the metadata must lie within it.
	headBytes = 256 << 10
	// mostTrailing is how much may follow the texels in a larger file. It stops a small header on an endless stream.
	mostTrailing = 64 << 10
	// bestRatio is the most that deflate can shrink anything.
	bestRatio = 1032
)

// Match reports whether a file's first bytes are those of this wrapper. What it holds shows only when it is read.
func (w Wrapper) Match(head []byte) bool {
	switch w {
	case CCZ:
		return bytes.HasPrefix(head, []byte(cczMagic)) || bytes.HasPrefix(head, []byte(cczEncrypted))
	case Gzip:
		return bytes.HasPrefix(head, []byte{0x1f, 0x8b, 8})
	default:
		return matchPlain(head)
	}
}

func (o *origin) readCCZHeader() error {
	switch err := stored.ReadStruct(o.wrapped, 0, binary.BigEndian, &o.ccz); {
	case err != nil:
		return err
	case string(o.ccz.Magic[:]) == cczEncrypted:
		return fmt.Errorf("%w: the file is encrypted; export it without content protection", texture.ErrUnsupported)
	case o.ccz.Method != 0:
		return fmt.Errorf("%w: CCZ compression method %d; the known one is 0, zlib",
			texture.ErrUnsupported, o.ccz.Method)
	}
	return nil
}

// inflate fills as much of dst as the stream has, and reports whether it ends there with the right checksum.
func (o *origin) inflate(dst []byte) (n int, ended bool, err error) {
	var r io.Reader
	if o.wrapper == CCZ {
		r, err = zlib.NewReader(io.NewSectionReader(o.wrapped, cczHeaderSize, o.wrapped.Size()-cczHeaderSize))
	} else {
		r, err = gzip.NewReader(io.NewSectionReader(o.wrapped, 0, o.wrapped.Size()))
	}
	for err == nil && n < len(dst) {
		var more int
		more, err = r.Read(dst[n:])
		n += more
	}
	// Like gzip itself, we ignore what follows the last stream, such as an archive's padding.
	ended = n > 0 && (errors.Is(err, io.EOF) || errors.Is(err, gzip.ErrHeader))
	if err != nil && !ended {
		return n, false, fmt.Errorf("%w: its compression fails after %d bytes: %w", texture.ErrCorrupt, n, err)
	}
	return n, ended, nil
}

// unwrapHead returns the start of the PVR, and whether that is all of it.
func (o *origin) unwrapHead() (head *io.SectionReader, whole bool, err error) {
	if o.wrapper == Plain {
		return o.wrapped, true, nil
	}
	if o.wrapper == CCZ {
		if err := o.readCCZHeader(); err != nil {
			return nil, false, err
		}
	}
	data := make([]byte, min(headBytes, o.wrapped.Size()*bestRatio))
	n, whole, err := o.inflate(data)
	switch {
	case err != nil:
		return nil, false, err
	case !matchPlain(data[:n]):
		return nil, false, ErrOtherContent
	case o.wrapper == CCZ && (int64(n) > int64(o.ccz.Bytes) || whole && int64(n) < int64(o.ccz.Bytes)):
		return nil, false, fmt.Errorf("%w: the CCZ header claims %d bytes, which is not what it inflates to",
			texture.ErrCorrupt, o.ccz.Bytes)
	}
	return sectionOf(bytes.Clone(data[:n])), whole, nil
}

func sectionOf(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

// unwrapLater has the file inflated when its texels are first read, if the size that its header gives is credible.
func (o *origin) unwrapLater(head *io.SectionReader) error {
	needed := o.start + o.layout.size(o.desc)
	size := needed // gzip's own size is unreliable, and at the other end
	if o.wrapper == CCZ {
		size = int64(o.ccz.Bytes)
	}
	switch {
	case max(size, head.Size()) > needed+mostTrailing:
		return errInflatesTooFar(needed)
	case size > o.wrapped.Size()*bestRatio:
		return fmt.Errorf("%w: its %d bytes cannot inflate to %d", texture.ErrCorrupt, o.wrapped.Size(), size)
	}
	if err := texture.CheckMemory(size); err != nil {
		return err
	}
	o.inflated = sync.OnceValues(func() ([]byte, error) {
		data, err := o.inflateAll(size)
		if err != nil {
			return nil, fmt.Errorf("pvr: %w", err)
		}
		return data, nil
	})
	o.plain = io.NewSectionReader(lazyBytes(o.inflated), 0, size)
	return nil
}

func errInflatesTooFar(needed int64) error {
	return fmt.Errorf("%w: it inflates to far more than the %d bytes that its texture takes",
		texture.ErrCorrupt, needed)
}

func (o *origin) inflateAll(size int64) ([]byte, error) {
	data := make([]byte, size+mostTrailing+1)
	switch n, ended, err := o.inflate(data); {
	case err != nil:
		return nil, err
	case !ended:
		return nil, errInflatesTooFar(size)
	case int64(n) < size:
		return nil, fmt.Errorf("%w: it inflates to %d bytes, not %d", texture.ErrCorrupt, n, size)
	default:
		return data[:n], nil
	}
}

// lazyBytes is an io.ReaderAt over bytes that are made when they are first asked for.
type lazyBytes func() ([]byte, error)

func (get lazyBytes) ReadAt(p []byte, offset int64) (int, error) {
	data, err := get()
	if err != nil {
		return 0, err
	}
	return bytes.NewReader(data).ReadAt(p, offset)
}

// checkBesideTexels refuses to write a compressed file that Read would refuse for the bytes around its texels.
func (w Wrapper) checkBesideTexels(before, after int64) error {
	if w != Plain && (before > headBytes || after > mostTrailing) {
		return fmt.Errorf("pvr: %w: %d bytes before the texels and %d after them are too many for %v; use .pvr",
			texture.ErrTooLarge, before, max(after, 0), w)
	}
	return nil
}

// wrap writes a file of a size through the wrapper. like is the CCZ header that the texture came with, if any.
func (w Wrapper) wrap(out io.Writer, size int64, like cczHeader, write func(io.Writer) error) error {
	var deflater io.WriteCloser
	switch w {
	case Plain:
		return write(out)
	case Gzip:
		deflater = gzip.NewWriter(out)
	case CCZ:
		if size > math.MaxUint32 {
			return fmt.Errorf("pvr: %w: a .pvr.ccz holds at most 4 GiB; use .pvr", texture.ErrTooLarge)
		}
		if like == (cczHeader{}) {
			like = cczHeader{Magic: [4]byte([]byte(cczMagic)), Version: 2}
		}
		like.Bytes = uint32(size)
		if err := binary.Write(out, binary.BigEndian, like); err != nil {
			return err
		}
		deflater = zlib.NewWriter(out)
	}
	return errors.Join(write(deflater), deflater.Close())
}
