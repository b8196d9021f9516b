package retry

import (
	"errors"
	"testing"
	"testing/synctest"
	"time"
)

func TestOnlyABusyErrorIsWaitedOutAndNotForEver(t *testing.T) {
	errBusy, errOther := errors.New("busy"), errors.New("other")
	for _, c := range []struct {
		busyFor    time.Duration
		then, want error
	}{
		{0, errOther, errOther},
		{time.Second, nil, nil},
		{time.Second, errOther, errOther},
		{2 * time.Second, nil, errBusy},
	} {
		synctest.Test(t, func(t *testing.T) {
			start := time.Now()
			answers := 0
			got := Briefly(func(err error) bool { return errors.Is(err, errBusy) }, func() error {
				if time.Since(start) < c.busyFor {
					return errBusy
				}
				answers++
				return c.then
			})
			if !errors.Is(got, c.want) || answers > 1 {
				t.Errorf("busy for %v and then %v gives %v, after %d answers", c.busyFor, c.then, got, answers)
			}
		})
	}
}
