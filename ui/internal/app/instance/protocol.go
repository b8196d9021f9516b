package instance

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"path/filepath"
	"strings"
	"time"
)

// The window speaks first, and only once its UI goroutine has answered. So a sender that has given up on a hung
// window has told it nothing, and the files do not open there too when it wakes.
//
//	window: any number of busy, then ready
//	sender: the length of the request in 4 bytes, then absolute paths with a zero byte between them
//	window: any number of busy, then opened
//
// In place of either word the window may say declined. Another protocol must change ready.
const (
	busy     = "\x16texelier-wait-1"
	ready    = "\x05texelier-send-1"
	opened   = "\x06texelier-done-1"
	declined = "\x15texelier-nope-1"

	mostRequestBytes = 4 << 20 // more than a command line holds

	silence   = time.Second      // after which a peer counts as hung
	heartbeat = silence / 5      // between two of busy
	startTime = 10 * time.Second // the most that a window may take to come up
	openTime  = 10 * time.Minute // and to open the files
)

var (
	errGone     = errors.New("the window has gone")
	errDeclined = errors.New("the window does not take the files")
)

func encodeRequest(paths []string) ([]byte, error) {
	var all []string
	for _, path := range paths {
		absolute, err := filepath.Abs(path) // the window has another working folder
		if err != nil {
			return nil, err
		}
		all = append(all, absolute)
	}
	text := strings.Join(all, "\x00")
	if err := checkRequestSize(int64(len(text))); err != nil {
		return nil, err
	}
	return append(binary.BigEndian.AppendUint32(nil, uint32(len(text))), text...), nil
}

func checkRequestSize(bytes int64) error {
	if bytes == 0 || bytes > mostRequestBytes {
		return fmt.Errorf("a request of %d bytes, and it must have 1 to %d", bytes, mostRequestBytes)
	}
	return nil
}

func readRequest(r io.Reader) ([]string, error) {
	var size uint32
	if err := binary.Read(r, binary.BigEndian, &size); err != nil {
		return nil, err
	}
	if err := checkRequestSize(int64(size)); err != nil {
		return nil, err
	}
	text := make([]byte, size)
	if _, err := io.ReadFull(r, text); err != nil {
		return nil, err
	}
	paths := strings.Split(string(text), "\x00")
	for _, path := range paths {
		if !filepath.IsAbs(path) {
			return nil, fmt.Errorf("%q is not an absolute path", path)
		}
	}
	return paths, nil
}

// send returns nil once the files have their tabs.
func (c channel) send(request []byte) error {
	conn, err := c.dial()
	if err != nil {
		return fmt.Errorf("%w: %w", errGone, err)
	}
	defer func() { _ = conn.Close() }() // all is said by then
	if err := admitWindow(conn); err != nil {
		return fmt.Errorf("%w: %w", errGone, err)
	}
	if err := expect(conn, ready, startTime); err != nil {
		return err
	}
	if err := write(conn, request); err != nil {
		return err
	}
	return expect(conn, opened, openTime)
}

// expect reads up to a word, for as long as the window says that it is busy and patience lasts.
func expect(conn net.Conn, want string, patience time.Duration) error {
	word := make([]byte, len(want))
	for start := time.Now(); time.Since(start) < patience; {
		_ = conn.SetReadDeadline(time.Now().Add(silence)) // it fails only where the read will
		if _, err := io.ReadFull(conn, word); err != nil {
			return hungOrGone(err)
		}
		if string(word) == want {
			return nil
		}
		if string(word) != busy {
			break
		}
	}
	return errDeclined
}

func write(conn net.Conn, data []byte) error {
	_ = conn.SetWriteDeadline(time.Now().Add(silence)) // it fails only where the write will
	if _, err := conn.Write(data); err != nil {
		return hungOrGone(err)
	}
	return nil
}

// hungOrGone marks a broken connection as errGone, which is worth another attempt. A timeout is not.
func hungOrGone(err error) error {
	if failed, ok := errors.AsType[net.Error](err); ok && failed.Timeout() {
		return err
	}
	return fmt.Errorf("%w: %w", errGone, err)
}
