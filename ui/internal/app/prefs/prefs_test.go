package prefs

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

type choices struct {
	Width  int    `json:"width"`
	Height int    `json:"height"`
	Folder string `json:"folder"`
}

func open(path string) (*File[choices], choices) {
	c := choices{Width: 1, Height: 2, Folder: "home"}
	return Open(path, &c), c
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func holding(t *testing.T, text string) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "preferences.json")
	check(t, os.WriteFile(path, []byte(text), 0o644))
	return path
}

func expect(t *testing.T, path string, want choices) {
	t.Helper()
	if _, got := open(path); got != want {
		t.Errorf("the file has %+v, want %+v", got, want)
	}
}

func TestTheLastOfManyQuickChangesLasts(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new folder", "preferences.json")
	f, c := open(path)
	for i := range 500 {
		c.Width = i
		f.Store(c)
		c.Height = -i
		f.Store(c)
	}
	check(t, f.Wait())
	expect(t, path, choices{499, -499, "home"})
}

func TestKeysOfAnotherWindowAndOfALaterReleaseStay(t *testing.T) {
	path := holding(t, `{"later": "kept"}`)
	first, a := open(path)
	second, b := open(path)
	a.Width, b.Folder = 10, `C:\art "тест"`
	first.Store(a)
	check(t, first.Wait())
	second.Store(b)
	check(t, second.Wait())
	expect(t, path, choices{10, 2, b.Folder})
	if text, _ := os.ReadFile(path); !strings.Contains(string(text), `"later": "kept"`) {
		t.Errorf("an unknown key is lost: %s", text)
	}
}

func TestFilesEditedByHand(t *testing.T) {
	utf16 := "\xff\xfe" + strings.Join(strings.Split(`{"width":7}`, ""), "\x00") + "\x00"
	for name, c := range map[string]struct {
		text     string
		width    int
		setAside bool
	}{
		"byte-order mark": {text: "\xef\xbb\xbf{\r\n\"width\": 7}", width: 7},
		"UTF-16":          {text: utf16, width: 7},
		"wrong type":      {text: `{"folder": 3, "width": 7}`, width: 7},
		"empty":           {width: 1},
		"null":            {text: "null", width: 1},
		"cut short":       {text: `{"width": 7`, width: 1, setAside: true},
		"a list":          {text: `[7]`, width: 1, setAside: true},
	} {
		t.Run(name, func(t *testing.T) {
			path := holding(t, c.text)
			expect(t, path, choices{c.width, 2, "home"})
			f, values := open(path)
			values.Height = 9
			f.Store(values)
			check(t, f.Wait())
			expect(t, path, choices{c.width, 9, "home"})
			kept, err := os.ReadFile(path + ".damaged")
			setAside := err == nil && string(kept) == c.text
			if setAside != c.setAside {
				t.Errorf("set aside: %q, %v", kept, err)
			}
		})
	}
}

func TestAFailedWriteIsReportedAndTriedAgain(t *testing.T) {
	path := filepath.Join(t.TempDir(), "preferences.json")
	check(t, os.Mkdir(path, 0o755))
	f, c := open(path)
	c.Width = 5
	f.Store(c)
	if err := f.Wait(); err == nil || !strings.Contains(err.Error(), path) {
		t.Fatalf("the error is %v", err)
	}
	check(t, os.Remove(path))
	c.Height = 6
	f.Store(c)
	check(t, f.Wait())
	expect(t, path, choices{5, 6, "home"})
}
