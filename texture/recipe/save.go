package recipe

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/texelier/texelier/internal/safefile"
)

// Save writes the recipe to its Path. If a recipe is there already, only the keys that differ from it change.
func (r *Recipe) Save(ctx context.Context) error {
	_, old, _ := Open(r.Path) // without one, the file is written anew
	return r.SaveLike(ctx, old)
}

// SaveLike writes the recipe to its Path as a change of an older text, which may come from another folder.
// Comments, order, spelling, line ends and encoding stay, and so does the absence of a key whose default still holds.
// With nil, it writes a new text.
func (r *Recipe) SaveLike(ctx context.Context, old *Text) error {
	data, err := r.spell(old)
	err = errors.Join(err, r.checkOutput())
	if err == nil {
		err = safefile.Write(ctx, r.Path, func(w io.Writer) error {
			_, err := w.Write(data)
			return err
		})
	}
	if err != nil {
		return fmt.Errorf("%s: %w", r.Path, err)
	}
	return nil
}

func (r *Recipe) spell(old *Text) ([]byte, error) {
	fresh, err := r.text() // which also finds what no text can hold
	if err != nil || old == nil {
		return []byte(fresh), err
	}
	return old.revised(r)
}

// text returns a new file's.
func (r *Recipe) text() (string, error) {
	var text strings.Builder
	fmt.Fprintf(&text, "version = %d\n", r.version())
	for _, kind := range tableKinds {
		for _, keys := range kind.write(r) {
			fmt.Fprintf(&text, "\n%s\n", kind.heading())
			for _, e := range keys {
				if e.err != nil {
					return "", e.err
				}
				if !e.isDefault {
					fmt.Fprintf(&text, "%s = %s\n", e.key, e.literal)
				}
			}
		}
	}
	return text.String(), nil
}
