// Package wording turns errors, counts and names into the words that the window shows.
package wording

import (
	"fmt"
	"slices"
	"strings"

	"github.com/texelier/texelier/texture"
)

// Sentence words an error for the window: [Reworded], without its package, with a capital and a full stop.
func Sentence(err error) string {
	text := err.Error()
	if name, rest, ok := strings.Cut(text, ": "); ok && !strings.ContainsAny(name, ` "/\.`) {
		text = rest
	}
	text = Reworded(text)
	if text != "" && text[0] >= 'a' && text[0] <= 'z' && !startsWithFile(text) {
		text = strings.ToUpper(text[:1]) + text[1:]
	}
	return strings.TrimSuffix(text, ".") + "."
}

// Plural words a count of something whose plural ends in s.
func Plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

// Shortened replaces the middle of a text that is longer than most runes with an ellipsis.
func Shortened(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most/2]) + "…" + string(runes[len(runes)-most/2:])
	}
	return text
}

// smallWords keep their lower case inside a title.
var smallWords = []string{"a", "and", "as", "from", "is", "on", "the", "to"}

// Titled capitalises a label as menus do. A word that has a capital, such as sRGB, stays as it is.
func Titled(label string) string {
	words := strings.Fields(label)
	for i, word := range words {
		small := i > 0 && slices.Contains(smallWords, word)
		if word == strings.ToLower(word) && !small {
			words[i] = strings.ToUpper(word[:1]) + word[1:]
		}
	}
	return strings.Join(words, " ")
}

// FirstOf returns up to most lines, and then one that counts the rest.
func FirstOf(lines []string, most int) []string {
	if len(lines) <= most {
		return lines
	}
	return append(lines[:most:most], fmt.Sprintf("And %d more.", len(lines)-most))
}

// NoteTexts returns what each note says, [Reworded].
func NoteTexts(notes []texture.Note) []string {
	var texts []string
	for _, note := range notes {
		texts = append(texts, Reworded(note.Text))
	}
	return texts
}

var kindNames = map[texture.Kind]string{
	texture.Kind1D:     "1D",
	texture.Kind2D:     "2D",
	texture.KindCube:   "Cube",
	texture.KindVolume: "Volume",
}

// KindName names a kind of texture.
func KindName(k texture.Kind) string { return kindNames[k] }
