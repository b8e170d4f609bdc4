package cluster

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// Where Debian, Red Hat and Homebrew keep the server, which is rarely on the PATH.
var binaryPatterns = []string{
	"/usr/lib/postgresql/*/bin", "/usr/pgsql-*/bin", "/usr/local/pgsql/bin",
	"/opt/homebrew/opt/postgresql*/bin", "/usr/local/opt/postgresql*/bin", "/home/linuxbrew/.linuxbrew/opt/postgresql*/bin",
}

var majorVersion = regexp.MustCompile(`\) (\d+)`)

// CheckBinaries returns an error if no server is installed that can run the cluster.
func (c *Cluster) CheckBinaries() error {
	_, err := c.binaries()
	return err
}

func (c *Cluster) binaries() (string, error) {
	version, _ := os.ReadFile(c.path("data", "PG_VERSION")) // a new cluster takes any
	return findBinaries(strings.TrimSpace(string(version)), c.path("data"))
}

// findBinaries returns the directory of the server with the given major version, or of the newest for "".
func findBinaries(version, dataDir string) (string, error) {
	best, newest := "", 0
	for _, dir := range candidateDirs() {
		output, _ := exec.Command(filepath.Join(dir, "postgres"), "--version").Output()
		match := majorVersion.FindSubmatch(output)
		if match == nil {
			continue
		}
		if string(match[1]) == version {
			return dir, nil
		}
		if major, _ := strconv.Atoi(string(match[1])); major > newest {
			best, newest = dir, major
		}
	}
	switch {
	case best == "":
		return "", errors.New("PostgreSQL's server is not installed. Install it (apt install postgresql, or brew install postgresql@17), " +
			"name its directory in OPTARIUM_POSTGRES_BIN, set OPTARIUM_DATABASE_URL, or work with --no-store")
	case version != "":
		return "", fmt.Errorf("the private database in %s was made by PostgreSQL %s, but %d is installed. Its data is untouched: "+
			"install PostgreSQL %s again, or convert the directory with pg_upgrade", dataDir, version, newest, version)
	}
	return best, nil
}

func candidateDirs() []string {
	if dir := os.Getenv("OPTARIUM_POSTGRES_BIN"); dir != "" {
		return []string{dir}
	}
	var dirs []string
	for _, pattern := range binaryPatterns {
		matches, _ := filepath.Glob(pattern) // the patterns are valid
		dirs = append(dirs, matches...)
	}
	if initdb, err := exec.LookPath("initdb"); err == nil {
		if initdb, err = filepath.EvalSymlinks(initdb); err == nil {
			dirs = append(dirs, filepath.Dir(initdb))
		}
	}
	return dirs
}

// Tool returns the path of a client program of the newest PostgreSQL, or just its name, to be found on the PATH.
func Tool(name string) string {
	if dir, err := findBinaries("", ""); err == nil {
		return filepath.Join(dir, name)
	}
	return name
}
