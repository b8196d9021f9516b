package tests

import (
	"encoding/json"
	"flag"
	"fmt"
	"image/color"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// What a release offered to programs and scripts stays. Each file under testdata/released lists a part of that, a
// line for each feature, as the commit in its name had it. A release adds its own lists, and none is ever edited.

var release = flag.String("release", "", "write the lists of this checkout's features, under the name of a `commit`")

// keepsReleased fails for each line of the released lists of a kind that is not among today's features.
func keepsReleased(t *testing.T, kind string, features []string) {
	t.Helper()
	slices.Sort(features)
	features = slices.Compact(features)
	folder := filepath.Join("testdata", "released")
	if *release != "" {
		check(t, os.MkdirAll(folder, 0o755))
		text := strings.Join(features, "\n") + "\n"
		check(t, os.WriteFile(filepath.Join(folder, kind+"-"+*release+".txt"), []byte(text), 0o644))
	}
	lists, err := filepath.Glob(filepath.Join(folder, kind+"-*.txt"))
	if err != nil || len(lists) == 0 {
		t.Fatalf("there is no list of the released %s (%v)", kind, err)
	}
	for _, list := range lists {
		for _, feature := range linesOf(t, list) {
			if _, found := slices.BinarySearch(features, feature); !found {
				t.Errorf("%s: gone or changed: %s", filepath.Base(list), feature)
			}
		}
	}
}

func linesOf(t *testing.T, path string) []string {
	t.Helper()
	text, err := os.ReadFile(path)
	check(t, err)
	return strings.Split(strings.TrimSpace(strings.ReplaceAll(string(text), "\r\n", "\n")), "\n")
}

var (
	commandLine = regexp.MustCompile(`(?m)^  ([a-z]+) {2,}[A-Z]`)
	// The groups are the letter, the name, and the word for the value.
	flagLine = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)( \S+)?  `)
)

func TestReleasedFlagsRemain(t *testing.T) {
	s := newShell(t)
	var features []string
	for _, command := range commandLine.FindAllStringSubmatch(s.ok("--help").stdout, -1) {
		for _, parts := range flagLine.FindAllStringSubmatch(s.ok(command[1], "--help").stdout, -1) {
			letter, name, value := parts[1], parts[2], ""
			if parts[3] != "" {
				value = " VALUE"
			}
			features = append(features, command[1]+" "+name+value)
			if letter != "" {
				features = append(features, command[1]+" "+letter+value)
			}
		}
	}
	keepsReleased(t, "flags", features)
}

// fieldsOf lists the path and the type of every value in some JSON.
func fieldsOf(t *testing.T, path string, value json.RawMessage) (fields []string) {
	switch value[0] {
	case '{':
		var object map[string]json.RawMessage
		check(t, json.Unmarshal(value, &object))
		for key, inner := range object {
			fields = append(fields, fieldsOf(t, path+"."+key, inner)...)
		}
		return fields
	case '[':
		var array []json.RawMessage
		check(t, json.Unmarshal(value, &array))
		for _, inner := range array {
			fields = append(fields, fieldsOf(t, path+"[]", inner)...)
		}
		return append(fields, path+" array")
	case '"':
		return []string{path + " string"}
	case 't', 'f':
		return []string{path + " boolean"}
	case 'n':
		return []string{path + " null"}
	}
	return []string{path + " number"}
}

func TestReleasedJSONFieldsRemain(t *testing.T) {
	s := newShell(t)
	s.write("flawed.dds", append(legacyDDS(16, 16, 1, "DXT2", 0, make([]byte, 256)), "trailing"...))
	s.solid("a.png", 8, color.NRGBA{10, 20, 30, 40})
	s.solid("b.png", 8, color.NRGBA{11, 21, 31, 41})
	s.ok(words("convert a.png -o a.ktx2")...)
	s.stdin = `{"width":64}
		{"kind":"cube","width":64,"usage":["DYNAMIC"],"pool":"MANAGED"}
		{"width":64,"levels":0,"usage":["AUTOGENMIPMAP"],"format":"DXT1"}
		no description`
	var features []string
	for _, line := range []string{
		"info --json flawed.dds a.ktx2",
		"validate --json",
		"compare --json a.png b.png",
		"compare --json a.png a.png",
		"check --json --target d3d9 flawed.dds a.ktx2",
		"check --json --target d3d9 --fix flawed.dds -o fixed.dds",
	} {
		args := words(line)
		for object := range strings.Lines(s.run(args...).stdout) {
			features = append(features, fieldsOf(t, fmt.Sprint(args[0], " "), json.RawMessage(object))...)
		}
	}
	keepsReleased(t, "json", features)
}
