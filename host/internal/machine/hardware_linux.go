package machine

import (
	"bufio"
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

func hardware() (cpu string, memory int64) {
	var info unix.Sysinfo_t
	if unix.Sysinfo(&info) == nil {
		// The kernel's own share varies from boot to boot, and should not make a new machine of it.
		const step = 64 << 20
		memory = (int64(info.Totalram)*int64(info.Unit) + step/2) / step * step
	}
	file, err := os.Open("/proc/cpuinfo")
	if err != nil {
		return "", memory
	}
	defer func() { _ = file.Close() }()
	for lines := bufio.NewScanner(file); lines.Scan(); {
		if key, value, _ := strings.Cut(lines.Text(), ":"); strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(value), memory
		}
	}
	return "", memory
}
