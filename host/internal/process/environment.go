package process

import (
	"crypto/rand"
	"os"
	"regexp"
	"slices"
)

// withheld matches the variables that give access to a database, and those that
// the host sets for each run and must not pass on from an outer one.
var withheld = regexp.MustCompile(`^(PG[A-Z_]*|POSTGRES\w*|\w*DATABASE_(URL|PASSWORD)|OPTARIUM_(PARAM_\w*|SERVE_TOKEN|SEED|THREADS|TIME_LIMIT|MEMORY_LIMIT))=` +
	`|(?i:postgres(ql)?(\+\w+)?://|[= ]password=)`)

// Environment returns the host's environment without database credentials.
// The rest stays, since solvers need their licence files and library paths.
func Environment() []string { return slices.DeleteFunc(os.Environ(), withheld.MatchString) }

// newMarker returns a variable by which descendants are recognised after they leave their parent and their group.
func newMarker() string { return "OPTARIUM_PROCESS=" + rand.Text() }
