//go:build !windows && !darwin

package picker

import (
	"fmt"
	"net/url"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"
	"github.com/godbus/dbus/v5"
)

// The desktop portal's FileChooser. It is called directly because rymdport/portal
// 0.4.2 turns each "+" of a chosen name into a space, and cube faces are named "+x".

const (
	portalName    = "org.freedesktop.portal.Desktop"
	portalPath    = "/org/freedesktop/portal/desktop"
	portalRequest = "org.freedesktop.portal.Request"
)

func nativeHandle(w fyne.Window) (handle string) {
	if native, ok := w.(driver.NativeWindow); ok {
		native.RunNative(func(context any) {
			if x11, ok := context.(driver.X11WindowContext); ok {
				handle = fmt.Sprintf("x11:%x", x11.WindowHandle)
			}
		})
	}
	return handle
}

type portalPattern struct {
	Kind uint32 // 0 is a wildcard pattern
	Text string
}

type portalFilter struct {
	Name     string
	Patterns []portalPattern
}

func portalOptions(r Request) map[string]dbus.Variant {
	known := portalFilter{Name: "Textures and pictures"}
	for _, ending := range r.Endings { // patterns heed case, so .dds becomes *.[dD][dD][sS]
		var pattern strings.Builder
		for _, c := range strings.TrimPrefix(ending, ".") {
			fmt.Fprintf(&pattern, "[%c%c]", c, unicode.ToUpper(c))
		}
		known.Patterns = append(known.Patterns, portalPattern{Text: "*." + pattern.String()})
	}
	options := map[string]dbus.Variant{
		"filters":        dbus.MakeVariant([]portalFilter{known, {"All files", []portalPattern{{Text: "*"}}}}),
		"current_folder": dbus.MakeVariant([]byte(r.Folder + "\x00")),
	}
	if r.Save {
		options["current_name"] = dbus.MakeVariant(strings.ToValidUTF8(r.Name, "_"))
	} else {
		options["multiple"] = dbus.MakeVariant(r.Several)
	}
	if r.Directory {
		options["directory"] = dbus.MakeVariant(true)
		delete(options, "filters")
	}
	return options
}

func systemDialog(parent string, r Request) ([]string, error) {
	bus, err := dbus.SessionBusPrivateNoAutoStartup()
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errNoSystemDialog, err)
	}
	defer func() { _ = bus.Close() }() // the answer is in by then
	responses := make(chan *dbus.Signal, 8)
	bus.Signal(responses)
	method := "org.freedesktop.portal.FileChooser.OpenFile"
	if r.Save {
		method = "org.freedesktop.portal.FileChooser.SaveFile"
	}
	var request dbus.ObjectPath
	for _, step := range []func() error{
		func() error { return bus.Auth(nil) },
		bus.Hello,
		func() error { return bus.AddMatchSignal(dbus.WithMatchInterface(portalRequest)) },
		func() error {
			portal := bus.Object(portalName, portalPath)
			return portal.Call(method, 0, parent, r.Title, portalOptions(r)).Store(&request)
		},
	} {
		if err := step(); err != nil {
			return nil, fmt.Errorf("%w: %w", errNoSystemDialog, err)
		}
	}
	for response := range responses {
		if response.Path == request && response.Name == portalRequest+".Response" {
			return portalPaths(response)
		}
	}
	return nil, errNoSystemDialog
}

func portalPaths(response *dbus.Signal) ([]string, error) {
	var status uint32
	var results map[string]dbus.Variant
	if err := dbus.Store(response.Body, &status, &results); err != nil {
		return nil, fmt.Errorf("%w: %w", errNoSystemDialog, err)
	}
	if status != 0 { // cancelled, or closed some other way
		return nil, nil
	}
	uris, _ := results["uris"].Value().([]string)
	var paths []string
	for _, uri := range uris {
		parsed, err := url.Parse(uri)
		if err != nil || parsed.Scheme != "file" {
			return nil, fmt.Errorf("%w: it answered %q", errNoSystemDialog, uri)
		}
		paths = append(paths, parsed.Path)
	}
	return paths, nil
}
