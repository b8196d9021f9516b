package assemble

import (
	"context"
	"fmt"
	"hash/maphash"
	"io"
	"os"

	"github.com/texelier/texelier/internal/safefile"
)

// versionSeed may differ from run to run, since a Builder's parts last no longer than its process.
var versionSeed = maphash.MakeSeed()

// versionsOf returns for each source's file a text that changes whenever the file does. It is called before any
// picture is read: a file that changes in between then counts as changed at the next build too.
func versionsOf(ctx context.Context, sources []Source) map[string]string {
	versions := map[string]string{}
	for _, s := range sources {
		if _, known := versions[s.File]; !known && ctx.Err() == nil {
			versions[s.File] = versionOf(s.File)
		}
	}
	return versions
}

// versionOf goes by the content, since archives, version control and cp -p replace a file and keep its size and time.
// The time counts too, for a file that changes during a build and then changes back.
// A file that cannot be read gives "", and reading its picture says why.
func versionOf(path string) string {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() { // opening a named pipe would wait for ever
		return ""
	}
	f, err := safefile.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = f.Close() }() // it is only read
	var content maphash.Hash
	content.SetSeed(versionSeed)
	if _, err := io.Copy(&content, f); err != nil {
		return ""
	}
	return fmt.Sprint(content.Sum64(), info.ModTime().UnixNano())
}
