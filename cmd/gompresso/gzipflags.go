package main

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

// addGzipFlags adds the flags that users of gzip and similar tools expect. They are hidden from the help.
func (s *settings) addGzipFlags(f *pflag.FlagSet) {
	add := func(name, letter string, set func()) {
		f.BoolFuncP(name, letter, "", func(value string) error {
			on, err := strconv.ParseBool(value)
			if err != nil {
				return errors.New("this flag takes no value")
			} else if on {
				set()
			}
			return nil
		})
		f.Lookup(name).Hidden = true
	}
	for level := 1; level <= 9; level++ {
		add(fmt.Sprint("level-", level), fmt.Sprint(level), func() { s.encoding.Level = level })
	}
	add("fast", "", func() { s.encoding.Level = 1 })
	add("best", "", func() { s.encoding.Level = 9 })
	add("to-stdout", "", func() { s.stdout = true })
	add("uncompress", "", func() { s.decompress = true })
	add("compress", "z", func() { s.decompress = false })
	add("silent", "", func() { s.quiet = true })
	add("sparse", "", func() { s.noSparse = false })
	add("synchronous", "", func() { s.synchronous = true })
	// A stream holds no name and no time, so there are none to leave out or to restore.
	add("no-name", "n", func() {})
	add("name", "N", func() {})
}

var twoDigits = regexp.MustCompile(`\d\d+`)

// checkLevels refuses a level such as -11, which the parser has read as -1 -1.
func checkLevels(f *pflag.FlagSet, args []string) error {
	takesValue := func(flag *pflag.Flag) bool { return flag != nil && flag.NoOptDefVal == "" }
	letterTakesValue := func(r rune) bool { return r < 128 && takesValue(f.ShorthandLookup(string(r))) }
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		if name, long := strings.CutPrefix(args[i], "--"); long {
			if takesValue(f.Lookup(name)) {
				i++
			}
		} else if letters, short := strings.CutPrefix(args[i], "-"); short {
			// Whatever follows a letter that takes a value is that value, and may have digits.
			if at := strings.IndexFunc(letters, letterTakesValue); at >= 0 {
				if at == len(letters)-1 {
					i++
				}
				letters = letters[:at]
			}
			if level := twoDigits.FindString(letters); level != "" {
				return fmt.Errorf("-%s is not a compression level; give one of -1 to -9", level)
			}
		}
	}
	return nil
}
