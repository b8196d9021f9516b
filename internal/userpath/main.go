// Userpath adds a folder to the user's PATH on Windows, or removes it. The installer runs it, because its own
// strings are too short to hold a PATH. It exits with 3 if there was nothing to change.
//
// Usage:
//
//	userpath add|remove FOLDER
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
	"unicode/utf16"
)

var errUnchanged = errors.New("there is nothing to change")

func main() {
	log.SetFlags(0)
	edits := map[string]func(path, folder string) (string, error){"add": with, "remove": without}
	if len(os.Args) != 3 || edits[os.Args[1]] == nil {
		log.Fatal("usage: userpath add|remove FOLDER")
	}
	err := changeUserPath(func(path string) (string, error) { return edits[os.Args[1]](path, os.Args[2]) })
	if errors.Is(err, errUnchanged) {
		os.Exit(3)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// with puts a folder last, in such a way that without gives back the very same text.
func with(path, folder string) (string, error) {
	const longest = 32766 // characters in a variable
	if strings.Contains(folder, ";") {
		return "", fmt.Errorf("%s cannot be on the PATH, since it has a semicolon", folder)
	}
	isFolder := func(entry string) bool {
		expanded := expand(strings.Trim(entry, `" `))
		return strings.EqualFold(strings.TrimRight(expanded, `\`), strings.TrimRight(folder, `\`))
	}
	switch {
	case slices.ContainsFunc(strings.Split(path, ";"), isFolder):
		return "", errUnchanged
	case path == "":
		path = folder
	case strings.HasSuffix(path, ";"):
		path += folder + ";"
	default:
		path += ";" + folder
	}
	if length := len(utf16.Encode([]rune(path))); length > longest {
		return "", fmt.Errorf("the PATH would have %d characters, and may have %d", length, longest)
	}
	return path, nil
}

// without removes the entries that spell the folder as with does.
func without(path, folder string) (string, error) {
	isFolder := func(entry string) bool { return strings.EqualFold(entry, folder) }
	rest := strings.Join(slices.DeleteFunc(strings.Split(path, ";"), isFolder), ";")
	if rest == path {
		return "", errUnchanged
	}
	return rest, nil
}
