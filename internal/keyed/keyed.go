// Package keyed reads typed values from the keys of a description or a recipe.
package keyed

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Error is what is wrong with a key.
type Error struct {
	Key string
	Err error
}

func (e Error) Error() string { return e.Key + ": " + e.Err.Error() }
func (e Error) Unwrap() error { return e.Err }

// Values is keys that have not been taken yet, each with its value as text. A list is joined by commas.
type Values struct {
	left map[string]string
	err  error
}

// Key returns a key as Values knows it, whatever its letter case and with - for _.
func Key(typed string) string {
	return strings.ReplaceAll(strings.ToLower(strings.TrimSpace(typed)), "-", "_")
}

// Set adds a key, and reports whether it is new.
func (v *Values) Set(key, text string) bool {
	if v.left == nil {
		v.left = map[string]string{}
	}
	_, twice := v.left[Key(key)]
	v.left[Key(key)] = text
	return !twice
}

// Has reports whether a key is there to take.
func (v *Values) Has(key string) bool {
	_, ok := v.left[key]
	return ok
}

// Left returns the keys that nothing has taken, with their values.
func (v *Values) Left() map[string]string { return maps.Clone(v.left) }

// Take reads a key into its place, and reports whether it was there.
func Take[T any](v *Values, key string, to *T, parse func(string) (T, error)) bool {
	text, given := v.left[key]
	if !given {
		return false
	}
	delete(v.left, key)
	value, err := parse(text)
	*to = value
	if err != nil && v.err == nil {
		v.err = Error{key, err}
	}
	return true
}

// Failed returns the first bad value that was taken.
func (v *Values) Failed() error { return v.err }

// Err returns the first bad value, or else a key that nothing took.
func (v *Values) Err(owner string) error {
	if v.err == nil && len(v.left) > 0 {
		return Error{slices.Sorted(maps.Keys(v.left))[0], fmt.Errorf("%s has no such key", owner)}
	}
	return v.err
}

// Bool reads true or false in any letter case.
func Bool(text string) (bool, error) {
	value, err := strconv.ParseBool(strings.ToLower(strings.TrimSpace(text)))
	if err != nil {
		return false, fmt.Errorf("%q is neither true nor false", text)
	}
	return value, nil
}
