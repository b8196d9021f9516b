//go:build nogui

package main

import (
	"errors"

	"github.com/texelier/texelier/ui/cli"
)

func window(string, cli.WindowRequest) error {
	return errors.New("this build has the commands alone, and no window: see texelier --help")
}
