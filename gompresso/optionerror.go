package gompresso

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// An optionError reports a field of Options or DecoderOptions whose value is not allowed. It matches ErrOption.
type optionError struct {
	field string
	value any

	choices     []string // the values that a string field allows
	least, most int      // the range that an integer field allows
}

// fieldWords gives the words for the fields whose names are not single words. Messages use the others in lower case.
var fieldWords = map[string]string{
	"BlockSize":     "block size",
	"Lookahead":     "look-ahead",
	"SubBlock":      "sub-block length",
	"CodewordLimit": "codeword limit",
}

func (e *optionError) Error() string {
	name := cmp.Or(fieldWords[e.field], strings.ToLower(e.field))
	if e.choices != nil {
		return fmt.Sprintf("%v: %s %q is not one of %s", ErrOption, name, e.value, strings.Join(e.choices, ", "))
	}
	return fmt.Sprintf("%v: %s %d is not from %d to %d", ErrOption, name, e.value, e.least, e.most)
}

func (e *optionError) Unwrap() error { return ErrOption }

// Allowed returns the field's name and what it allows. The gompresso command uses it to word the error in terms
// of its flags.
func (e *optionError) Allowed() (field string, choices []string, least, most int) {
	return e.field, e.choices, e.least, e.most
}

func checkChoice[T ~string](field string, value T, choices ...T) error {
	if slices.Contains(choices, value) {
		return nil
	}
	names := make([]string, len(choices))
	for i, c := range choices {
		names[i] = string(c)
	}
	return &optionError{field: field, value: value, choices: names}
}

func checkRange(field string, value, least, most int) error {
	if value < least || value > most {
		return &optionError{field: field, value: value, least: least, most: most}
	}
	return nil
}
