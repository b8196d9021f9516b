package instance

import (
	"net"
	"os"
	"path/filepath"
	"testing"

	"github.com/texelier/texelier/tests/sample"
)

func TestAStaleSocketIsReplaced(t *testing.T) {
	home := newHome(t)
	left, err := net.ListenUnix("unix", &net.UnixAddr{Name: string(channelOf(t, home))})
	sample.Check(t, err)
	left.SetUnlinkOnClose(false) // as after a kill
	sample.Check(t, left.Close())
	attach(start(t, home, "a.dds"))
	handOver(t, home, "b.dds")
}

func TestEachDisplayHasItsOwnWindow(t *testing.T) {
	home := newHome(t)
	attach(start(t, home))
	t.Setenv("DISPLAY", ":1234.0")
	handOver(t, home, "a.dds")
	t.Setenv("DISPLAY", ":1235")
	start(t, home, "a.dds")
}

func TestOnlyAPrivateFolderIsUsed(t *testing.T) {
	parent := t.TempDir()
	at := func(name string) string { return filepath.Join(parent, name) }
	for _, name := range []string{"private", "open", "theirs"} {
		sample.Check(t, makePrivate(at(name)))
	}
	sample.Check(t, os.Chmod(at("open"), 0o750))
	sample.Check(t, os.Symlink(at("private"), at("link")))
	sample.Check(t, os.WriteFile(at("file"), nil, 0o700))
	refused := []string{"open", "link", "file"}
	if os.Chown(at("theirs"), os.Geteuid()+1, -1) == nil { // only root can
		refused = append(refused, "theirs")
	}
	for _, name := range refused {
		if makePrivate(at(name)) == nil {
			t.Errorf("%q is accepted", name)
		}
	}
}

func TestThePeerMustBeTheUser(t *testing.T) {
	home := newHome(t)
	start(t, home)
	conn, err := channelOf(t, home).dial()
	sample.Check(t, err)
	sample.Check(t, checkPeer(conn, os.Geteuid()))
	if checkPeer(conn, os.Geteuid()+1) == nil {
		t.Error("it passes for another user")
	}
	sample.Check(t, conn.Close())
}
