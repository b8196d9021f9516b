//go:build ruleguard

// Package lintrules has the style rules that golangci-lint runs through gocritic.
package lintrules

import "github.com/quasilyte/go-ruleguard/dsl"

// An initialiser declares what its condition tests, and does nothing else.
func sideEffectInCondition(m dsl.Matcher) {
	m.Match(
		`if $init; $_ { $*_ }`,
		`if $init; $_ { $*_ } else { $*_ }`,
		`if $init; $_ { $*_ } else if $*_ { $*_ }`,
		`switch $init; { $*_ }`,
		`switch $init; $_ { $*_ }`,
	).
		Where(!m["init"].Text.Matches(`^[\w, ]+:=`)).
		At(m["init"]).
		Report("a condition's initialiser may only declare; put this on a line of its own")
}

func mapOfBool(m dsl.Matcher) {
	m.Match(`map[bool]$_`).Report("use an if in place of map[bool]")
}
