package model

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strings"
)

// remoteURI matches a scheme or a host. A single letter before the colon is a Windows drive.
var remoteURI = regexp.MustCompile(`^([A-Za-z][A-Za-z0-9+.-]+:|[/\\]{2})`)

func isDataURI(uri string) bool {
	const scheme = "data:"
	return len(uri) >= len(scheme) && strings.EqualFold(uri[:len(scheme)], scheme)
}

func decodeDataURI(uri string) ([]byte, error) {
	header, payload, ok := strings.Cut(uri, ",")
	if !ok {
		return nil, errors.New("its data URI has no comma")
	}
	payload, err := url.PathUnescape(payload)
	if err != nil {
		return nil, err
	}
	if !strings.HasSuffix(strings.ToLower(header), ";base64") {
		return []byte(payload), nil
	}
	return base64.RawStdEncoding.DecodeString(strings.TrimRight(payload, "=\r\n"))
}

// findURI also tries the name as it stands, since not every exporter escapes a percent sign.
func (r *gltfReader) findURI(uri string) (path, name string) {
	name, err := url.PathUnescape(uri)
	if err != nil {
		name = uri
	}
	path = r.find(name, r.folder())
	if path == "" && name != uri {
		path = r.find(uri, r.folder())
	}
	return path, name
}

// A loadedBuffer keeps a failure too, as every picture in a damaged buffer asks for it again.
type loadedBuffer struct {
	data []byte
	err  error
}

func (r *gltfReader) buffer(ctx context.Context, index whole) ([]byte, error) {
	loaded, ok := r.buffers[index]
	if !ok {
		loaded.data, loaded.err = r.checkedBuffer(ctx, index)
		r.buffers[index] = loaded
	}
	return loaded.data, loaded.err
}

func (r *gltfReader) checkedBuffer(ctx context.Context, index whole) ([]byte, error) {
	buffer, err := item(r.Buffers, index, "buffer")
	if err != nil {
		return nil, err
	}
	data, err := r.loadBuffer(ctx, index, buffer.URI)
	if err != nil {
		return nil, err
	}
	if whole(len(data)) < buffer.ByteLength {
		return nil, damaged("buffer %d is cut short, at %d of its %d bytes", index, len(data), buffer.ByteLength)
	}
	return data[:buffer.ByteLength], nil
}

func (r *gltfReader) loadBuffer(ctx context.Context, index whole, uri string) ([]byte, error) {
	switch {
	case uri == "" && index == 0 && r.binaryChunk != nil:
		return r.binaryChunk, nil
	case uri == "":
		return nil, damaged("buffer %d has no data", index)
	case isDataURI(uri):
		data, err := decodeDataURI(uri)
		if err != nil {
			return nil, damaged("buffer %d cannot be decoded (%v)", index, err)
		}
		return data, nil
	case remoteURI.MatchString(uri):
		return nil, fmt.Errorf("the model's geometry is behind the link %s, and links are never followed; "+
			"export it as one GLB file", quote(uri))
	}
	path, name := r.findURI(uri)
	if path == "" {
		return nil, fmt.Errorf("the model's geometry file %s was not found; put it beside the model", quote(name))
	}
	if r.bufferFiles[path] == nil {
		data, err := r.read(ctx, path)
		if err != nil {
			return nil, fmt.Errorf("the model's geometry file %s cannot be read: %w", quote(name), err)
		}
		r.bufferFiles[path] = data
	}
	return r.bufferFiles[path], nil
}

// view returns a buffer view's bytes and its stride, which is 0 if its elements are packed.
func (r *gltfReader) view(ctx context.Context, index whole) (data []byte, stride whole, err error) {
	view, err := item(r.BufferViews, index, "buffer view")
	if err != nil {
		return nil, 0, err
	}
	data, err = r.buffer(ctx, view.Buffer)
	switch end := view.ByteOffset + view.ByteLength; {
	case err != nil && (view.Extensions.Meshopt != nil || view.Extensions.KhronosMeshopt != nil):
		return nil, 0, errMeshopt // there is no uncompressed copy to fall back on
	case err != nil:
		return nil, 0, err
	case end > whole(len(data)):
		return nil, 0, damaged("buffer %d is too short for buffer view %d, with %d bytes of %d",
			view.Buffer, index, len(data), end)
	default:
		return data[view.ByteOffset:end:end], view.ByteStride, nil
	}
}
