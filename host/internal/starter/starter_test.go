package starter

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// A starter must build with the same dependencies as the SDK that it ships.
func TestShippedRequirementsAreCurrent(t *testing.T) {
	shipped, shippedErr := templates.ReadFile("templates/go.mod.txt")
	current, currentErr := os.ReadFile("../../../go.mod")
	if shippedErr != nil || currentErr != nil {
		t.Fatal(shippedErr, currentErr)
	}
	for _, requirement := range regexp.MustCompile(`(?m)^(go |\t\S+ v)\S+`).FindAllString(string(shipped), -1) {
		if !strings.Contains(string(current), requirement) {
			t.Errorf("go.mod no longer has %q; run `make generate`", requirement)
		}
	}
}
