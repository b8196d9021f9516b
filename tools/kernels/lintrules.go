//go:build ruleguard

package main

// The linter loads tools/lintrules from the module that it checks, so go.mod must keep what those rules import.
import _ "github.com/quasilyte/go-ruleguard/dsl"
