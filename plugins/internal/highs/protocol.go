package highs

// request is what a Session sends to its worker, in gob.
type request struct {
	Stop bool // ends the running solve, if any; the other fields are then unused

	Fresh    bool // forget the previous model
	Maximise bool
	Offset   float64
	// Columns and Rows are added to the model; Edited then replaces all costs and limits.
	Columns columns
	Rows    rows
	Edited  *edited

	MIP              bool
	Start            []float64
	Settings         map[string]string
	MemoryLimit      int64
	WantRay, WantLog bool
}

type columns struct {
	Cost, Lower, Upper []float64
	Integer            []int32
}

type rows struct {
	Lower, Upper []float64
	Start, Index []int32
	Value        []float64
}

type edited struct {
	Columns columns
	Rows    rows
}

// event is what a worker sends back: any number of steps, then one that is Final.
type event struct {
	Log    string
	Result Result // of a step: the bound, and perhaps a solution

	Final       bool
	Error       string
	OutOfMemory bool
	Memory      int64 // what the worker holds now
}
