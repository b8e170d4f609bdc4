// Package home finds the directory that holds a user's private database, plugins and caches.
package home

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
)

// Dir returns OPTARIUM_HOME, or else the platform's directory for user data. It need not exist.
func Dir() (string, error) {
	if dir := os.Getenv("OPTARIUM_HOME"); dir != "" {
		return filepath.Abs(dir)
	}
	if os.Geteuid() == 0 {
		return "/var/lib/optarium", nil // the database runs as another user, to whom root's home is closed
	}
	if data := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(data) {
		return filepath.Join(data, "optarium"), nil
	}
	user, err := os.UserHomeDir()
	switch {
	case err != nil:
		return "", errors.New("neither OPTARIUM_HOME nor HOME is set")
	case runtime.GOOS == "darwin":
		return filepath.Join(user, "Library", "Application Support", "optarium"), nil
	}
	return filepath.Join(user, ".local", "share", "optarium"), nil
}

// WriteFile replaces a file all at once, so that no reader sees half of it. It creates the directory.
func WriteFile(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".draft-*")
	if err != nil {
		return err
	}
	_, err = draft.Write(data)
	if err = errors.Join(err, draft.Close()); err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		_ = os.Remove(draft.Name())
	}
	return err
}
