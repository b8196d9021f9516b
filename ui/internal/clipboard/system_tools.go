//go:build !windows && !darwin

package clipboard

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"time"
)

// Libraries that speak X11's protocol themselves lose large pictures, so the usual tools do it.

const patience = 10 * time.Second // the clipboard's owner may never answer

// command returns the tool for this desktop, given the words for each.
func command(ctx context.Context, x11, wayland []string) (*exec.Cmd, error) {
	choices := [][]string{x11}
	if os.Getenv("WAYLAND_DISPLAY") != "" {
		choices = [][]string{wayland, x11}
	}
	for _, words := range choices {
		if path, err := exec.LookPath(words[0]); err == nil {
			return exec.CommandContext(ctx, path, words[1:]...), nil
		}
	}
	return nil, errors.New("exchanging pictures with other programs needs xclip or wl-clipboard; install one of them")
}

func write(png []byte) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	cmd, err := command(ctx,
		[]string{"xclip", "-selection", "clipboard", "-t", "image/png", "-i"},
		[]string{"wl-copy", "--type", "image/png"})
	if err != nil {
		return err
	}
	cmd.Stdin = bytes.NewReader(png)
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w", cmd.Path, err)
	}
	return nil
}

// paste returns nil when the clipboard has nothing of a type, for which both tools fail.
func paste(kind string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	cmd, err := command(ctx,
		[]string{"xclip", "-selection", "clipboard", "-t", kind, "-o"},
		[]string{"wl-paste", "--type", kind})
	if err != nil {
		return nil, err
	}
	data, _ := cmd.Output()
	return data, ctx.Err()
}

// read returns a picture's file. Some owners give what they have for any type, so the bytes decide.
func read() ([]byte, error) {
	for _, kind := range []string{"image/png", "image/tiff", "image/bmp", "image/jpeg", "text/uri-list"} {
		data, err := paste(kind)
		if err != nil {
			return nil, err
		}
		if isPicture(data) {
			return data, nil
		}
		first, _, _ := bytes.Cut(data, []byte("\n"))
		if copied, err := url.Parse(string(bytes.TrimSpace(first))); err == nil && copied.Scheme == "file" {
			return readCopied(copied.Path)
		}
	}
	return nil, ErrEmpty
}

func version() int64 { return noVersion }
