version: "2"
linters:
  default: standard
  enable: [bodyclose, copyloopvar, errorlint, gocritic, lll, misspell, nilerr, noctx, nolintlint, revive, unconvert, unparam, usestdlibvars, wastedassign]
  settings:
    gocritic:
      enabled-checks: [ruleguard]
      disabled-checks: [appendAssign, ifElseChain]
      settings:
        ruleguard:
          failOn: all
          rules: ${config-path}/scripts/lint/rules.go
    lll:
      line-length: 120
      tab-width: 4
    misspell:
      ignore-rules: [licence]
    staticcheck:
      checks: [all, -QF1001, -QF1008]
      dot-import-whitelist: [github.com/mmcloughlin/avo/build, github.com/mmcloughlin/avo/operand]
  exclusions:
    presets: [std-error-handling]
    rules:
      # avo is meant to be imported so, that generators may read like assembly.
      - linters: [revive]
        text: dot-imports
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
