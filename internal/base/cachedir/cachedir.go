// Package cachedir names the folder that holds fetched datasets and built OpenCL programs.
package cachedir

import (
	"os"
	"path/filepath"
)

// Path returns $GOMPBENCH_CACHE, or else a folder in the user's cache. It fails if the user has none.
func Path() (string, error) {
	if dir := os.Getenv("GOMPBENCH_CACHE"); dir != "" {
		return dir, nil
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	return filepath.Join(dir, "gompbench"), nil
}
