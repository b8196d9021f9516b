package model

import (
	"bytes"
	"context"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const byteOrderMark = "\uFEFF"

// decodeText turns UTF-16 into UTF-8, and drops a byte order mark. Without a mark, UTF-16 shows by the zero in its
// first character, which is ASCII in all our formats.
func decodeText(data []byte) ([]byte, error) {
	if len(data) < 2 {
		return data, nil
	}
	switch {
	case data[0] == 0xFF && data[1] == 0xFE, data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	case data[0] == 0xFE && data[1] == 0xFF, data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	}
	return bytes.TrimPrefix(data, []byte(byteOrderMark)), nil
}

// A statement is a line of an OBJ or MTL file, with those that continue it. Its bytes last until the next is read.
type statement struct {
	line    int
	keyword []byte
	rest    words
}

// eachStatement skips comments and empty lines, and stops at the first error.
func eachStatement(ctx context.Context, text []byte, visit func(statement) error) error {
	var joined []byte
	first := 0
	for number := 1; len(text) > 0; number++ {
		if number%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		var line []byte
		line, text = cutLine(text)
		if len(joined) == 0 {
			first = number
		}
		// A comment may end in a folder's backslash.
		if start, ok := bytes.CutSuffix(line, []byte(`\`)); ok && !bytes.ContainsRune(start, '#') {
			joined = append(append(joined, start...), ' ')
			if len(text) > 0 {
				continue
			}
			line = nil
		}
		if len(joined) > 0 {
			line = append(joined, line...)
			joined = line[:0]
		}
		s := statement{line: first, rest: line}
		s.keyword = s.rest.next()
		if s.keyword == nil {
			continue
		}
		if err := visit(s); err != nil {
			return err
		}
	}
	return nil
}

// cutLine takes a line that ends in LF, CRLF or CR, and trims it.
func cutLine(text []byte) (line, rest []byte) {
	end := 0
	for end < len(text) && text[end] != '\n' && text[end] != '\r' {
		end++
	}
	line, rest = text[:end], text[min(end+1, len(text)):]
	if bytes.HasPrefix(text[end:], []byte("\r\n")) {
		rest = rest[1:]
	}
	// Files that were joined keep their marks.
	return bytes.TrimSpace(bytes.TrimPrefix(line, []byte(byteOrderMark))), rest
}

// words are what is left of a statement.
type words []byte

// spaceAt is the length of the space that the words have at an offset, or 0. A web page's no-break space counts.
func (w words) spaceAt(i int) int {
	switch {
	case w[i] <= ' ':
		return 1
	case w[i] == 0xC2 && i+1 < len(w) && w[i+1] == 0xA0:
		return 2
	}
	return 0
}

// next takes one word. It is nil at the end and at a comment.
func (w *words) next() []byte {
	text := *w
	for len(text) > 0 && text.spaceAt(0) > 0 {
		text = text[text.spaceAt(0):]
	}
	if len(text) == 0 || text[0] == '#' {
		return nil
	}
	end := 1
	// Microsoft's C library writes NaN as 1.#IND.
	for end < len(text) && text.spaceAt(end) == 0 && (text[end] != '#' || text[end-1] == '.') {
		end++
	}
	*w = text[end:]
	return text[:end]
}

func (w words) count() int {
	count := 0
	for w.next() != nil {
		count++
	}
	return count
}

// numbers takes as many numbers as there are and as fit, and says how many.
func (w *words) numbers(into []float64) int {
	for i := range into {
		ahead := *w
		value, ok := parseNumber(ahead.next())
		if !ok {
			return i
		}
		into[i] = value
		*w = ahead
	}
	return len(into)
}

// commentAfterName spares a # before a digit, since 3ds Max calls a material "Material #25".
var commentAfterName = regexp.MustCompile(`\S(\s+#(\D|$))`)

// name is all that is left, as one name that may have spaces.
// What is not UTF-8 is taken as Windows' Western code page.
func (w words) name() string {
	if comment := commentAfterName.FindSubmatchIndex(w); comment != nil {
		w = w[:comment[2]]
	}
	name := string(w)
	if !utf8.ValidString(name) {
		name, _ = charmap.Windows1252.NewDecoder().String(name) // every byte has a meaning there
	}
	name = strings.TrimSpace(name)
	if strings.Count(name, `"`) == 2 && name[0] == '"' && name[len(name)-1] == '"' {
		return name[1 : len(name)-1]
	}
	return name
}

// parseNumber also reads the decimal comma that exporters write under some locales, and C's spellings of NaN.
func parseNumber(word []byte) (float64, bool) {
	if len(word) == 0 {
		return 0, false
	}
	value, err := strconv.ParseFloat(string(word), 64)
	if err == nil || errors.Is(err, strconv.ErrRange) {
		return value, true
	}
	text := strings.ToLower(string(word))
	unsigned := strings.TrimLeft(text, "+-")
	if unsigned == "nan" || strings.HasPrefix(unsigned, "nan(") || strings.HasPrefix(unsigned, "1.#") {
		return math.NaN(), true
	}
	value, err = strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return value, err == nil
}
