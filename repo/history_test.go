package repo

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"sync"
	"testing"
)

func TestRunComesBackWhole(t *testing.T) {
	t.Parallel()
	db, in := newDB(t), instanceOf("a", "a")
	run := runOf(in, "100000000000000000000001/3", "100000000000000000000002")
	run.Choice, run.Notes, run.Log, run.Certificate = "chosen", []string{"a note"}, []byte("log \x00\xff"), []byte(`{"c":1}`)
	run.Seconds, run.Bounds, run.Artifacts = Seconds{1, 2, 3, 4}, []TimedBound{{"7", 0.5}}, map[string][]byte{"model.lp": []byte("max")}
	p := &run.Provenance
	p.Params, p.Seed, p.TimeLimit, p.MemoryLimit, p.PeakMemory, p.User = map[string]string{"k": "v"}, 1<<62, 2.5, 1<<40, 1<<33, "someone"
	p.Machine = Machine{"host", "linux/amd64", "cpu", 2, 1 << 34}
	save(t, db, in, run)

	got := must(db.Run(t.Context(), run.ID))(t)
	run.Found[0].Solution, run.Found[0].Hash = nil, hashOf(run.Solution)
	if !got.Started.Equal(run.Started) || !got.Provenance.Ended.Equal(p.Ended) {
		t.Errorf("the times changed: %v", got.Started)
	}
	if got.Started, got.Provenance.Ended = run.Started, p.Ended; !reflect.DeepEqual(got, run) || p.Author != "optarium" {
		t.Errorf("got  %+v\nwant %+v", got, run)
	}
}

func TestSavingTwiceStoresOnce(t *testing.T) {
	t.Parallel()
	db, in := newDB(t), instanceOf("a", "a")
	run := runOf(in, "1", "")
	again := *run
	if save(t, db, in, run).ID != save(t, db, in, &again).ID || len(must(db.History(t.Context(), in.Hash, 0))(t)) != 1 {
		t.Error("the run was stored twice")
	}
}

func TestNamesKeepTheirVersions(t *testing.T) {
	t.Parallel()
	db, ctx := newDB(t), t.Context()
	first, second := instanceOf("roads", "1"), instanceOf("roads", "2")
	first.Credit.Licence = "CC0"
	for i, step := range []struct {
		in   *Instance
		want Saved
	}{
		{first, Saved{1, true, true, ""}}, {instanceOf("roads", "1"), Saved{1, false, false, ""}},
		{instanceOf("alias", "1"), Saved{1, false, true, "roads"}}, {second, Saved{2, true, true, ""}},
	} {
		if got := must(db.SaveInstance(ctx, step.in, Collection{Name: "set"}))(t); got != step.want {
			t.Errorf("step %d: got %+v, want %+v", i, got, step.want)
		}
	}
	for reference, want := range map[string]*Instance{"roads": second, "roads@1": first, second.Hash[:8]: second} {
		got := must(db.Instance(ctx, must(db.Resolve(ctx, reference))(t)))(t)
		if string(got.Canonical) != string(want.Canonical) || got.Credit != want.Credit {
			t.Errorf("%s gives %s, %+v", reference, got.Canonical, got.Credit)
		}
	}
	for _, reference := range []string{"roads@3", "roads@x", "road", "abcdef"} {
		if _, err := db.Resolve(ctx, reference); !errors.Is(err, ErrNotFound) {
			t.Errorf("%s: got %v", reference, err)
		}
	}
	if members := must(db.Instances(ctx, InstanceFilter{Collection: "set"}))(t); len(members) != 2 || members[1].Version != 2 {
		t.Errorf("the collection holds %+v", members)
	}
}

