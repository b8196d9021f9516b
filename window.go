//go:build !nogui

package main

import "github.com/texelier/texelier/ui"

var window = ui.Run
