#!/bin/sh
# Runs each fuzz target for the given time. Shrinking each new input would take most of it,
# so that is cut short.
set -eu
for file in $(grep -rl --include='*_test.go' '^func Fuzz' .); do
	for target in $(grep -o '^func Fuzz[A-Za-z]*' "$file" | cut -c6-); do
		echo "== $target"
		go test "$(dirname "$file")" -run '^$' -fuzz "^$target\$" -fuzztime "$1" -fuzzminimizetime 20x
	done
done
