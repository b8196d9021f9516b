//go:build nogui

package main

import "errors"

func window(string, []string) error {
	return errors.New("this build has the commands alone, and no window: see texelier --help")
}
