package tests

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
)

func TestCheckFoldsEqualFindingsAndADryRunWritesNothing(t *testing.T) {
	s := newShell(t)
	bare := solidDDS(16, red565)
	for i := range 8 {
		s.write(fmt.Sprintf("mod/crate%d.dds", i), bare)
	}
	count := func(flags, text string) int {
		return strings.Count(s.ok(words("check --target d3d9 mod "+flags)...).stdout, text)
	}
	folded, each := count("", "[no-mips]"), count("--each", "[no-mips]")
	if folded != 1 || each != 8 {
		t.Errorf("the finding has %d lines, and %d with --each", folded, each)
	}
	if count("--strict --skip no-mips", "[no-mips]") > 0 || count("--strict --only nan", "[no-mips]") > 0 {
		t.Error("a finding that was not chosen shows")
	}
	if count("--fix --force --dry-run", "would fix [no-mips]") != 1 || !bytes.Equal(s.read("mod/crate0.dds"), bare) {
		t.Error("a dry run says nothing, or writes")
	}
	if count("--fix --force", "fixed [no-mips]") != 1 || s.shape("mod/crate7.dds").Levels != 5 {
		t.Error("the fix is not told, or not made")
	}
	s.ok(words("check --target d3d9 --strict mod")...)
}
