//go:build !windows && !darwin

package clipboard

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"time"
)

// Libraries that speak X11's protocol themselves lose large pictures, so the usual tools do it.

const patience = 10 * time.Second // the clipboard's owner may never answer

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
	cmd, err := command(ctx, []string{"xclip", "-selection", "clipboard", "-t", "image/png", "-i"}, []string{"wl-copy", "--type", "image/png"})
	if err != nil {
		return err
	}
	cmd.Stdin = bytes.NewReader(png)
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w", cmd.Path, err)
	}
	return nil
}

func read() ([]byte, error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	cmd, err := command(ctx, []string{"xclip", "-selection", "clipboard", "-t", "image/png", "-o"}, []string{"wl-paste", "--type", "image/png"})
	if err != nil {
		return nil, err
	}
	png, err := cmd.Output()
	if err != nil || !bytes.HasPrefix(png, []byte("\x89PNG")) { // both tools fail when there is none
		return nil, ErrEmpty
	}
	return png, nil
}
