package highs

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
)

// The export names in engine.go are those of this one build. The Makefile pins the same.
const (
	version  = "1.15.4"
	checksum = "f13134e3e335e7bad984ff12abeb41e86e0eeeb1752ae8a85322cc6839df8acd"
)

const (
	pathVariable = "OPTARIUM_HIGHS_WASM"
	howToGet     = "run `make highs` in Optarium's source, or take build/highs.wasm from `npm pack highs@" + version +
		"` and put it beside the plugins or name it in " + pathVariable
)

// Available returns nil if HiGHS is installed, and otherwise an error that says how to get it.
func Available() error { return availability() }

var availability = sync.OnceValue(func() error {
	_, err := readModule()
	return err
})

// readModule returns the first copy of highs.wasm that is the right build.
func readModule() ([]byte, error) {
	if path := os.Getenv(pathVariable); path != "" {
		module, err := readPinned(path)
		if err != nil {
			return nil, fmt.Errorf("HiGHS is not at %s: %w; %s", pathVariable, err, howToGet)
		}
		return module, nil
	}
	var directories []string
	if executable, err := os.Executable(); err == nil {
		beside := filepath.Dir(executable)
		directories = append(directories, beside, filepath.Join(beside, "..", "lib", "optarium"))
	}
	if cache := cacheDirectory(); cache != "" {
		directories = append(directories, cache)
	}
	detail := ""
	for _, directory := range directories {
		module, err := readPinned(filepath.Join(directory, "highs.wasm"))
		if err == nil {
			return module, nil
		} else if !errors.Is(err, os.ErrNotExist) {
			detail = fmt.Sprintf(" (%v)", err)
		}
	}
	return nil, fmt.Errorf("HiGHS is not installed%s; %s", detail, howToGet)
}

func readPinned(path string) ([]byte, error) {
	module, err := os.ReadFile(path)
	if err == nil && fmt.Sprintf("%x", sha256.Sum256(module)) != checksum {
		return nil, fmt.Errorf("%s is not the build of highs@%s", path, version)
	}
	return module, err
}

// cacheDirectory is the Makefile's, on every system; "" if the user has none.
func cacheDirectory() string {
	cache := os.Getenv("XDG_CACHE_HOME")
	if !filepath.IsAbs(cache) {
		home, err := os.UserHomeDir()
		if err != nil {
			return ""
		}
		cache = filepath.Join(home, ".cache")
	}
	return filepath.Join(cache, "optarium", "highs-"+version)
}
