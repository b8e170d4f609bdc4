package catalog

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/optarium/optarium/host/internal/home"
)

func pinsPath(homeDir string) string { return filepath.Join(homeDir, "checkers.json") }

func readPins(homeDir string) (map[string]string, error) {
	pins := map[string]string{}
	data, err := os.ReadFile(pinsPath(homeDir))
	if _, dirErr := os.Stat(homeDir); errors.Is(err, fs.ErrNotExist) || dirErr != nil || errors.Is(err, syscall.ENOTDIR) {
		return pins, nil
	} else if err == nil {
		err = json.Unmarshal(data, &pins)
	}
	if err != nil {
		return nil, fmt.Errorf("reading the pinned checkers in %s: %w", pinsPath(homeDir), err)
	}
	return pins, nil
}

// Pin makes the plugin at path the checker for a problem. The path "" undoes that.
func Pin(homeDir, problem, path string) error {
	old, err := readPins(homeDir)
	if err != nil {
		return err
	}
	pins := map[string]string{problem: path}
	for other, pinned := range old {
		if other != problem {
			pins[other] = pinned
		}
	}
	if path == "" {
		delete(pins, problem)
	}
	data, err := json.Marshal(pins, json.Deterministic(true), jsontext.Multiline(true))
	if err != nil {
		return err
	}
	return home.WriteFile(pinsPath(homeDir), append(data, '\n'))
}
