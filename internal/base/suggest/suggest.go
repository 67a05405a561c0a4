// Package suggest finds the valid name that a user probably meant.
package suggest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the choice that takes the fewest edits to reach from the name, or "" if there
// are no choices. A choice that starts with the name, as "decompress_mbps" starts with "decompress",
// counts as one edit away.
func Nearest[S ~string](name S, choices []S) S {
	if len(choices) == 0 {
		return ""
	}
	typed := strings.ToLower(fmt.Sprintf("%.200s", name))
	distance := func(choice S) int {
		edits := levenshtein.ComputeDistance(typed, strings.ToLower(string(choice)))
		if len(typed) > 2 && strings.HasPrefix(string(choice), typed) {
			return min(edits, 1)
		}
		return edits
	}
	return slices.MinFunc(choices, func(a, b S) int { return distance(a) - distance(b) })
}

// Advice names the nearest choice and then all of them, to end an error message.
func Advice[S ~string](name S, choices []S) string {
	const maxListed = 20
	var listed []string
	for _, choice := range choices[:min(len(choices), maxListed)] {
		listed = append(listed, string(choice))
	}
	if len(choices) > maxListed {
		listed = append(listed, "...")
	}
	return fmt.Sprintf("the nearest is %q (choose from %s)", Nearest(name, choices), strings.Join(listed, ", "))
}
