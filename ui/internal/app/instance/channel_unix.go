//go:build unix

package instance

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
)

// channel is the path of a socket, in a folder that only this user can enter.
type channel string

func channelFor(home string) (channel, error) {
	const longestPath = 103 // of a socket, on macOS
	desktop, err := desktopName()
	if err != nil {
		return "", err
	}
	name := channelName(home, desktop)
	for _, parent := range []string{os.Getenv("XDG_RUNTIME_DIR"), os.TempDir(), "/tmp"} {
		folder := filepath.Join(parent, fmt.Sprint("texelier-", os.Geteuid()))
		path := filepath.Join(folder, name)
		if filepath.IsAbs(parent) && len(path) <= longestPath && makePrivate(folder) == nil {
			return channel(path), nil
		}
	}
	return "", errors.New("there is no private folder for the socket")
}

// desktopName tells apart the places where this user can have windows.
func desktopName() (string, error) {
	if runtime.GOOS == "darwin" {
		return "", nil // a user has one desktop
	}
	firstScreen := strings.TrimSuffix(os.Getenv("DISPLAY"), ".0") // :1.0 is :1
	display := cmp.Or(firstScreen, os.Getenv("WAYLAND_DISPLAY"))
	if display == "" {
		return "", errors.New("there is no display")
	}
	return display, nil
}

// makePrivate makes a folder, and refuses one that is a link, another user's, or open to others.
func makePrivate(folder string) error {
	if err := os.Mkdir(folder, 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	info, err := os.Lstat(folder)
	if err != nil {
		return err
	}
	stat, ok := info.Sys().(*syscall.Stat_t)
	if !ok || !info.IsDir() || info.Mode().Perm() != 0o700 || int(stat.Uid) != os.Geteuid() {
		return fmt.Errorf("%s is not this user's private folder", folder)
	}
	return nil
}

// listen replaces a socket that nobody listens on. The folder is locked meanwhile, or two starts could each remove
// the other's.
func (c channel) listen() (net.Listener, error) {
	folder, err := os.Open(filepath.Dir(string(c)))
	if err != nil {
		return nil, err
	}
	defer func() { _ = folder.Close() }() // which unlocks it
	err = syscall.Flock(int(folder.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
	if errors.Is(err, syscall.EWOULDBLOCK) {
		return nil, errTaken
	}
	conn, err := c.dial()
	if err == nil {
		_ = conn.Close() // nothing was written
		return nil, errTaken
	}
	if errors.Is(err, syscall.EAGAIN) { // its queue is full
		return nil, errTaken
	}
	_ = os.Remove(string(c)) // if it stays, listening fails
	return net.Listen("unix", string(c))
}

func (c channel) dial() (net.Conn, error) { return net.DialTimeout("unix", string(c), silence) }

func admitWindow(conn net.Conn) error { return checkPeer(conn, os.Geteuid()) }
func admitSender(conn net.Conn) error { return checkPeer(conn, os.Geteuid()) }

// checkPeer asks the kernel who is at the other end, and refuses anyone but a user.
func checkPeer(conn net.Conn, user int) error {
	socket, ok := conn.(*net.UnixConn)
	if !ok {
		return errors.ErrUnsupported
	}
	raw, err := socket.SyscallConn()
	if err != nil {
		return err
	}
	var peer int
	var unknown error
	err = raw.Control(func(fd uintptr) { peer, unknown = peerUser(int(fd)) })
	if err != nil || unknown != nil {
		return errors.Join(err, unknown)
	}
	if peer != user {
		return fmt.Errorf("the peer is user %d, not %d", peer, user)
	}
	return nil
}