func TestRacingWritersNumberVersionsWithoutGaps(t *testing.T) {
	t.Parallel()
	db, in := newDB(t), instanceOf("a", "a")
	const writers = 16
	var group sync.WaitGroup
	for i := range writers {
		group.Go(func() {
			named := instanceOf(fmt.Sprint("name", i%4), "a")
			if err := db.SaveRun(t.Context(), named, runOf(named, fmt.Sprint(i%5), "")); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	if history := must(db.History(t.Context(), in.Hash, 0))(t); len(history) != writers || history[writers-1].Version != writers {
		t.Errorf("got %d versions", len(history))
	}
}

func TestHistoryIsAppendOnlyEvenForItsOwner(t *testing.T) {
	t.Parallel()
	db, in := newDB(t), instanceOf("a", "a")
	save(t, db, in, runOf(in, "1", ""))
	for table, column := range map[string]string{
		"runs": "seed", "solutions": "found_seconds", "instances": "features", "names": "source", "payloads": "size",
		"builds": "name", "machines": "cpu", "bounds": "step", "artifacts": "name", "retractions": "reason",
	} {
		for _, statement := range []string{
			"DELETE FROM %[1]s", "TRUNCATE %[1]s CASCADE", "UPDATE %[1]s SET %[2]s = %[2]s", "SET LOCAL session_replication_role = replica; DELETE FROM %[1]s",
		} {
			statement = fmt.Sprintf(statement, table, column)
			if _, err := db.pool.Exec(t.Context(), statement); err == nil || !strings.Contains(err.Error(), "append-only") {
				t.Errorf("%s: got %v", statement, err)
			}
		}
	}
}

func TestConstraintsRefuseImpossibleRuns(t *testing.T) {
	t.Parallel()
	db, in := newDB(t), instanceOf("a", "a")
	for name, damage := range map[string]func(*Run){
		"optimal without its bound":     func(r *Run) { r.Status = "optimal" },
		"a proof without proved bound":  func(r *Run) { r.Status, r.Bound, r.Verified = "optimal", "5", "proof" },
		"a solution beyond its bound":   func(r *Run) { r.Bound = "9/2" },
		"infeasible with a solution":    func(r *Run) { r.Status = "infeasible" },
		"a number not in lowest terms":  func(r *Run) { r.Objective = "10/2" },
		"a float":                       func(r *Run) { r.Objective = "5.0" },
		"a rejection without a reason":  func(r *Run) { r.Outcome = Rejected },
		"an unknown outcome":            func(r *Run) { r.Outcome = "running" },
		"an end before the start":       func(r *Run) { r.Started = r.Started.Add(1e9) },
		"a solution without objective":  func(r *Run) { r.Found[0].Objective = "" },
		"an artifact outside its place": func(r *Run) { r.Artifacts = map[string][]byte{"../x": []byte("x")} },
	} {
		run := runOf(in, "5", "")
		damage(run)
		if err := db.SaveRun(t.Context(), in, run); err == nil || !strings.Contains(err.Error(), "check constraint") {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if instances := must(db.Instances(t.Context(), InstanceFilter{}))(t); len(instances) != 0 {
		t.Error("a refused run left its instance behind")
	}
}

func TestBestKnownFollowsContradictionsAndRetractions(t *testing.T) {
	t.Parallel()
	db, in, ctx := newDB(t), instanceOf("a", "a"), t.Context()
	expect := func(want Best) {
		t.Helper()
		if got := must(db.Instances(ctx, InstanceFilter{}))(t)[0].Best; got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
	denial := runOf(in, "", "")
	denial.Status = "infeasible"
	save(t, db, in, denial)
	expect(Best{Status: "infeasible"})

	boast := save(t, db, in, runOf(in, "1/3", "1/3"))
	expect(Best{Status: "optimal", Objective: "1/3", ClaimedBound: "1/3", Bound: "1/3"})

	const barelyMore = "33333333333333333333333333333333333333334/99999999999999999999999999999999999999999"
	better := save(t, db, in, runOf(in, barelyMore, "2"))
	expect(Best{Status: "feasible", Objective: barelyMore, ClaimedBound: "2", Bound: "2"})
	for _, run := range []*Run{denial, boast} {
		if flagged := must(db.Run(ctx, run.ID))(t).ContradictedBy; flagged != better.ID {
			t.Errorf("run %d is contradicted by %d, want %d", run.ID, flagged, better.ID)
		}
	}

	proof := runOf(in, "1", "1")
	proof.Verified, proof.ProvedBound = "proof", "1"
	save(t, db, in, proof)
	expect(Best{Status: "optimal", Proved: true, Objective: "1", ProvedBound: "1", ClaimedBound: "1", Bound: "1"})

	if err := db.Retract(ctx, proof.ID, "a bug in the checker"); err != nil {
		t.Fatal(err)
	}
	expect(Best{Status: "feasible", Objective: barelyMore, ClaimedBound: "2", Bound: "2"})
}
