//go:build !darwin

package host

// Where there is no such file system, these find nothing.

func cache() int64 { return root.cache() }

func coreKinds() []string { return root.coreKinds() }
