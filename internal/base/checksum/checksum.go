// Package checksum identifies files by their contents, with SHA-256 in hexadecimal.
package checksum

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
)

// Prefix returns the checksum of the first size bytes of a file.
func Prefix(path string, size int64) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	sum := sha256.New()
	if n, err := io.CopyN(sum, f, size); errors.Is(err, io.EOF) {
		return "", fmt.Errorf("%s has changed: it has %d bytes, not %d", path, n, size)
	} else if err != nil {
		return "", fmt.Errorf("reading %s: %w", path, err)
	}
	return hex.EncodeToString(sum.Sum(nil)), nil
}

// File returns the checksum of a whole file.
func File(path string) (string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	return Prefix(path, info.Size())
}
