//go:build ruleguard

// Package lint keeps in go.mod the package that the linter needs to load scripts/lint/rules.go.
package lint

import _ "github.com/quasilyte/go-ruleguard/dsl"
