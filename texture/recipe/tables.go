package recipe

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2/unstable"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/texelier/texelier/internal/keyed"
)

// table is the keys under one heading. The first of a file has no name.
type table struct {
	keyed.Values
	name  string
	line  int
	lines map[string]int
	spans []span
}

// span is where a key and its value stand in the file.
type span struct {
	key, meaning string
	items        []string // of a list; else just the meaning
	first, last  int      // lines, from 1
	hashesAfter  int      // how many # follow the value on its last line
}

// spanOf measures a key's expression, which starts on a line of a cleaned text.
func spanOf(text []byte, expression unstable.Range, line int) span {
	start, end := expression.Offset, expression.Offset+expression.Length
	rest, _, _ := bytes.Cut(text[end:], []byte("\n"))
	return span{
		first:       line,
		last:        line + bytes.Count(text[start:end], []byte("\n")),
		hashesAfter: bytes.Count(rest, []byte("#")),
	}
}

// lastLine returns that of the last key, or else of the heading.
func (t *table) lastLine() int {
	if len(t.spans) == 0 {
		return t.line
	}
	return t.spans[len(t.spans)-1].last
}

// implySize gives a texture without a width the size of its first source.
func (t *table) implySize(size image.Point) {
	t.Set("width", strconv.Itoa(size.X))
	if !t.Has("height") {
		t.Set("height", strconv.Itoa(size.Y))
	}
}

// mistake gives an error the line of its key, or else of the heading.
func (t *table) mistake(err error) error {
	if err == nil {
		return nil
	}
	line := t.line
	if bad, ofKey := errors.AsType[keyed.Error](err); ofKey {
		line = cmp.Or(t.lines[bad.Key], line)
	}
	return Error{Line: line, Err: err}
}

var (
	// An escaped quote has another after it; a path may end in a backslash.
	quotedValue = regexp.MustCompile(`(?m)^[^#"'\n]*=[ \t]*"(?:\\"[^"\n#]*"|[^"\n])*`)
	listValue   = regexp.MustCompile(`(?m)^[^#"'\n]*=[ \t]*\[(?:"[^"\n]*"|'[^'\n]*'|[^\]"'])*`)
	backslashes = regexp.MustCompile(`\\"|\\\\?`)
	separators  = regexp.MustCompile(`\\\\?`) // in a list, where nothing has quotes in it
	loudTruth   = regexp.MustCompile(`(?mi)^[^#"'\n]*=[ \t]*(?:true|false)\b`)
	// Text copied from a web page has no-break spaces.
	unquoted = regexp.MustCompile(`(?m)^[^#"'\n]*|["']\p{Zs}+(?:#|$)`)
	anySpace = regexp.MustCompile(`\p{Zs}`)
)

// padding is what DOS programs leave at the end of a text.
const padding = "\x1a\x00"

var errEncoding = errors.New("this is not UTF-8, nor UTF-16 with a byte-order mark; save the file as UTF-8")

// cleaned returns UTF-8 with plain line ends, in which a backslash is never an escape, except of a quote.
// Every line keeps its number.
func cleaned(data []byte) ([]byte, error) {
	text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return nil, err
	}
	text = lineEnds.ReplaceAll(text, []byte("\n"))
	text = bytes.TrimRight(text, padding)
	for i, line := range bytes.Split(text, []byte("\n")) {
		if !utf8.Valid(line) || bytes.IndexByte(line, 0) >= 0 {
			return nil, Error{Line: i + 1, Err: errEncoding}
		}
	}
	text = unquoted.ReplaceAllFunc(text, func(part []byte) []byte { return anySpace.ReplaceAll(part, []byte(" ")) })
	text = loudTruth.ReplaceAllFunc(text, bytes.ToLower)
	text = quotedValue.ReplaceAllFunc(text, withSlashes)
	text = listValue.ReplaceAllFunc(text, func(list []byte) []byte { return separators.ReplaceAll(list, []byte("/")) })
	return text, nil
}

func withSlashes(value []byte) []byte {
	return backslashes.ReplaceAllFunc(value, func(found []byte) []byte {
		if bytes.HasSuffix(found, []byte(`"`)) {
			return found
		}
		return []byte("/")
	})
}

// readTables returns the tables before any mistake too.
func readTables(data []byte) ([]*table, error) {
	tables := []*table{{line: 1, lines: map[string]int{}}}
	text, err := cleaned(data)
	if err != nil {
		return tables, err
	}
	var parser unstable.Parser
	parser.Reset(text)
	line, counted := 1, 0 // the parser would count from the start for each key
	for parser.NextExpression() {
		node := parser.Expression()
		key, offset := keyOf(node)
		line += bytes.Count(text[counted:offset], []byte("\n"))
		counted = offset
		if node.Kind != unstable.KeyValue {
			tables = append(tables, &table{name: key, line: line, lines: map[string]int{}})
			continue
		}
		where := spanOf(text, node.Raw, line)
		where.key, where.items = key, itemsOf(node.Value())
		where.meaning = strings.Join(where.items, ",")
		if err := tables[len(tables)-1].add(where); err != nil {
			return tables, err
		}
	}
	return tables, syntaxError(text, parser.Error())
}

// keyOf returns the name of a key or a heading, and where in the text its last part begins.
func keyOf(node *unstable.Node) (key string, offset int) {
	var parts []string
	for keys := node.Key(); keys.Next(); {
		parts = append(parts, keyed.Key(string(keys.Node().Data)))
		offset = int(keys.Node().Raw.Offset)
	}
	return strings.Join(parts, "."), offset
}

func (t *table) add(s span) error {
	if t.Has(s.key) {
		return Error{Line: s.first, Err: fmt.Errorf("%s is given twice", s.key)}
	}
	t.Set(s.key, s.meaning)
	t.lines[s.key] = s.first
	t.spans = append(t.spans, s)
	return nil
}

func syntaxError(text []byte, err error) error {
	syntax, found := errors.AsType[*unstable.ParserError](err)
	if !found {
		return err
	}
	offset := min(cap(text)-cap(syntax.Highlight), len(text)) // the highlight is a slice of the text
	return Error{
		Line: bytes.Count(text[:offset], []byte("\n")) + 1,
		Err:  fmt.Errorf("%s; a line reads key = value, with straight quotes round text", syntax.Message),
	}
}

func itemsOf(value *unstable.Node) (items []string) {
	if value.Kind != unstable.Array {
		return []string{string(value.Data)}
	}
	for list := value.Children(); list.Next(); {
		items = append(items, itemsOf(list.Node())...)
	}
	return items
}
