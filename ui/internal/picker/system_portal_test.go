//go:build !windows && !darwin

package picker

import (
	"slices"
	"testing"

	"github.com/godbus/dbus/v5"
)

func TestPortalAnswersKeepEveryCharacter(t *testing.T) {
	results := map[string]dbus.Variant{"uris": dbus.MakeVariant([]string{"file:///art/sky+x%20%231%20100%25.dds"})}
	for status, want := range map[uint32][]string{0: {"/art/sky+x #1 100%.dds"}, 1: nil} {
		response := &dbus.Signal{}
		response.Body = append(response.Body, status, results)
		if got, err := portalPaths(response); err != nil || !slices.Equal(got, want) {
			t.Errorf("status %d gives %q, %v", status, got, err)
		}
	}
}

// The signatures are those of the FileChooser interface's documentation.
func TestPortalOptionsHaveTheirDocumentedTypes(t *testing.T) {
	options := portalOptions(Request{Endings: []string{".dds"}, Save: true, Name: "a.dds", Folder: "/art"})
	for key, want := range map[string]string{"filters": "a(sa(us))", "current_folder": "ay", "current_name": "s"} {
		if got := options[key].Signature().String(); got != want {
			t.Errorf("%s is sent as %s, want %s", key, got, want)
		}
	}
}
