// Package machine describes where, and by whom, a run is made.
package machine

import (
	"os"
	"os/user"
	"runtime"
	"strconv"
	"sync"

	"github.com/optarium/optarium/repo"
)

// This returns the present machine. What cannot be found out is left empty.
var This = sync.OnceValue(func() repo.Machine {
	hostname, _ := os.Hostname()
	cpu, memory := hardware()
	return repo.Machine{Hostname: hostname, Platform: runtime.GOOS + "/" + runtime.GOARCH, CPU: cpu, Cores: runtime.NumCPU(), Memory: memory}
})

// User returns the login name, or the user's number if there is none.
var User = sync.OnceValue(func() string {
	if account, err := user.Current(); err == nil {
		return account.Username
	}
	return strconv.Itoa(os.Getuid())
})
