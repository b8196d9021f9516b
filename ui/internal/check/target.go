package check

import (
	"cmp"
	"path/filepath"

	"fyne.io/fyne/v2/theme"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Target is what textures are checked against: a device, and perhaps a game's own file that they replace.
// The Check page and every folder share one.
type Target struct {
	session Session
	device  *check.Device // NoDevice follows the texture's API

	original     *texture.Texture // only its header counts
	originalName string
}

// Session is the part of the session that choosing a target needs.
type Session interface {
	ChooseFile(title string, chosen func(path string))
	InBackground(work func() (then func()))
	Ask(title, text string, answers ...session.Answer)
	Refresh()
	PostThenRefresh(report func())
}

// NewTarget returns a target without an original, which keeps the device that is picked in *picked.
func NewTarget(s Session, picked *check.Device) *Target { return &Target{session: s, device: picked} }

// For returns the device that was picked, or else the one that a request is for, with the original.
func (g *Target) For(r creation.Request) check.Target {
	target := check.Target{Device: cmp.Or(*g.device, check.D3D9), Like: g.original}
	if *g.device == check.NoDevice && r.API == creation.D3D11 {
		target.Device = check.Level11x0
	}
	return target
}

// AddRows adds the controls for the device and the original. request says what is to be checked.
func (g *Target) AddRows(r *widgets.Rows, request func(*session.Tab) creation.Request) {
	devices := widgets.NewChoice(r.Hint, check.Devices(), check.Device.About,
		widgets.Says[check.Device]("Where it must load"),
		func(d check.Device) {
			*g.device = d
			g.session.Refresh()
		})
	r.Add("Target", widgets.WithWidth(0, devices), func(t *session.Tab) { devices.Set(g.For(request(t)).Device) })

	const hint = "The game's own file, whose header, format, kind and level count a replacement must match"
	like := widgets.NewButton(r.Hint, "", nil, hint, g.toggleOriginal)
	r.Add("Like", widgets.WithWidth(0, like), func(*session.Tab) {
		if g.original == nil {
			like.SetLabel("The game's original…", theme.FolderOpenIcon())
		} else {
			like.SetLabel(wording.Shortened(g.originalName, 20), theme.CancelIcon())
		}
	})
}

func (g *Target) toggleOriginal() {
	if g.original == nil {
		g.session.ChooseFile("The Game's Original", g.readOriginal)
		return
	}
	g.original = nil
	g.session.Refresh()
}

func (g *Target) readOriginal(path string) {
	g.session.InBackground(func() func() {
		original, err := file.Open(path)
		if err == nil {
			err = original.Close() // the header is all that counts
		}
		return func() {
			if err != nil {
				g.session.Ask("Cannot open", err.Error())
				return
			}
			g.original = original
			g.originalName = filepath.Base(path)
			g.session.Refresh()
		}
	})
}
