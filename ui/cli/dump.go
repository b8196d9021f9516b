package cli

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/pipeline"
)

func newDump() *cobra.Command {
	var onGPU bool
	var choices pipeline.Choices
	cmd := &cobra.Command{
		Use:   "dump [--gpu] FILE",
		Short: "Write every texel as float32 RGBA",
		Long: "Writes every texel to standard output as four little-endian float32, as stored:\n" +
			"each layer, then each face, level, slice and row.",
		Args: exactly(1, "one file"),
		RunE: quick(func(cmd *cobra.Command, args []string) error {
			if isTerminal(cmd.OutOrStdout()) {
				return usagef("dump writes binary data: send it to a file or a pipe")
			}
			t, err := file.OpenPart(args[0], partOf(choices))
			if err != nil {
				return err
			}
			defer func() { _ = t.Close() }() // it is only read
			out := bufio.NewWriterSize(cmd.OutOrStdout(), 1<<18)
			if onGPU {
				err = streamThroughGPU(cmd.Context(), t, texelWriter(out))
			} else {
				err = t.Stream(cmd.Context(), texelWriter(out))
			}
			if errors.Is(err, texture.ErrCorrupt) {
				err = fmt.Errorf("%s: %w", args[0], err)
			}
			return errors.Join(err, out.Flush())
		}),
	}
	cmd.Flags().BoolVar(&onGPU, "gpu", false,
		"upload the texture and fetch its texels through a shader; needs a display")
	addChoiceFlags(cmd, &choices, pipeline.Reading)
	return cmd
}

func texelWriter(out io.Writer) func([]formats.RGBA) error {
	var bytes []byte
	return func(texels []formats.RGBA) error {
		bytes = bytes[:0]
		for i := range texels {
			for _, v := range &texels[i] {
				bytes = binary.LittleEndian.AppendUint32(bytes, math.Float32bits(v))
			}
		}
		_, err := out.Write(bytes)
		return err
	}
}
