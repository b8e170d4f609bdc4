package repo

import "time"

// Outcome is how a run ended. The host decides it.
type Outcome string

// The outcomes.
const (
	Answered    Outcome = "answered"
	TimeLimit   Outcome = "time limit"
	MemoryLimit Outcome = "memory limit"
	Crashed     Outcome = "crashed"
	Rejected    Outcome = "rejected"
	Interrupted Outcome = "interrupted"
)

// RunOrigin is how a run came into the database.
type RunOrigin string

// The origins.
const (
	Solved    RunOrigin = "solved"    // by a host, which measured it
	Submitted RunOrigin = "submitted" // as a result file, without timings
	Imported  RunOrigin = "imported"  // from another database's archive
)

// Run is one solver's work on one instance. Exact numbers are text, empty for none.
type Run struct {
	Summary
	// Key identifies the run before it has an ID, so that saving it twice stores it once.
	Key        string     `json:"key"`
	Choice     string     `json:"choice"` // why this solver ran
	Notes      []string   `json:"notes,omitempty"`
	Provenance Provenance `json:"provenance"`

	Solution    []byte            `json:"solution,omitempty"`
	Certificate []byte            `json:"certificate,omitempty"`
	Log         []byte            `json:"log,omitempty"`
	Found       []Found           `json:"found,omitempty"` // the checked solutions, in order
	Bounds      []TimedBound      `json:"bounds,omitempty"`
	Artifacts   map[string][]byte `json:"artifacts,omitempty"`
}

// Summary is what a listing shows of a run.
type Summary struct {
	ID          int64     `json:"run,omitzero"`
	Instance    string    `json:"instance"`
	Name        string    `json:"name"`
	NameVersion int       `json:"name_version,omitzero"`
	Problem     string    `json:"problem"`
	Solver      string    `json:"solver"`
	Origin      RunOrigin `json:"origin"`
	Outcome     Outcome   `json:"outcome"`
	Reason      string    `json:"reason,omitempty"` // what went wrong
	Status      string    `json:"status"`
	Verified    string    `json:"verified"`
	Objective   string    `json:"objective,omitempty"`
	Bound       string    `json:"bound,omitempty"`
	ProvedBound string    `json:"proved_bound,omitempty"`
	Started     time.Time `json:"started"`
	Seconds     Seconds   `json:"seconds"`
	// Retracted is the reason for which the run was withdrawn.
	Retracted string `json:"retracted,omitempty"`
	// ContradictedBy is a run whose checked solution refutes this one's bound or status.
	ContradictedBy int64 `json:"contradicted_by,omitzero"`
}

// Ref returns the name under which the run knew its instance.
func (s *Summary) Ref() Ref { return Ref{s.Name, s.NameVersion, s.Instance} }

// Seconds are a run's times.
type Seconds struct {
	Solve float64 `json:"solve"` // the solver's own work
	Check float64 `json:"check"`
	Wall  float64 `json:"wall"` // from the solver's launch to its end
	CPU   float64 `json:"cpu"`  // of the solver's processes
}

// Provenance is what is needed to repeat a run, and to judge its timings.
type Provenance struct {
	SolverVersion   string            `json:"solver_version"`
	SolverSHA256    string            `json:"solver_sha256"`
	SolverRevision  string            `json:"solver_revision"`
	Checker         string            `json:"checker"`
	CheckerVersion  string            `json:"checker_version"`
	CheckerSHA256   string            `json:"checker_sha256"`
	CheckerRevision string            `json:"checker_revision"`
	HostVersion     string            `json:"host_version"`
	Params          map[string]string `json:"params"`
	Seed            int64             `json:"seed"`
	Threads         int               `json:"threads"`
	TimeLimit       float64           `json:"time_limit_seconds,omitzero"`
	MemoryLimit     int64             `json:"memory_limit_bytes,omitzero"`
	Machine         Machine           `json:"machine"`
	User            string            `json:"user"`             // the login name
	Author          string            `json:"author,omitempty"` // the database role, which the database sets
	Ended           time.Time         `json:"ended"`
	PeakMemory      int64             `json:"peak_memory_bytes,omitzero"` // 0 where it could not be measured
}

// Machine is where a run took place.
type Machine struct {
	Hostname string `json:"hostname"`
	Platform string `json:"platform"`
	CPU      string `json:"cpu"`
	Cores    int    `json:"cores"`
	Memory   int64  `json:"memory_bytes"`
}

// Found is a checked solution within a run.
type Found struct {
	Version   int     `json:"version,omitzero"` // among its instance's, once stored
	Objective string  `json:"objective,omitempty"`
	Seconds   float64 `json:"seconds"`            // after the run's start
	Solution  []byte  `json:"solution,omitempty"` // DB.Run gives just its Hash
	Hash      string  `json:"solution_sha256,omitempty"`
}

// TimedBound is a bound and when it was reported.
type TimedBound struct {
	Value   string  `json:"bound"`
	Seconds float64 `json:"seconds"`
}
