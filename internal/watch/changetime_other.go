//go:build !unix

package watch

// changeTime is not needed where nothing is polled.
func changeTime(string) int64 { return 0 }
