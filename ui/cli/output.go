package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/batch"
)

// output is the flags of a command that writes a file.
type output struct {
	path  string
	force bool
}

func (o *output) addFlags(cmd *cobra.Command, help string) {
	cmd.Flags().StringVarP(&o.path, "output", "o", "", help)
	cmd.Flags().BoolVar(&o.force, "force", false, "replace an existing file")
}

// check reports an output that is missing, or that is there and may not be replaced.
func (o *output) check() error {
	if o.path == "" || o.path == "-" {
		return usagef("name the output with -o; it cannot be standard output")
	}
	return o.mayWrite(o.path)
}

func (o *output) mayWrite(path string) error {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case info.Mode().IsRegular() && !o.force:
		return fmt.Errorf("%s exists; add --force to replace it", path)
	}
	return nil
}

// checkFile is check for an output whose ending must name a container.
func (o *output) checkFile() error {
	if _, err := file.ContainerFor(o.path); err != nil && o.path != "" {
		return usageError{err}
	}
	return o.check()
}

// isFolder goes by the name, unless the folder is there.
func (o *output) isFolder() bool {
	if o.path == "" {
		return false
	}
	endsInSlash := os.IsPathSeparator(o.path[len(o.path)-1])
	return isFolder(o.path) || endsInSlash || filepath.Ext(o.path) == ""
}

// planner gives inputs their targets in a folder.
type planner func(inputs []batch.Input, folder string) ([]batch.Job, error)

// plan gives each input its target, and refuses before anything is written. container is the one that a flag names.
func (o *output) plan(inputs []batch.Input, container file.Container, inFolder planner) ([]batch.Job, error) {
	many := len(inputs) > 1 || inputs[0].Found
	named, notAFile := file.ContainerFor(o.path)
	switch {
	case o.path == "" || o.path == "-":
		return nil, o.check()
	case o.isFolder() || many && notAFile != nil:
		jobs, err := inFolder(inputs, o.path)
		if err != nil {
			return nil, err
		}
		return jobs, o.checkTargets(jobs)
	case many:
		return nil, usagef("several inputs need a folder as -o, but %s names a file", o.path)
	case notAFile == nil && container != 0 && container != named:
		return nil, usagef("--container says %v, but the ending of %s says %v", container, o.path, named)
	}
	return []batch.Job{{Input: inputs[0], Target: o.path}}, o.checkFile()
}

func (o *output) checkTargets(jobs []batch.Job) error {
	err := batch.CheckTargets(jobs, o.force)
	if errors.Is(err, batch.ErrExists) {
		return fmt.Errorf("%w; add --force to replace it", err)
	}
	return err
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
