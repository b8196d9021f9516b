//go:build !linux && !darwin && !windows

package memory

// installed returns 0 for unknown.
func installed() uint64 { return 0 }
