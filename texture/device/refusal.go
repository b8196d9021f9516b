package device

import (
	"fmt"

	"github.com/texelier/texelier/texture"
)

// RuleID names a rule, such as "d9-block-size".
type RuleID string

// Rule is one row of a device's table.
type Rule struct {
	ID       RuleID
	Sentence string
}

// Field is the part of a description that a refusal blames.
type Field uint8

// The fields.
const (
	FieldNone Field = iota
	FieldAPI
	FieldKind
	FieldWidth
	FieldHeight
	FieldDepth
	FieldArraySize
	FieldLevels
	FieldFormat
	FieldUsage
	FieldPool
	FieldBind
	FieldCPUAccess
	FieldMisc
	FieldSamples
	FieldData // initial data, or the shared handle
	FieldMemory
)

// Refusal is the error of a call that breaks a rule. It wraps its Result.
type Refusal struct {
	Result  Result
	Rule    RuleID
	Field   Field
	Message string // the rule's sentence, then the values found
	Fix     string // a change that would satisfy the rule; "" when there is none
}

func (r *Refusal) Error() string { return fmt.Sprintf("%v [%s]: %s", r.Result, r.Rule, r.Message) }

// Unwrap returns the result code, for errors.Is.
func (r *Refusal) Unwrap() error { return r.Result }

// Plan is what a device would make of a description that it accepts.
type Plan struct {
	// Desc is the stored texture, with any levels that the API hides.
	Desc texture.Desc
	// Levels is the count that the API reports.
	Levels                  int
	VideoBytes, SystemBytes int64
	Notes                   []string
}

// Budget bounds the memory of all of a device's textures. Zero is the GPU's own
// video memory where it is known, and otherwise texture.MemoryBudget.
type Budget struct{ Video, System int64 }
