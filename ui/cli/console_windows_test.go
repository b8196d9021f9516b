package cli

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/windows"
)

func hasConsole() bool {
	codePage, _ := windows.GetConsoleCP() // 0 without one
	return codePage != 0
}

func TestTheWindowLeavesItsConsoleAndKeepsAPipe(t *testing.T) {
	const isChild = "TEXELIER_TEST_CONSOLE"
	if os.Getenv(isChild) != "" {
		fmt.Println("before:", hasConsole())
		os.Args = os.Args[:1]
		os.Exit(Main("test", func([]string) error {
			fmt.Println("in the window:", hasConsole())
			return nil
		}))
	}
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	child := exec.Command(self, "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), isChild+"=1")
	child.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_NO_WINDOW} // a console of its own
	out, err := child.Output()
	if err != nil || !strings.HasPrefix(string(out), "before: true\nin the window: false\n") {
		t.Errorf("it prints %q, and ends with %v", out, err)
	}
}
