package file_test

import "github.com/texelier/texelier/internal/panics"

// Bad input never panics. A reader's workers would pass a panic off as an error, and the fuzz targets would miss it.
func init() {
	panics.Observe(func(e *panics.Error) { panic(e) })
}
