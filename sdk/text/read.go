package text

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"

	"github.com/optarium/optarium/sdk/internal/hugepages"
)

// ReadAll reads a file or a stream to its end, and refuses more than MaxSize bytes.
func ReadAll(source io.Reader) ([]byte, error) {
	tooLarge := fmt.Errorf("is larger than the limit of %d GiB", MaxSize>>30)
	var expected int64
	if file, ok := source.(fs.File); ok {
		if info, err := file.Stat(); err == nil {
			expected = info.Size()
		}
	}
	if expected > MaxSize {
		return nil, tooLarge
	}
	hugepages.Expect(int(expected))
	buffer := bytes.NewBuffer(make([]byte, 0, expected+bytes.MinRead))
	if _, err := buffer.ReadFrom(io.LimitReader(source, MaxSize+1)); err != nil {
		return nil, err
	} else if buffer.Len() > MaxSize {
		return nil, tooLarge
	}
	return buffer.Bytes(), nil
}
