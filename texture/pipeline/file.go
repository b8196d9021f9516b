package pipeline

import (
	"context"
	"errors"
	"fmt"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/internal/arrival"
)

// ConvertFile takes a file through the whole pipeline. A large picture is encoded while it is being decoded, and
// written while it is being encoded. Nothing is written until the source is known to be sound.
func (s Settings) ConvertFile(ctx context.Context, source string, out Output) (Report, error) {
	container, err := file.ContainerFor(out.Path)
	if err != nil {
		return Report{}, err
	}
	t, err := s.open(ctx, source)
	if err != nil {
		return Report{}, err
	}
	defer func() { _ = t.Close() }() // it is only read
	s.Name = source

	var encoder backgroundEncoder
	defer func() { _ = encoder.stop() }() // its error matters only to a save that has failed
	made, err := s.before(out).convertBy(ctx, t, container, encoder.start)
	if damage := waitForDecoder(t); damage != nil {
		return Report{}, damage
	}
	if err != nil {
		return Report{}, fmt.Errorf("%s: %w", source, err)
	}
	report, err := s.Save(ctx, made, out)
	if failure := encoder.stop(); err != nil && failure != nil {
		return Report{}, fmt.Errorf("%s: %w", source, failure) // which the save has only passed on
	}
	return report, err
}

// open reads a picture whole for steps, which go over it in any order.
func (s Settings) open(ctx context.Context, source string) (*texture.Texture, error) {
	if len(s.Steps) > 0 {
		return file.OpenPart(source, s.Part)
	}
	return file.OpenStreaming(ctx, source, s.Part)
}

// waitForDecoder returns the error that opening a picture whole would have had.
func waitForDecoder(t *texture.Texture) error {
	if decoder := arrival.Decoder(t); decoder != nil {
		return decoder.Wait()
	}
	return nil
}

// backgroundEncoder holds a conversion that is still making its levels. The zero value has none.
type backgroundEncoder struct {
	cancel context.CancelFunc
	wait   func() error
}

// start is a converter.
func (e *backgroundEncoder) start(ctx context.Context, t *texture.Texture, o convert.Options) (convert.Result, error) {
	ctx, cancel := context.WithCancel(ctx)
	made, wait, err := convert.Start(ctx, t, o)
	if err != nil {
		cancel()
		return made, err
	}
	e.cancel, e.wait = cancel, wait
	return made, nil
}

// stop ends the work, and returns the error that it had of its own.
func (e *backgroundEncoder) stop() error {
	if e.cancel == nil {
		return nil
	}
	e.cancel()
	if err := e.wait(); !errors.Is(err, context.Canceled) {
		return err
	}
	return nil
}
