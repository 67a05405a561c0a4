#!/bin/sh
# Runs each fuzz target for the given time.
set -eu
for file in $(grep -rl --include='*_test.go' '^func Fuzz' .); do
	for target in $(grep -o '^func Fuzz[A-Za-z]*' "$file" | cut -c6-); do
		echo "== $target"
		go test "$(dirname "$file")" -run '^$' -fuzz "^$target\$" -fuzztime "$1" -fuzzminimizetime 2s
	done
done
