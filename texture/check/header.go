package check

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
)

// header returns the kind that a save as DDS would write.
func (c *checker) header() dds.Header { return dds.HeaderFor(c.state.Texture, c.state.Header) }

func (c *checker) offerHeader(f *Finding, kind dds.Header) {
	if dds.HeaderFor(c.state.Texture, kind) != kind {
		return
	}
	setHeader := func(_ context.Context, s edit.State, _ texture.Progress) (edit.State, error) {
		s.Header = kind
		return s, nil
	}
	f.offer(fmt.Sprintf("Write the %v header", kind), setHeader)
}

// checkHeader reports the flaws of a header that a save would keep. Those that loaders ignore are only warnings.
func (c *checker) checkHeader() {
	t := c.state.Texture
	keeps := file.KeepsHeader(t, file.Options{Header: c.state.Header})
	for _, n := range t.Meta.Notes {
		switch {
		case n.Kind == texture.Quirk && (keeps || dds.KeepsFooter(t, n)):
			c.report(Warning, ID(n.ID), "%s Loaders ignore that.", n.Text).offer(headerFix(t, n), rewriteHeader(n))
		case n.Kind == texture.Flaw && keeps:
			c.report(Error, ID(n.ID), "%s", n.Text).offer(headerFix(t, n), rewriteHeader(n))
		}
	}
	c.checkMasks()
	onD3D9 := c.Device == D3D9 || c.Device == D3D9Pow2
	if onD3D9 && dds.HeaderOf(t) != dds.HeaderAuto && c.header() == dds.HeaderDX10 {
		c.offerHeader(c.report(Error, "dx10-header", "Direct3D 9 cannot read the DX10 header."), dds.HeaderLegacy)
	}
}

// checkMasks reports 10-bit masks from which the game would get other colours than Texelier shows.
func (c *checker) checkMasks() {
	t := c.state.Texture
	isDDS := cmp.Or(c.Container, file.ContainerOf(t)) == file.DDS
	if !c.Device.IsDirect3D() || !isDDS || !dds.HasAmbiguousMasks(t, c.state.Header) {
		return
	}
	settle := func(_ context.Context, s edit.State, _ texture.Progress) (edit.State, error) {
		return s.Relabel(formats.Unknown, dds.SettleMasks)
	}
	f := c.report(Warning, "dds-masks-exchanged",
		"Microsoft's loaders read this header's 10-bit masks with red and blue exchanged.")
	f.offer("Write the masks as they expect them", settle)
}

func headerFix(t *texture.Texture, flaw texture.Note) string {
	if dds.KeepsFooter(t, flaw) {
		return "Write the file without those bytes"
	}
	return "Write a correct header"
}

// rewriteHeader ends the flaws of a header. A footer goes only if it is the flaw.
func rewriteHeader(flaw texture.Note) fixFunc {
	return func(_ context.Context, s edit.State, _ texture.Progress) (edit.State, error) {
		ended := func(n texture.Note) bool {
			return n == flaw || (n.Kind == texture.Flaw || n.Kind == texture.Quirk) && !dds.KeepsFooter(s.Texture, n)
		}
		return s.Relabel(formats.Unknown, func(m *texture.Meta) {
			m.Rewrite = true
			m.Notes = slices.DeleteFunc(slices.Clone(m.Notes), ended)
		})
	}
}
