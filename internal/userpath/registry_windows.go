package main

import (
	"errors"

	"golang.org/x/sys/windows/registry"
)

// changeUserPath keeps the value's type, and its variables unexpanded. It writes nothing that it could not read.
func changeUserPath(edit func(path string) (string, error)) error {
	const name = "Path"
	key, _, err := registry.CreateKey(registry.CURRENT_USER, "Environment", registry.QUERY_VALUE|registry.SET_VALUE)
	if err != nil {
		return err
	}
	defer func() { _ = key.Close() }() // a value is stored when it is set
	path, kind, err := key.GetStringValue(name)
	if errors.Is(err, registry.ErrNotExist) {
		kind = registry.EXPAND_SZ
	} else if err != nil {
		return err
	}
	path, err = edit(path)
	switch {
	case err != nil:
		return err
	case path == "":
		return key.DeleteValue(name)
	case kind == registry.SZ:
		return key.SetStringValue(name, path)
	}
	return key.SetExpandStringValue(name, path)
}

// expand replaces each %VARIABLE%.
func expand(entry string) string {
	expanded, err := registry.ExpandString(entry)
	if err != nil {
		return entry
	}
	return expanded
}
