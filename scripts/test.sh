#!/bin/sh
# Runs go test with these arguments, and ends by saying which tests were skipped and why.
log=$(mktemp) || exit
trap 'rm -f "$log" "$log.status"' EXIT
{ go test -v "$@" 2>&1; echo $? >"$log.status"; } | tee "$log" | grep --line-buffered -E '^(ok|FAIL|panic|#)|--- FAIL'
status=$(cat "$log.status")
[ "$status" = 0 ] || grep -vE '^ *(=== |--- (PASS|SKIP)|PASS$|ok|\?)' "$log"
awk '
	/^=== / { test = $3; next }
	/^ +[a-z0-9_]+\.go:[0-9]+: / { said[test] = $0; sub(/^ *[^ ]+ /, "", said[test]) }
	/--- SKIP/ { print "skipped " $3 ": " said[$3] }
	/--- (PASS|FAIL|SKIP)/ { count[$2]++ }
	END { printf "%d passed, %d failed, %d skipped\n", count["PASS:"], count["FAIL:"], count["SKIP:"] }
' "$log"
exit "$status"
