//go:build unix && !linux && !darwin && !freebsd

package instance

import "errors"

// peerUser cannot tell here, so every start opens a window of its own.
func peerUser(int) (int, error) { return 0, errors.ErrUnsupported }
