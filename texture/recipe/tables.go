package recipe

import (
	"bytes"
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
	first, last  int // lines, from 1
	hashesAfter  int // how many # follow the value on its last line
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
	if key := (keyed.Error{}); errors.As(err, &key) && t.lines[key.Key] != 0 {
		return Error{Line: t.lines[key.Key], Err: err}
	}
	if err != nil {
		return Error{Line: t.line, Err: err}
	}
	return nil
}

var (
	// An escaped quote has another after it; a path may end in a backslash.
	quotedValue = regexp.MustCompile(`(?m)^[^#"'\n]*=[ \t]*"(?:\\"[^"\n#]*"|[^"\n])*`)
	backslashes = regexp.MustCompile(`\\"|\\\\?`)
	loudTruth   = regexp.MustCompile(`(?mi)^[^#"'\n]*=[ \t]*(?:true|false)\b`)
	// Text copied from a web page has no-break spaces.
	unquoted = regexp.MustCompile(`(?m)^[^#"'\n]*|["']\p{Zs}+(?:#|$)`)
	anySpace = regexp.MustCompile(`\p{Zs}`)
)

// padding is what DOS programs leave at the end of a text.
const padding = "\x1a\x00"

// cleaned returns UTF-8 with plain line ends, in which a backslash is never an escape, except of a quote.
func cleaned(data []byte) ([]byte, error) {
	text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return nil, err
	}
	text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	text = bytes.TrimRight(text, padding)
	for i, line := range bytes.Split(text, []byte("\n")) {
		if !utf8.Valid(line) || bytes.IndexByte(line, 0) >= 0 {
			return nil, Error{Line: i + 1, Err: errors.New("this is not UTF-8, nor UTF-16 with a byte-order mark; save the recipe as UTF-8")}
		}
	}
	text = unquoted.ReplaceAllFunc(text, func(part []byte) []byte { return anySpace.ReplaceAll(part, []byte(" ")) })
	return quotedValue.ReplaceAllFunc(loudTruth.ReplaceAllFunc(text, bytes.ToLower), func(value []byte) []byte {
		return backslashes.ReplaceAllFunc(value, func(found []byte) []byte {
			if found[len(found)-1] == '"' {
				return found
			}
			return []byte("/")
		})
	}), nil
}

// readTables returns the tables before any mistake too.
func readTables(data []byte) ([]*table, error) {
	tables := []*table{{line: 1, lines: map[string]int{}}}
	text, err := cleaned(data)
	var p unstable.Parser
	for p.Reset(text); err == nil && p.NextExpression(); {
		node, line := p.Expression(), 0
		var parts []string
		for keys := node.Key(); keys.Next(); {
			parts, line = append(parts, keyed.Key(string(keys.Node().Data))), p.Shape(keys.Node().Raw).Start.Line
		}
		key, last := strings.Join(parts, "."), tables[len(tables)-1]
		switch {
		case node.Kind != unstable.KeyValue:
			tables = append(tables, &table{name: key, line: line, lines: map[string]int{}})
		case !last.Set(key, textOf(node.Value())):
			err = Error{Line: line, Err: fmt.Errorf("%s is given twice", key)}
		default:
			last.lines[key] = line
			where := spanOf(text, node.Raw, line)
			where.key, where.meaning = key, textOf(node.Value())
			last.spans = append(last.spans, where)
		}
	}
	if syntax := new(unstable.ParserError); errors.As(p.Error(), &syntax) {
		line := bytes.Count(text[:min(cap(text)-cap(syntax.Highlight), len(text))], []byte("\n")) + 1
		return tables, Error{Line: line, Err: fmt.Errorf("%s; a line reads key = value, with straight quotes round text", syntax.Message)}
	}
	return tables, err
}

func textOf(value *unstable.Node) string {
	if value.Kind != unstable.Array {
		return string(value.Data)
	}
	var items []string
	for list := value.Children(); list.Next(); {
		items = append(items, textOf(list.Node()))
	}
	return strings.Join(items, ",")
}
