package ui

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture/check"
)

// firstPreferences has every key of the first release, none at its default. It never changes.
const firstPreferences = `{
	"lightTheme": true, "windowWidth": 900.5, "windowHeight": 500, "texturePanel": false, "sidePanel": false,
	"texelGrid": false, "blockGrid": true, "texelValues": false, "background": "Pink", "checkTarget": "d3d9-pow2",
	"folder": "/art", "recent": ["/art/sky.dds", "/art"]
}`

func TestPreferencesOfTheFirstReleaseLoadAndAreStoredWhole(t *testing.T) {
	old, fresh := t.TempDir(), loadPreferences(t.TempDir())
	if err := os.WriteFile(filepath.Join(old, "preferences.json"), []byte(firstPreferences), 0o644); err != nil {
		t.Fatal(err)
	}
	want := preferences{
		home: fresh.home, kept: fresh.kept, theme: studioTheme{light: true}, size: fyne.NewSize(900.5, 500),
		grids: view.Grids{Blocks: true}, background: view.Pink, target: check.D3D9Pow2,
		folder: "/art", recent: []string{"/art/sky.dds", "/art"},
	}
	want.storePreferences()
	if err := want.kept.Wait(); err != nil {
		t.Fatal(err)
	}
	for _, home := range []string{old, fresh.home} {
		got := loadPreferences(home)
		if got.home, got.kept = want.home, want.kept; !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}
