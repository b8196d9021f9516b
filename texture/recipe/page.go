package recipe

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/encoding"
	utf "golang.org/x/text/encoding/unicode"
)

// page is a recipe's file, cut up so that one key or table can change while every other byte stays.
type page struct {
	blocks []*block // the first is the top of the file, which has no heading

	mark     string // the byte-order mark
	encoding encoding.Encoding
	lineEnd  string // for new lines
	unended  bool   // the last line has no line end
	padding  string // what DOS programs leave after the last line
}

// block is a table with the blank lines and comments right above its heading.
type block struct {
	name  string
	items []item
}

// item is a heading, a comment, a blank line, or a key with its value. Joined, its parts are whole lines of the file.
type item struct {
	key     string // as keyed.Key has it; "" for all but a key
	meaning string // the value as it is read

	before, value, after string // all but a key have only the first
	heading              bool
}

var (
	byteOrderMarks = map[string]encoding.Encoding{
		"\xef\xbb\xbf": encoding.Nop,
		"\xff\xfe":     utf.UTF16(utf.LittleEndian, utf.IgnoreBOM),
		"\xfe\xff":     utf.UTF16(utf.BigEndian, utf.IgnoreBOM),
	}
	lineEnds   = regexp.MustCompile(`\r\n|\r|\n`)
	wholeLines = regexp.MustCompile(`[^\r\n]*(?:\r\n|\r|\n)`)
)

// readPage cuts up a file that has no mistakes.
func readPage(data []byte) (*page, error) {
	tables, err := readTables(data)
	if err != nil {
		return nil, err
	}
	p := &page{}
	lines, err := p.decode(data)
	if err != nil {
		return nil, err
	}
	start := 0
	for i, t := range tables {
		end := len(lines)
		if i+1 < len(tables) {
			end = startOfBlock(lines, tables[i+1].line-1, t.lastLine())
		}
		p.blocks = append(p.blocks, readBlock(t, lines, start, end))
		start = end
	}
	return p, nil
}

// decode notes how the file is encoded, and returns its lines as UTF-8, each with a line end.
func (p *page) decode(data []byte) ([]string, error) {
	p.encoding = encoding.Nop
	for mark, marked := range byteOrderMarks {
		if bytes.HasPrefix(data, []byte(mark)) {
			p.mark, p.encoding = mark, marked
		}
	}
	whole, err := p.encoding.NewDecoder().String(string(data[len(p.mark):]))
	text := strings.TrimRight(whole, padding)
	p.padding = whole[len(text):]
	p.lineEnd = cmp.Or(lineEnds.FindString(text), "\n")
	p.unended = !strings.HasSuffix(text, "\n") && !strings.HasSuffix(text, "\r")
	if p.unended {
		text += p.lineEnd
	}
	return wholeLines.FindAllString(text, -1), err
}

// bytes returns the file.
func (p *page) bytes() ([]byte, error) {
	var joined strings.Builder
	for _, b := range p.blocks {
		for _, it := range b.items {
			joined.WriteString(it.before + it.value + it.after)
		}
	}
	text := joined.String()
	if p.unended {
		text = strings.TrimRight(text, "\r\n")
	}
	encoded, err := p.encoding.NewEncoder().String(text + p.padding)
	return []byte(p.mark + encoded), err
}

func isBlank(line string) bool { return strings.TrimSpace(line) == "" }

// startOfBlock goes up from a heading over its comments and then over blank lines, but not above first.
func startOfBlock(lines []string, heading, first int) int {
	start := heading
	for start > first && !isBlank(lines[start-1]) {
		start--
	}
	for start > first && isBlank(lines[start-1]) {
		start--
	}
	return start
}

func readBlock(t *table, lines []string, start, end int) *block {
	b := &block{name: t.name}
	keys := t.spans
	for at := start; at < end; {
		if len(keys) > 0 && keys[0].first == at+1 {
			b.items = append(b.items, readItem(keys[0], strings.Join(lines[at:keys[0].last], "")))
			at, keys = keys[0].last, keys[1:]
			continue
		}
		b.items = append(b.items, item{before: lines[at], heading: t.name != "" && t.line == at+1})
		at++
	}
	return b
}

