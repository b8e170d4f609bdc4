package cluster

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
)

// prepareDirs makes the private directories, and returns the user to run the
// server as. That is nil, for ourselves, unless we are root, whom PostgreSQL refuses.
func (c *Cluster) prepareDirs() (owner *syscall.Credential, err error) {
	if os.Geteuid() == 0 {
		if owner, err = c.unprivilegedOwner(); err != nil {
			return nil, err
		}
	}
	if err := os.MkdirAll(filepath.Dir(c.Dir), 0o755); err != nil {
		return nil, fmt.Errorf("the private database needs a directory; set OPTARIUM_HOME to one that you can write: %w", err)
	}
	for _, dir := range []string{c.Dir, c.socketDir()} {
		if err := claim(dir, owner, dir == c.Dir); err != nil {
			return nil, err
		}
	}
	return owner, nil
}

// claim makes sure that dir is closed to other users, since whoever reaches the socket is trusted.
func claim(dir string, owner *syscall.Credential, mayBeLink bool) error {
	if err := os.Mkdir(dir, 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	stat := os.Lstat
	if mayBeLink {
		stat = os.Stat
	}
	info, err := stat(dir)
	if err != nil {
		return err
	}
	switch uid := info.Sys().(*syscall.Stat_t).Uid; {
	case !info.IsDir():
		return fmt.Errorf("%s is in the way of the private database", dir)
	case owner != nil && uid == 0:
		err = os.Chown(dir, int(owner.Uid), int(owner.Gid))
	case owner != nil && uid != owner.Uid, owner == nil && int(uid) != os.Geteuid():
		return fmt.Errorf("%s belongs to another user; set OPTARIUM_HOME to a directory of your own", dir)
	}
	if err == nil && info.Mode().Perm() != 0o700 {
		err = os.Chmod(dir, 0o700)
	}
	return err
}

func (c *Cluster) unprivilegedOwner() (*syscall.Credential, error) {
	if info, err := os.Stat(c.Dir); err == nil {
		if stat := info.Sys().(*syscall.Stat_t); stat.Uid != 0 {
			return &syscall.Credential{Uid: stat.Uid, Gid: stat.Gid}, nil
		}
	}
	for _, name := range []string{"postgres", "_postgres", "nobody"} {
		if account, err := user.Lookup(name); err == nil {
			uid, uidErr := strconv.ParseInt(account.Uid, 10, 64)
			gid, gidErr := strconv.ParseInt(account.Gid, 10, 64)
			return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}, errors.Join(uidErr, gidErr)
		}
	}
	return nil, errors.New("PostgreSQL does not run as root, and there is no user postgres or nobody to run it as")
}
