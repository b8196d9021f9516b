package instance

import (
	"errors"
	"fmt"
	"net"
	"os"
	"strings"
	"sync"

	"github.com/Microsoft/go-winio"
	"golang.org/x/sys/windows"
)

// channel is a named pipe that only its user may open. It goes with its process, so none is ever stale.
type channel struct {
	pipe  string
	claim string // the name of a mutex that exists while a process listens
	user  string // a SID
}

func channelFor(home string) (channel, error) {
	token := windows.GetCurrentProcessToken()
	user, err := userOf(token)
	if err != nil {
		return channel{}, err
	}
	var session uint32
	if err := windows.ProcessIdToSessionId(windows.GetCurrentProcessId(), &session); err != nil {
		return channel{}, err
	}
	// A window that was run as administrator is no place for an ordinary double click.
	desktop := fmt.Sprintln(user, session, token.IsElevated())
	name := "texelier-" + channelName(strings.ToLower(home), desktop)
	return channel{pipe: `\\.\pipe\` + name, claim: `Local\` + name, user: user}, nil
}

func userOf(token windows.Token) (string, error) {
	user, err := token.GetTokenUser()
	if err != nil {
		return "", err
	}
	return user.User.Sid.String(), nil
}

// listen makes the pipe's first instance, which fails if there is one. Other machines cannot connect to it.
func (c channel) listen() (net.Listener, error) {
	const buffer = 4096
	claim, err := c.takeClaim()
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errTaken, err)
	}
	onlyThisUser := fmt.Sprintf("O:%[1]sD:P(A;;GA;;;%[1]s)", c.user)
	pipe, err := winio.ListenPipe(c.pipe, &winio.PipeConfig{
		SecurityDescriptor: onlyThisUser, InputBufferSize: buffer, OutputBufferSize: buffer,
	})
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errTaken, errors.Join(err, windows.CloseHandle(claim)))
	}
	c.useUpPlaceholder()
	release := sync.OnceValue(func() error { return windows.CloseHandle(claim) })
	return claimedPipe{Listener: pipe, release: release}, nil
}

// useUpPlaceholder connects to the instance with which winio only holds the pipe's name. Windows lets nobody do that;
// Wine does, and the first sender would wait there for an answer.
func (c channel) useUpPlaceholder() {
	if placeholder, err := os.OpenFile(c.pipe, os.O_RDWR, 0); err == nil {
		_ = placeholder.Close() // nothing was written
	}
}

// takeClaim fails if another process has it. The pipe alone would do on Windows, but Wine gives one several owners.
func (c channel) takeClaim() (windows.Handle, error) {
	name, err := windows.UTF16PtrFromString(c.claim)
	if err != nil {
		return 0, err
	}
	claim, err := windows.CreateMutex(nil, false, name)
	if errors.Is(err, windows.ERROR_ALREADY_EXISTS) {
		return 0, errors.Join(err, windows.CloseHandle(claim))
	}
	return claim, err
}

// claimedPipe gives the claim up with the pipe.
type claimedPipe struct {
	net.Listener
	release func() error
}

func (p claimedPipe) Close() error { return errors.Join(p.Listener.Close(), p.release()) }

// dial connects anonymously, so that whoever made the pipe cannot act as this user.
func (c channel) dial() (net.Conn, error) {
	timeout := silence
	return winio.DialPipe(c.pipe, &timeout)
}

// admitWindow refuses a pipe of our name that another user made first. It lets our own window come to the front,
// which Windows allows only by leave of the process that the user has just started.
func admitWindow(conn net.Conn) error {
	process, err := checkPeer(conn, windows.GetNamedPipeServerProcessId)
	if err != nil {
		return err
	}
	allow := windows.NewLazySystemDLL("user32.dll").NewProc("AllowSetForegroundWindow")
	_, _, _ = allow.Call(uintptr(process)) // without it the window's button flashes instead
	return nil
}

func admitSender(conn net.Conn) error {
	_, err := checkPeer(conn, windows.GetNamedPipeClientProcessId)
	return err
}

// checkPeer returns the process at the other end of a pipe, unless it is another user's.
func checkPeer(conn net.Conn, find func(windows.Handle, *uint32) error) (process uint32, err error) {
	pipe, ok := conn.(interface{ Fd() uintptr })
	if !ok {
		return 0, errors.ErrUnsupported
	}
	if err := find(windows.Handle(pipe.Fd()), &process); err != nil {
		return 0, err
	}
	peer, err := userOfProcess(process)
	if err != nil {
		return 0, err
	}
	user, err := userOf(windows.GetCurrentProcessToken())
	if err == nil && peer != user {
		err = fmt.Errorf("the peer is user %s, not %s", peer, user)
	}
	return process, err
}

func userOfProcess(id uint32) (string, error) {
	process, err := windows.OpenProcess(windows.PROCESS_QUERY_LIMITED_INFORMATION, false, id)
	if err != nil {
		return "", err
	}
	defer func() { _ = windows.CloseHandle(process) }() // it was only asked
	var token windows.Token
	if err := windows.OpenProcessToken(process, windows.TOKEN_QUERY, &token); err != nil {
		return "", err
	}
	defer func() { _ = token.Close() }()
	return userOf(token)
}
