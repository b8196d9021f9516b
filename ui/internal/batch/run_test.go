package batch

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/texelier/texelier/texture"
)

func TestAFileThatPanicsFailsAndTheRestGoOn(t *testing.T) {
	jobs := []Job{{Input: Input{Path: "a.png"}}, {Input: Input{Path: "b.png"}}, {Input: Input{Path: "c.png"}}}
	work := func(_ context.Context, j Job, _ texture.Progress) (string, error) {
		if j.Path == "b.png" {
			panic("the encoder is broken")
		}
		return "done", nil
	}
	var outcomes []string
	err := Run(t.Context(), jobs, nil, work, func(_ Job, result string, err error) {
		outcomes = append(outcomes, fmt.Sprint(result, err))
	})
	if err != nil || len(outcomes) != 3 || outcomes[0] != "done<nil>" || outcomes[2] != "done<nil>" {
		t.Fatalf("the outcomes are %q, and the error %v", outcomes, err)
	}
	if !strings.HasPrefix(outcomes[1], "b.png: ") || !strings.Contains(outcomes[1], "the encoder is broken") {
		t.Errorf("the failure reads %q", outcomes[1])
	}
}
