package clipboard

import (
	"bytes"
	"os"
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

func decode(data []byte) (*texture.Texture, error) {
	return file.Read(bytes.NewReader(data), int64(len(data)))
}

// signatures start PNG, TIFF in both byte orders, BMP and JPEG.
var signatures = []string{"\x89PNG", "II*\x00", "MM\x00*", "BM", "\xff\xd8\xff"}

func isPicture(data []byte) bool {
	return slices.ContainsFunc(signatures, func(start string) bool { return bytes.HasPrefix(data, []byte(start)) })
}

// readCopied reads a file that a file manager has copied, once its header shows that it is a picture.
func readCopied(path string) ([]byte, error) {
	info, err := file.Stat(path)
	if err == nil {
		err = texture.CheckMemory(info.Desc.Bytes())
	}
	if err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}
