package main

import (
	"errors"
	"strings"
	"testing"
)

const folder = `C:\Users\Zoë\Texelier`

func TestAddingAndRemovingGivesBackTheSamePath(t *testing.T) {
	long := strings.Repeat(`%USERPROFILE%\tools;`, 1000)
	for path, want := range map[string]string{
		``:                   folder,
		`C:\a`:               `C:\a;` + folder,
		`;C:\a;;"C:\b;c";`:   `;C:\a;;"C:\b;c";` + folder + `;`,
		folder + `\bin`:      folder + `\bin;` + folder,
		long + `C:\the last`: long + `C:\the last;` + folder,
	} {
		added, err := with(path, folder)
		if added != want || err != nil {
			t.Errorf("adding to %.40q gives %.80q, %v", path, added, err)
		}
		if removed, err := without(added, folder); removed != path || err != nil {
			t.Errorf("removing from %.40q gives %.80q, %v", added, removed, err)
		}
	}
}

func TestAFolderIsNotAddedTwice(t *testing.T) {
	for _, entry := range []string{folder, strings.ToUpper(folder), folder + `\`, `"` + folder + `"`} {
		if _, err := with(`C:\a;`+entry+`;C:\b`, folder); !errors.Is(err, errUnchanged) {
			t.Errorf("%s: %v", entry, err)
		}
	}
}

func TestWhatWouldHarmThePathIsRefused(t *testing.T) {
	for path, added := range map[string]string{strings.Repeat("a", 32760): folder, `C:\a`: `C:\b;c`} {
		if _, err := with(path, added); err == nil || errors.Is(err, errUnchanged) {
			t.Errorf("adding %s to %.10s: %v", added, path, err)
		}
	}
}
