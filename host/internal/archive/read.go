package archive

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/go-json-experiment/json"

	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/text"
)

// Reader is an open archive. Nothing in it has been checked, and nothing is ever unpacked to disk.
type Reader struct {
	Index
	path string
	zip  *zip.ReadCloser
}

// Open reads an archive's index. Its errors, like all of a Reader's, are bad input.
func Open(path string) (*Reader, error) {
	file, err := zip.OpenReader(path)
	if err != nil {
		return nil, &text.Error{File: path, Message: "is not a whole archive: " + err.Error()}
	}
	r := &Reader{path: path, zip: file}
	if err = r.readJSON(indexName, &r.Index); err == nil && r.Format != format {
		err = &text.Error{File: path, Message: fmt.Sprintf("has the format %d, but this optarium reads %d", r.Format, format)}
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return r, nil
}

// Close releases the file.
func (r *Reader) Close() error { return r.zip.Close() }

// File returns the content of a file in the archive, or nil for the name "".
func (r *Reader) File(name string) ([]byte, error) {
	if name == "" {
		return nil, nil
	}
	var data []byte
	info, err := fs.Stat(r.zip, name)
	if err == nil && info.Size() > text.MaxSize { // the zip reader refuses more than the stated size
		err = fmt.Errorf("unpacks to more than the limit of %d GiB", text.MaxSize>>30)
	}
	var file fs.File
	if err == nil {
		file, err = r.zip.Open(name)
	}
	if err == nil {
		data, err = io.ReadAll(file)
		err = errors.Join(err, file.Close())
	}
	if err != nil {
		return nil, &text.Error{File: r.path + ":" + name, Message: err.Error()}
	}
	return data, nil
}

func (r *Reader) readJSON(name string, target any) error {
	data, err := r.File(name)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(data, target); err != nil {
		return &text.Error{File: r.path + ":" + name, Message: err.Error()}
	}
	return nil
}

// Run reads the run in one of a member's directories.
func (r *Reader) Run(dir string) (*repo.Run, error) {
	var index runIndex
	err := r.readJSON(dir+"run.json", &index)
	run := &index.Run
	for name, target := range parts(run) {
		if _, missing := fs.Stat(r.zip, dir+name); missing == nil && err == nil {
			*target, err = r.File(dir + name)
		}
	}
	run.Artifacts = map[string][]byte{}
	for _, name := range index.ArtifactNames {
		if err == nil {
			run.Artifacts[name], err = r.File(dir + "artifacts/" + name)
		}
	}
	return run, err
}
