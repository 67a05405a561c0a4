package main

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

// addHabits adds the flags that the users of gzip and its kin type. The help leaves them out.
func (s *settings) addHabits(f *pflag.FlagSet) {
	add := func(name, letter string, set func()) {
		f.BoolFuncP(name, letter, "", func(value string) error {
			on, err := strconv.ParseBool(value)
			if err != nil {
				return errors.New("it takes no value")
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
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		if name, long := strings.CutPrefix(args[i], "--"); long {
			if takesValue(f.Lookup(name)) {
				i++
			}
		} else if letters, short := strings.CutPrefix(args[i], "-"); short {
			if at := strings.IndexFunc(letters, func(r rune) bool { return r < 128 && takesValue(f.ShorthandLookup(string(r))) }); at >= 0 {
				if at == len(letters)-1 {
					i++
				}
				letters = letters[:at]
			}
			if level := twoDigits.FindString(letters); level != "" {
				return fmt.Errorf("level %s is not from 1 to 9", level)
			}
		}
	}
	return nil
}
