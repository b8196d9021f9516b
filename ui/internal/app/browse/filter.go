package browse

import (
	"regexp"
	"strconv"
	"strings"
)

// filter is what was typed, taken apart. An entry must meet all of it.
type filter struct {
	words  []string
	limits []limit
}

// limit compares a texture's longest side, or its memory, with a number.
type limit struct {
	relation string // any of <, = and >
	value    float64
	ofMemory bool
}

// comparison also matches one whose number has yet to be typed.
var comparison = regexp.MustCompile(`([<>]=?|(?:^|\s)=)\s*(?:(\d+(?:\.\d*)?)(?:\s*([kmg]i?b|[kmgb])\b)?|$)`)

// units are those of memory, but for k, by which 2k is a side of 2048.
var units = map[byte]float64{'b': 1, 'k': 1 << 10, 'm': 1 << 20, 'g': 1 << 30}

func parseFilter(text string) filter {
	text = strings.ToLower(text)
	f := filter{words: strings.Fields(comparison.ReplaceAllString(text, " "))}
	for _, match := range comparison.FindAllStringSubmatch(text, -1) {
		relation, number, unit := match[1], match[2], match[3]
		value, err := strconv.ParseFloat(number, 64)
		if err != nil {
			continue
		}
		if unit != "" {
			value *= units[unit[0]]
		}
		f.limits = append(f.limits, limit{relation: relation, value: value, ofMemory: unit != "" && unit != "k"})
	}
	return f
}

func (f filter) needs() depth {
	switch {
	case len(f.words) > 0:
		return purposes
	case len(f.limits) > 0:
		return headers
	}
	return namesOnly
}

// passes takes nil for facts that are not known.
func (f filter) passes(name string, facts *Facts) bool {
	for _, l := range f.limits {
		if !facts.HasHeader() || !l.holds(facts) {
			return false
		}
	}
	if len(f.words) == 0 {
		return true
	}
	text := strings.ToLower(name)
	if facts != nil {
		text += " " + facts.words + " " + facts.purpose
	}
	for _, word := range f.words {
		if !strings.Contains(text, word) {
			return false
		}
	}
	return true
}

func (l limit) holds(facts *Facts) bool {
	value := float64(max(facts.Desc.Width, facts.Desc.Height, facts.Desc.Depth))
	if l.ofMemory {
		value = float64(facts.Bytes)
	}
	switch {
	case value < l.value:
		return strings.Contains(l.relation, "<")
	case value > l.value:
		return strings.Contains(l.relation, ">")
	}
	return strings.Contains(l.relation, "=")
}
