//go:build windows || darwin

package picker

import (
	"errors"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"github.com/sqweek/dialog"
)

func nativeHandle(fyne.Window) string { return "" }

func systemDialog(_ string, r Request) ([]string, error) {
	var endings []string
	for _, ending := range r.Endings {
		endings = append(endings, strings.TrimPrefix(ending, "."))
	}
	builder := dialog.File().Title(r.Title).SetStartDir(r.Folder).Filter("Textures and pictures", endings...)
	ask := builder.Load
	if r.Save {
		ask = builder.SetStartFile(r.Name).Save
	}
	if r.Directory {
		ask = dialog.Directory().Title(r.Title).SetStartDir(r.Folder).Browse
	}
	path, err := ask()
	switch {
	case errors.Is(err, dialog.ErrCancelled):
		return nil, nil
	case err != nil:
		return nil, fmt.Errorf("%w: %w", errNoSystemDialog, err)
	}
	return []string{path}, nil
}
