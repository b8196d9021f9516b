package watch

import (
	"fmt"
	"hash/fnv"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"
)

// pollInterval is the least time between two looks at a path.
const pollInterval = 250 * time.Millisecond

// usesKqueue reports whether the system's way of watching takes a descriptor for every file in a watched folder.
// One texture among thousands would then leave the program unable to open any file.
func usesKqueue() bool {
	return runtime.GOOS == "darwin" || runtime.GOOS == "dragonfly" || strings.HasSuffix(runtime.GOOS, "bsd")
}

// poll is Watch by looking at the paths again and again, which holds nothing open.
func poll(paths []string, changed func()) (stop func()) {
	absolute := make([]string, len(paths))
	for i, path := range paths {
		absolute[i], _ = filepath.Abs(path) // without a working folder there is nothing to watch
	}
	stopped := make(chan struct{})
	go pollFrom(fingerprint(absolute), absolute, changed, stopped)
	return sync.OnceFunc(func() { close(stopped) })
}

// pollFrom tells of a change once two looks in a row agree.
func pollFrom(last uint64, paths []string, changed func(), stopped <-chan struct{}) {
	const restPerWork = 20 // so that a huge folder takes little of a core
	unsettled := false
	for pause := pollInterval; ; {
		select {
		case <-stopped:
			return
		case <-time.After(pause):
		}
		start := time.Now()
		now := fingerprint(paths)
		pause = max(pollInterval, restPerWork*time.Since(start))
		if unsettled && now == last {
			go changed()
		}
		unsettled = now != last
		last = now
	}
}

// fingerprint changes when one of the files does, or anything directly in one of the folders.
func fingerprint(paths []string) uint64 {
	sum := fnv.New64a()
	for _, path := range paths {
		if isFolder := describe(sum, path); isFolder {
			entries, _ := os.ReadDir(path) // one that cannot be listed looks empty
			for _, entry := range entries {
				describe(sum, filepath.Join(path, entry.Name()))
			}
		}
	}
	return sum.Sum64()
}

// describe writes what tells one state of a file from another into a hash, which cannot fail.
func describe(sum io.Writer, path string) (isFolder bool) {
	info, err := os.Stat(path)
	if err != nil {
		return false
	}
	_, _ = fmt.Fprintln(sum, path)
	if !info.IsDir() {
		_, _ = fmt.Fprintln(sum, info.Size(), info.ModTime().UnixNano(), changeTime(path))
	}
	return info.IsDir()
}