// readItem finds the value in a key's lines. The parser saw them cleaned, which moves every column,
// but neither adds nor removes a # or an =.
func readItem(s span, text string) item {
	end := len(text)
	for range s.hashesAfter {
		end = strings.LastIndexByte(text[:end], '#')
	}
	end = len(strings.TrimRightFunc(text[:end], unicode.IsSpace))
	_, rest, _ := strings.Cut(text[:end], "=")
	value := strings.TrimLeftFunc(rest, unicode.IsSpace)
	return item{key: s.key, meaning: s.meaning, before: text[:end-len(value)], value: value, after: text[end:]}
}

func (it item) indent() string {
	return strings.TrimSuffix(it.before, strings.TrimLeftFunc(it.before, unicode.IsSpace))
}

// comments returns those in a part of an item that holds no quoted text, each as a line of its own.
func (it item) comments(part string) (lines []item) {
	for _, line := range wholeLines.FindAllString(part, -1) {
		if at := strings.IndexByte(line, '#'); at >= 0 {
			lines = append(lines, item{before: it.indent() + line[at:]})
		}
	}
	return lines
}

// commentsInValue returns those between the members of a list that takes several lines.
func (it item) commentsInValue() []item {
	if !strings.HasPrefix(it.value, "[") {
		return nil
	}
	return it.comments(it.value) // the members are names of flags
}

// remains returns what is left of an item that is removed: no comment is ever dropped.
func (it item) remains() []item {
	if it.key == "" {
		return it.comments(it.before)
	}
	return append(it.commentsInValue(), it.comments(it.after)...)
}

// newBlock returns a table without keys.
func (p *page) newBlock(kind tableKind) *block {
	heading := item{before: kind.heading() + p.lineEnd, heading: true}
	return &block{name: kind.name, items: []item{{before: p.lineEnd}, heading}}
}

// remains returns the comments of a table that is removed, set apart from what comes before and after.
func (p *page) remains(b *block) *block {
	var comments []item
	for _, it := range b.items {
		comments = append(comments, it.remains()...)
	}
	if len(comments) == 0 {
		return &block{}
	}
	return &block{items: append([]item{{before: p.lineEnd}}, comments...)}
}

func (b *block) find(key string) int {
	return slices.IndexFunc(b.items, func(it item) bool { return it.key == key })
}

func (b *block) has(key string) bool { return b.find(key) >= 0 }

// set changes a key's value, or adds the key after the table's last. An empty literal removes it.
func (p *page) set(b *block, key, literal string) {
	at := b.find(key)
	switch {
	case at < 0 && literal == "":
	case at < 0:
		last := len(b.items) - 1
		for b.items[last].key == "" && !b.items[last].heading {
			last--
		}
		added := item{key: key, before: b.items[last].indent() + key + " = ", after: p.lineEnd}
		b.items = slices.Insert(b.items, last+1, added.with(literal))
	case literal == "":
		b.items = slices.Replace(b.items, at, at+1, b.items[at].remains()...)
	default:
		old := b.items[at]
		b.items = slices.Replace(b.items, at, at+1, append(old.commentsInValue(), old.with(literal))...)
	}
}

// with returns the item with another value, in the old one's kind of quotes where that can hold it.
func (it item) with(literal string) item {
	it.meaning = literal
	quoted := literal[0] == '"' || literal[0] == '\''
	if quoted {
		it.meaning = literal[1 : len(literal)-1]
	}
	if quoted && strings.HasPrefix(it.value, "'") && !strings.Contains(it.meaning, "'") {
		literal = "'" + it.meaning + "'"
	}
	it.value = literal
	return it
}

// table returns the block's keys, to be read.
func (b *block) table() *table {
	t := &table{name: b.name}
	for _, it := range b.items {
		if it.key != "" {
			t.Set(it.key, it.meaning)
		}
	}
	return t
}
