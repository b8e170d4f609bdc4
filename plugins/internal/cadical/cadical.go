// Package cadical decides propositional formulas with the CaDiCaL executable.
// Build a Formula and call Solve; more clauses may be added between calls.
// "Unsatisfiable" comes without a proof, so it is only CaDiCaL's claim.
package cadical

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Literal is a variable, or with a minus sign its negation.
type Literal int32

// The constants, which Add simplifies away.
const (
	True  Literal = 1
	False Literal = -True
)

// The exit statuses of the SAT competition.
const (
	satisfiable   = 10
	unsatisfiable = 20
)

// Formula is a conjunction of clauses. The zero value is empty, and so true.
type Formula struct {
	dimacs             []byte
	variables, clauses int
	contradictory      bool
}

// NewVariable returns a variable that no clause holds yet.
func (f *Formula) NewVariable() Literal {
	f.variables++
	return True + Literal(f.variables)
}

// Clauses returns the number of clauses that were not true outright.
func (f *Formula) Clauses() int { return f.clauses }

// Add demands that one of the literals holds.
func (f *Formula) Add(clause ...Literal) {
	if slices.Contains(clause, True) {
		return
	}
	start := len(f.dimacs)
	for _, literal := range clause {
		if literal != False {
			f.dimacs = append(strconv.AppendInt(f.dimacs, int64(literal), 10), ' ')
		}
	}
	f.contradictory = f.contradictory || len(f.dimacs) == start
	f.dimacs = append(f.dimacs, "0\n"...)
	f.clauses++
}

// Model is a satisfying assignment, by variable.
type Model []bool

// Holds reports whether the literal is true.
func (m Model) Holds(literal Literal) bool { return m[max(literal, -literal)] == (literal > 0) }

// Available returns nil if CaDiCaL is installed, and otherwise an error that says how to get it.
func Available() error {
	if _, err := exec.LookPath("cadical"); err != nil {
		return errors.New("CaDiCaL is not installed: there is no cadical on PATH; " +
			"run `make setup` in Optarium's source, `apt-get install cadical` or `brew install cadical`")
	}
	return nil
}

// Solve returns a model, or nil if there is none. When ctx is done it ends CaDiCaL and returns ctx's error.
func Solve(ctx context.Context, f *Formula, seed uint64) (Model, error) {
	if f.contradictory {
		return nil, nil
	}
	model := make(Model, f.variables+2)
	model[True] = true
	if f.clauses == 0 {
		return model, nil
	}
	if err := Available(); err != nil {
		return nil, err
	}
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(ctx, "cadical", "-q", fmt.Sprintf("--seed=%d", seed%2_000_000_000))
	command.Stdin = io.MultiReader(strings.NewReader(fmt.Sprintf("p cnf %d %d\n", f.variables+1, f.clauses)), bytes.NewReader(f.dimacs))
	command.Stdout, command.Stderr, command.WaitDelay = &stdout, &stderr, time.Second
	err := command.Run()
	switch status := command.ProcessState.ExitCode(); {
	case status == unsatisfiable:
		return nil, nil
	case status == satisfiable:
		return model, model.read(stdout.String())
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err == nil:
		return nil, errors.New("CaDiCaL ended without an answer")
	}
	return nil, fmt.Errorf("CaDiCaL failed: %w %s", err, strings.TrimSpace(stderr.String()))
}

func (m Model) read(output string) error {
	for line := range strings.Lines(output) {
		values, ok := strings.CutPrefix(line, "v ")
		if !ok {
			continue
		}
		for word := range strings.FieldsSeq(values) {
			switch literal, err := strconv.Atoi(word); {
			case err != nil || literal >= len(m):
				return fmt.Errorf("CaDiCaL's model holds %q, which is no literal of the formula", word)
			case literal == 0:
				return nil
			case literal > 0:
				m[literal] = true
			}
		}
	}
	return errors.New("CaDiCaL's model is cut short")
}
