package session

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture/check"
)

// firstPreferences has every key of the first release, none at its default. It never changes.
const firstPreferences = `{
	"lightTheme": true, "windowWidth": 900.5, "windowHeight": 500, "texturePanel": false, "sidePanel": false,
	"texelGrid": false, "blockGrid": true, "texelValues": false, "background": "Pink", "checkTarget": "d3d9-pow2",
	"folder": "/art", "recent": ["/art/sky.dds", "/art"]
}`

func TestPreferencesOfTheFirstReleaseLoadAndAreStoredWhole(t *testing.T) {
	old, fresh := t.TempDir(), LoadPreferences(t.TempDir())
	sample.Check(t, os.WriteFile(filepath.Join(old, "preferences.json"), []byte(firstPreferences), 0o644))
	want := Preferences{
		Home: fresh.Home, kept: fresh.kept, LightTheme: true, Width: 900.5, Height: 500,
		Grids: view.Grids{Blocks: true}, Background: view.Pink, Target: check.D3D9Pow2,
		Folder: "/art", Recent: []string{"/art/sky.dds", "/art"},
	}
	want.Store()
	sample.Check(t, want.Wait())
	for _, home := range []string{old, fresh.Home} {
		got := LoadPreferences(home)
		got.Home, got.kept = want.Home, want.kept
		if !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestRecentPathsAreListedOnceWithTheLatestFirst(t *testing.T) {
	var p Preferences
	for i := range MostRecent + 2 {
		p.Remember(strconv.Itoa(i))
	}
	p.Remember("9")
	if want := []string{"9", "11", "10", "8", "7", "6", "5", "4", "3", "2"}; !slices.Equal(p.Recent, want) {
		t.Errorf("got %v, want %v", p.Recent, want)
	}
}
