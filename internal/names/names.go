// Package names spells and reads enumerations and flags from one table each.
package names

import (
	"fmt"
	"strings"
)

// Number is the type under an enumeration or a set of flags.
type Number interface{ ~uint8 | ~uint32 }

// Entry is one constant.
type Entry[T Number] struct {
	Value       T
	Name, About string
}

// Table is the constants of one type.
type Table[T Number] struct {
	What    string // such as "pool", for errors
	Prefix  string // that a header puts before each name
	Entries []Entry[T]
}

// Values returns every constant, in the table's order.
func (t Table[T]) Values() []T {
	values := make([]T, len(t.Entries))
	for i, e := range t.Entries {
		values[i] = e.Value
	}
	return values
}

func (t Table[T]) find(v T) (Entry[T], bool) {
	for _, e := range t.Entries {
		if e.Value == v {
			return e, true
		}
	}
	return Entry[T]{Name: fmt.Sprintf("%#x", uint32(v))}, false
}

// Has reports whether v is one of the constants.
func (t Table[T]) Has(v T) bool {
	_, ok := t.find(v)
	return ok
}

// Name returns a constant's name, or any other value in hexadecimal.
func (t Table[T]) Name(v T) string {
	e, _ := t.find(v)
	return e.Name
}

// About returns a line on what a constant means, or "" for any other value.
func (t Table[T]) About(v T) string {
	e, _ := t.find(v)
	return e.About
}

// Unknown returns the bits of v that no flag has.
func (t Table[T]) Unknown(v T) T {
	for _, e := range t.Entries {
		v &^= e.Value
	}
	return v
}

// Join names the flags of v, separated by "|", or returns "0".
func (t Table[T]) Join(v T) string {
	var set []string
	for _, e := range t.Entries {
		if v&e.Value != 0 {
			set = append(set, e.Name)
		}
	}
	if rest := t.Unknown(v); rest != 0 {
		set = append(set, t.Name(rest))
	}
	if set == nil {
		return "0"
	}
	return strings.Join(set, "|")
}

var joiners = strings.NewReplacer("_", "", "-", "")

// fold returns what all the ways of typing a name have in common.
func fold(name string) string { return joiners.Replace(strings.ToUpper(strings.TrimSpace(name))) }

// Parse reads one name in any letter case, with or without the prefix and underscores.
func (t Table[T]) Parse(text string) (T, error) {
	key := fold(text)
	known := make([]string, len(t.Entries))
	for i, e := range t.Entries {
		if key == fold(e.Name) || key == fold(t.Prefix+e.Name) {
			return e.Value, nil
		}
		known[i] = e.Name
	}
	return 0, fmt.Errorf("no %s is called %q; use %s", t.What, text, List(known))
}

// ParseFlags reads names separated by "|", ",", "+" or spaces. "", "0" and "none" are no flags.
func (t Table[T]) ParseFlags(text string) (T, error) {
	var flags T
	isSeparator := func(r rune) bool { return strings.ContainsRune("|,+ \t", r) }
	for name := range strings.FieldsFuncSeq(text, isSeparator) {
		if name == "0" || strings.EqualFold(name, "none") {
			continue
		}
		flag, err := t.Parse(name)
		if err != nil {
			return 0, err
		}
		flags |= flag
	}
	return flags, nil
}

// List joins choices as "a, b or c".
func List(choices []string) string { return join(choices, " or ") }

// And joins things as "a, b and c".
func And(things []string) string { return join(things, " and ") }

func join(words []string, beforeLast string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + beforeLast + words[last]
}
