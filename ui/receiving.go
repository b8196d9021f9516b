package ui

// receive opens the files of a later start, and comes to the front.
func (w *window) receive(paths []string, done func(taken bool)) {
	if w.session.Ending() {
		return // the sender hears when the channel closes, and takes it over
	}
	restore(w.Window)
	w.RequestFocus()
	w.opener.Receive(paths, w.hasDialog, done)
}
