package picker

/*
#cgo LDFLAGS: -framework Cocoa
#include <stdlib.h>
#include "panel_darwin.h"
*/
import "C"

import (
	"encoding/json"
	"fmt"
	"strings"
	"unsafe"

	"fyne.io/fyne/v2"
)

// nativeHandle is not needed, since a panel is modal to the whole program.
func nativeHandle(fyne.Window) struct{} { return struct{}{} }

func systemDialog(_ struct{}, r Request) (paths []string, err error) {
	endings := []string{} // never null
	for _, ending := range r.Endings {
		// A panel goes by what follows the last dot.
		endings = append(endings, ending[strings.LastIndex(ending, ".")+1:])
	}
	r.Endings = endings
	text, err := json.Marshal(r)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errNoSystemDialog, err)
	}
	request := C.CString(string(text))
	defer C.free(unsafe.Pointer(request))
	var answer *C.char
	fyne.DoAndWait(func() { answer = C.runPanel(request) })
	defer C.free(unsafe.Pointer(answer))
	if err := json.Unmarshal([]byte(C.GoString(answer)), &paths); err != nil {
		return nil, fmt.Errorf("%w: %w", errNoSystemDialog, err)
	}
	return paths, nil
}
