package check

import (
	"cmp"
	"path/filepath"

	"fyne.io/fyne/v2/theme"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/batch"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Target is what textures are checked against: a device, and perhaps a game's own file that they replace.
// The Check page and every folder share one.
type Target struct {
	session    Session
	device     *check.Device // NoDevice follows the texture's API
	justPicked bool          // in this run, so that it beats a folder's settings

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

// Checking returns what to check the textures of a request against, before any folder's settings have their say.
// Those beat the device that was picked in an earlier run, and that beats the one that the request is for.
func (g *Target) Checking(r creation.Request) batch.Checking {
	usual := check.D3D9
	switch family := r.Format.Compression(); {
	case family == formats.Universal:
		usual = check.WebGL2
	case family.ForPhones():
		usual = check.GLES3
	case r.API == creation.D3D11:
		usual = check.Level11x0
	}
	c := batch.Checking{Target: check.Target{Like: g.original}, Fallback: cmp.Or(*g.device, usual)}
	if g.justPicked {
		c.Device = *g.device
	}
	return c
}

// AddRows adds the controls for the device and the original. checking says what holds now.
func (g *Target) AddRows(r *widgets.Rows, checking func(*session.Tab) batch.Checking) {
	devices := widgets.NewChoice(r.Hint, check.Devices(), check.Device.About,
		widgets.Says[check.Device]("Where it must load"),
		func(d check.Device) {
			*g.device = d
			g.justPicked = true
			g.session.Refresh()
		})
	r.Add("Target", widgets.WithWidth(0, devices), func(t *session.Tab) { devices.Set(checking(t).Device) })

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
				g.session.Ask("Cannot open", wording.Sentence(err))
				return
			}
			g.original = original
			g.originalName = filepath.Base(path)
			g.session.Refresh()
		}
	})
}
