package catalog

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"time"

	"github.com/go-json-experiment/json"
	"golang.org/x/sys/unix"
	"google.golang.org/protobuf/proto"

	"github.com/optarium/optarium/host/internal/home"
	"github.com/optarium/optarium/host/internal/link"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/protocol"
)

const (
	// describeTimeout holds for plugins other than the host's own, which are given longer on a busy machine.
	describeTimeout = 5 * time.Second
	// silenceMemory is how long a plugin that hung is not tried again, so that it does not slow every command.
	silenceMemory = 5 * time.Minute
)

// cache is the directory of cached descriptions, or "" for none.
type cache string

func cacheIn(home string) cache { return cache(filepath.Join(home, "cache", "plugins")) }

// ForgetDescriptions empties the cache, so that every plugin is asked again.
func ForgetDescriptions(home string) error { return os.RemoveAll(string(cacheIn(home))) }

type cacheEntry struct {
	Fingerprint string
	Hash        string
	Description []byte
	SilentAt    time.Time `json:",omitzero"`
}

func (c cache) path(binary string) string {
	return filepath.Join(string(c), fmt.Sprintf("v%d-%.32s.json", protocol.Version, protocol.Hash([]byte(binary))))
}

func (c cache) get(p *Plugin) (entry cacheEntry, ok bool) {
	data, err := os.ReadFile(c.path(p.Path))
	ok = c != "" && err == nil && json.Unmarshal(data, &entry) == nil && entry.Fingerprint == p.fingerprint
	return entry, ok
}

func (c cache) put(p *Plugin, entry cacheEntry) {
	entry.Fingerprint = p.fingerprint
	if data, err := json.Marshal(entry); err == nil && c != "" {
		_ = home.WriteFile(c.path(p.Path), data) // without a cache, calls are only slower
	}
}

// fingerprint changes whenever the file does. It includes the inode's change time, which no program can set back.
func fingerprint(path string) (string, error) {
	var stat unix.Stat_t
	err := unix.Stat(path, &stat)
	return fmt.Sprint(stat.Ino, stat.Size, stat.Mtim, stat.Ctim), err
}

func (p *Plugin) describe(ctx context.Context, cache cache) (err error) {
	if p.fingerprint, err = fingerprint(p.Path); err != nil {
		return err
	}
	description := &protocol.Description{}
	switch entry, ok := cache.get(p); {
	case ok && time.Since(entry.SilentAt) < silenceMemory:
		return fmt.Errorf("%w when last asked; `optarium plugin list` asks again", link.ErrSilent)
	case ok && entry.Hash != "" && proto.Unmarshal(entry.Description, description) == nil:
		p.hash, p.Description = entry.Hash, description
		return nil
	}
	hash, err := hashFile(p.Path)
	if err != nil {
		return err
	}
	if description, err = p.ask(ctx); errors.Is(err, link.ErrSilent) && ctx.Err() == nil && p.Place != BesideHost {
		cache.put(p, cacheEntry{SilentAt: time.Now()})
	}
	if err == nil {
		err = validate(description)
	}
	if err != nil {
		return err
	}
	p.hash, p.Description = hash, description
	encoded, err := proto.Marshal(description)
	cache.put(p, cacheEntry{Hash: hash, Description: encoded})
	return err
}

func (p *Plugin) ask(ctx context.Context) (*protocol.Description, error) {
	timeout := describeTimeout
	if p.Place == BesideHost {
		timeout = link.HandshakeTimeout
	}
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	const memoryLimit = 2 << 30
	l, err := link.Start(ctx, p.Path, memoryLimit)
	var description *protocol.Description
	if err == nil {
		description, err = l.Describe(ctx)
		err = l.Failure(err)
	}
	l.Close()
	switch {
	case err != nil && ctx.Err() != nil:
		return nil, link.ErrSilent
	case err != nil:
		return nil, errors.New(l.Log.Explain(err.Error()))
	}
	return description, p.Unchanged()
}

// Names and versions end up in paths, references and tables.
var (
	plainName  = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._+-]*$`)
	solverName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._+-]*(/[A-Za-z0-9._+-]+)?$`)
	paramName  = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_-]*$`)
)

const longestName = 64

// CheckName returns an error unless name can be that of a plugin, a problem or a version.
func CheckName(kind, name string) error {
	if !plainName.MatchString(name) || len(name) > longestName {
		return fmt.Errorf("the %s %q must be 1 to 64 letters, digits or . _ + -, starting with a letter or digit", kind, name)
	}
	return nil
}

func validate(d *protocol.Description) error {
	faults := []error{CheckName("name", d.GetName())}
	if d.GetVersion() != "" {
		faults = append(faults, CheckName("version", d.GetVersion()))
	}
	for _, problem := range d.GetProblems() {
		faults = append(faults, CheckName("problem", problem.GetName()))
		if sense := sdk.Sense(problem.GetSense()); sense != sdk.Minimise && sense != sdk.Maximise && sense != sdk.Decide {
			faults = append(faults, fmt.Errorf("the problem %s has the unknown sense %q", problem.GetName(), sense))
		}
	}
	for _, solver := range d.GetSolvers() {
		faults = append(faults, CheckName("problem", solver.GetProblem()))
		if solver.GetVersion() != "" {
			faults = append(faults, CheckName("version", solver.GetVersion()))
		}
		if !solverName.MatchString(solver.GetName()) || len(solver.GetName()) > 2*longestName {
			faults = append(faults, fmt.Errorf("%q is no name for a solver", solver.GetName()))
		}
		for _, param := range solver.GetParams() {
			if !paramName.MatchString(param.GetName()) {
				faults = append(faults, fmt.Errorf("%q is no name for a parameter", param.GetName()))
			}
		}
		if _, err := sdk.ResolveParams(sdk.ParamsOf(solver.GetParams()), nil); err != nil {
			faults = append(faults, fmt.Errorf("a declaration is wrong: %w", err))
		}
	}
	return cmp.Or(faults...)
}

func hashFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), err
}
