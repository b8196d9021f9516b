//go:build windows || darwin

package clipboard

import (
	"errors"

	"golang.design/x/clipboard"
)

func write(png []byte) error {
	if err := clipboard.Init(); err != nil {
		return err
	}
	if clipboard.Write(clipboard.FmtImage, png) == nil {
		return errors.New("the system's clipboard did not take the picture")
	}
	return nil
}

func read() ([]byte, error) {
	if err := clipboard.Init(); err != nil {
		return nil, err
	}
	return clipboard.Read(clipboard.FmtImage), nil
}
