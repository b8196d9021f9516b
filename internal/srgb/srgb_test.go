package srgb

import (
	"math"
	"testing"
)

func TestTheCurveIsTheStandardOne(t *testing.T) {
	for i := range 30001 {
		coded := float64(i) / 20000
		linear := math.Pow((coded+0.055)/1.055, 2.4)
		if coded <= 0.04045 {
			linear = coded / 12.92
		}
		d, e := Decode(float32(coded)), Encode(float32(linear))
		if math.Abs(float64(d)-linear) > 1e-6 || math.Abs(float64(e)-coded) > 1e-6 {
			t.Fatalf("%v decodes to %v, and %v encodes to %v", coded, d, linear, e)
		}
	}
}
