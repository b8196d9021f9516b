package panics

import (
	"errors"
	"io"
	"strings"
	"testing"
)

func third(list []int) (int, error) { return list[2], nil }

func TestAPanicIsAnErrorThatNamesItsCauseAndPlace(t *testing.T) {
	var seen *Error
	restore := Observe(func(e *Error) { seen = e })
	defer restore()
	_, err := Value(func() (int, error) { return third(nil) })
	var caught *Error
	if !errors.As(err, &caught) || caught != seen {
		t.Fatalf("the error is %v, and the observer saw %v", err, seen)
	}
	for _, want := range []string{"index out of range", "panics.third, panics_test.go:"} {
		if !strings.Contains(err.Error(), want) {
			t.Errorf("%q does not say %q", err, want)
		}
	}
}

func TestResultsAndErrorsPassThrough(t *testing.T) {
	got, err := Value(func() (int, error) { return 7, io.EOF })
	if got != 7 || !errors.Is(err, io.EOF) {
		t.Errorf("got %d, %v", got, err)
	}
}
