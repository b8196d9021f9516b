// Package retry waits out another program's short hold on a file or the clipboard.
package retry

import "time"

// Briefly calls try until it returns anything but an error that is busy, for about a second and a half.
func Briefly(busy func(error) bool, try func() error) error {
	const patience, longestPause = 1500 * time.Millisecond, 100 * time.Millisecond
	deadline := time.Now().Add(patience)
	for pause := time.Millisecond; ; pause = min(2*pause, longestPause) {
		err := try()
		if err == nil || !busy(err) || time.Now().After(deadline) {
			return err
		}
		time.Sleep(pause)
	}
}
