package codecs

import (
	"fmt"

	"github.com/gompbench/gompbench/internal/dynlib"
)

// systemLibrary returns a Load that opens a C library by its stem and major version,
// and lets bind find its functions and return its version.
func systemLibrary(stem string, major int, debianPackage string, bind func(*dynlib.Library) (version func() string)) func(*Adapter) error {
	return func(a *Adapter) error {
		mac := fmt.Sprintf("%s.%d.dylib", stem, major)
		lib, err := dynlib.Open(fmt.Sprintf("%s.so.%d", stem, major), mac, "/opt/homebrew/lib/"+mac)
		if err != nil {
			return fmt.Errorf("%s did not load (on Debian, install %s): %w", stem, debianPackage, err)
		}
		version := bind(lib)
		if err := lib.Err(); err != nil {
			return err
		}
		a.Version = stem + " " + version()
		return nil
	}
}
