//go:build !windows

package main

import "errors"

// Other systems build the program only to test its edits.

func changeUserPath(func(string) (string, error)) error {
	return errors.New("only Windows keeps a user's PATH in one place")
}

func expand(entry string) string { return entry }
