// Package plainlocale keeps Fyne from logging an error under the C.UTF-8 locale,
// which build servers use and Fyne cannot parse.
//
// Fyne reads the locale as it is initialised. This package imports so little
// that Go initialises it first.
package plainlocale

import "os"

func init() {
	for _, name := range []string{"LC_ALL", "LC_MESSAGES", "LANG"} {
		locale := os.Getenv(name)
		isC := len(locale) > 2 && locale[:2] == "C." // importing strings could put this package after Fyne
		if isC && os.Getenv("LANGUAGE") == "" {
			_ = os.Setenv("LANGUAGE", "en") // at worst Fyne logs its error
		}
		if locale != "" {
			return
		}
	}
}
