// Package rules runs a device's table of creation rules, for packages d3d9 and d3d11.
//
// A rule is data: a sentence, a test that blames one field, and a fix. The same row refuses a call, offers the fix in
// the window, and writes the manual's list. Tests are put together from If, and from cmp.Or for the first of several.
package rules

import (
	"fmt"
	"math/bits"

	"github.com/texelier/texelier/texture/device"
)

// Rule judges a call of type C: a description together with the device's capabilities.
type Rule[C any] struct {
	ID       device.RuleID
	Sentence string
	Broken   func(c *C) device.Field // FieldNone while the rule holds
	Found    func(c *C) string       // optional: a sentence with the values
	Fix      func(c *C) string       // optional: mends the description, and says how
}

// Table is rules in the order of checking. A rule may assume that the earlier ones hold.
type Table[C any] []Rule[C]

// Judge returns the refusal of the first rule that c breaks, or nil, and c as that rule's fix leaves it.
func (t Table[C]) Judge(c C, result device.Result) (*device.Refusal, C) {
	for _, rule := range t {
		field := rule.Broken(&c)
		if field == device.FieldNone {
			continue
		}
		refusal := &device.Refusal{Result: result, Rule: rule.ID, Field: field, Message: rule.Sentence}
		if rule.Found != nil {
			refusal.Message += " " + rule.Found(&c)
		}
		if rule.Fix != nil {
			refusal.Fix = rule.Fix(&c)
		}
		return refusal, c
	}
	return nil, c
}

// Listing returns the table for people.
func (t Table[C]) Listing() []device.Rule {
	listing := make([]device.Rule, len(t))
	for i, rule := range t {
		listing[i] = device.Rule{ID: rule.ID, Sentence: rule.Sentence}
	}
	return listing
}

// If blames a field when a condition holds.
func If(broken bool, field device.Field) device.Field {
	if broken {
		return field
	}
	return device.FieldNone
}

// Refuse makes the error of a call other than creation.
func Refuse(result device.Result, id device.RuleID, format string, args ...any) error {
	return &device.Refusal{Result: result, Rule: id, Message: fmt.Sprintf(format, args...)}
}

// Size points to the dimensions of a description: width, height, and for a volume depth.
// What a dimension may be is a function that returns the nearest allowed value.
type Size []*int

// Blame returns the first dimension that is not what allowed makes of it.
func (s Size) Blame(allowed func(int) int) device.Field {
	for i, n := range s {
		if allowed(*n) != *n {
			return device.FieldWidth + device.Field(i) // FieldHeight and FieldDepth follow it
		}
	}
	return device.FieldNone
}

// Mend passes each dimension through allowed, and words the change.
func (s Size) Mend(allowed func(int) int) string {
	for _, n := range s {
		*n = allowed(*n)
	}
	return "Make it " + s.String()
}

// String returns a size such as "64x32".
func (s Size) String() string {
	text := fmt.Sprint(*s[0])
	for _, n := range s[1:] {
		text += fmt.Sprint("x", *n)
	}
	return text
}

// Within allows 1 to most.
func Within(most int) func(int) int { return func(n int) int { return min(max(n, 1), most) } }

// Multiple allows multiples of unit, and rounds up.
func Multiple(unit int) func(int) int {
	return func(n int) int { return (n + unit - 1) / unit * unit }
}

// PowerOfTwo returns the power of two nearest to n, which is at least 1.
func PowerOfTwo(n int) int {
	below := 1 << (bits.Len(uint(n)) - 1)
	if n-below > (below-1)/2 {
		return 2 * below
	}
	return below
}
