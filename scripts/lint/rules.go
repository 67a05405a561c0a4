//go:build ruleguard

// Package lint holds this project's own style rules. golangci-lint runs them through gocritic's
// ruleguard check; see .golangci.yml.
package lint

import "github.com/quasilyte/go-ruleguard/dsl"

func choiceByMap(m dsl.Matcher) {
	m.Match(`map[bool]$_{$*_}`).Report(`choose with an if statement, not with a map[bool]`)
}

func hiddenAssignment(m dsl.Matcher) {
	m.Match(
		`if $init; $_ { $*_ }`,
		`if $init; $_ { $*_ } else { $*_ }`,
		`if $init; $_ { $*_ } else if $*_ { $*_ }`,
		`if $init; $_ { $*_ } else if $*_ { $*_ } else { $*_ }`,
		`switch $init; { $*_ }`,
		`switch $init; $_ { $*_ }`,
	).
		Where(!m["init"].Text.Matches(`^[\w\s,]+:=`)).
		At(m["init"]).
		Report(`give this statement its own line; only a declaration with := may start an if or a switch`)
}
