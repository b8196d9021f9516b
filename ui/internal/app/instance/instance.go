// Package instance passes files to the window that is already open, in place of opening another.
//
// The first start listens on a channel that only its user can reach: a socket in a private folder, or a named pipe.
// There is one for each display and configuration folder. A later start stays alive until the window says that the
// files have their tabs, and on any other outcome opens a window itself. So a fault here can cost a second window,
// and never a file.
package instance

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"path/filepath"
	"time"
)

// errTaken says that another process listens on the channel, or is about to.
var errTaken = errors.New("the channel is taken")

// Join hands files to the window whose settings are in home, and then returns nil. Otherwise the caller is to open
// a window on them, and gets a listener through which later starts find that window. Without files it always does.
func Join(home string, paths []string) *Listener {
	c, err := channelFor(home)
	if err != nil {
		return &Listener{}
	}
	return c.join(paths)
}

func (c channel) join(paths []string) *Listener {
	const (
		attempts = 10
		pause    = 20 * time.Millisecond
	)
	request, unsendable := encodeRequest(paths)
	for range attempts {
		socket, err := c.listen()
		if !errors.Is(err, errTaken) || unsendable != nil {
			return newListener(c, socket)
		}
		err = c.send(request)
		if err == nil {
			return nil
		}
		if !errors.Is(err, errGone) {
			break
		}
		time.Sleep(pause) // for one window to let go of the channel, or the next to take it
	}
	return newListener(c, nil)
}

// channelName is short, and differs wherever a window must not get another's files.
func channelName(home, desktop string) string {
	if absolute, err := filepath.Abs(home); err == nil {
		home = absolute
	}
	sum := sha256.Sum256([]byte(home + "\x00" + desktop))
	return fmt.Sprintf("%x", sum[:10])
}
