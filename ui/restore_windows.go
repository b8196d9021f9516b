package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"
	"golang.org/x/sys/windows"
)

// restore brings back a minimised window, which asking for the focus does not.
func restore(w fyne.Window) {
	native, ok := w.(driver.NativeWindow)
	if !ok {
		return
	}
	native.RunNative(func(context any) {
		own, ok := context.(driver.WindowsWindowContext)
		if !ok {
			return
		}
		user32 := windows.NewLazySystemDLL("user32.dll")
		if minimised, _, _ := user32.NewProc("IsIconic").Call(own.HWND); minimised != 0 {
			_, _, _ = user32.NewProc("ShowWindow").Call(own.HWND, windows.SW_RESTORE) // it returns no error
		}
	})
}
