package atomicfile

import "os"

// OpenInPlace opens what a user has named as an output, if it cannot be replaced by a new file:
// a device, a pipe, or a name for one of the process's descriptors, such as /dev/stdout.
// For anything else it returns nil.
func OpenInPlace(path string) (*os.File, error) {
	if number, ok := Descriptor(path); ok {
		return duplicate(number, path)
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return os.OpenFile(path, os.O_WRONLY, 0)
	}
	return nil, nil
}
