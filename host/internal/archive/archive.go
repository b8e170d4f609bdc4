// Package archive writes a collection as a zip file of plain files, and reads it back:
//
//	collection.json            the collection, its members and their hashes
//	instances/N-NAME.json      each instance, with its labels
//	originals/N-FILE           the file that it was read from
//	runs/N/M/run.json          a run of the N-th member, and beside it solution.json,
//	                           certificate.json, found-K.json, log.txt and artifacts/
package archive

import (
	"archive/zip"
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/optarium/optarium/repo"
)

const (
	format    = 1
	indexName = "collection.json"
)

// Index is the content of collection.json.
type Index struct {
	Format     int             `json:"optarium_archive"`
	Collection repo.Collection `json:"collection"`
	Members    []Member        `json:"members"`
}

// Member is an instance in an archive, with the paths of its files.
type Member struct {
	Name     string      `json:"name"`
	Problem  string      `json:"problem"`
	Hash     string      `json:"instance"`
	Tags     []string    `json:"tags"`
	Origin   repo.Origin `json:"origin"`
	Credit   repo.Credit `json:"credit"`
	File     string      `json:"file"`
	Original string      `json:"original,omitempty"`
	Runs     []string    `json:"runs,omitempty"` // directories
}

// runIndex is the content of run.json.
type runIndex struct {
	repo.Run
	ArtifactNames []string `json:"artifact_names,omitempty"`
}

// parts returns a run's large values by their file names.
func parts(run *repo.Run) map[string]*[]byte {
	files := map[string]*[]byte{"solution.json": &run.Solution, "certificate.json": &run.Certificate, "log.txt": &run.Log}
	for i := range run.Found {
		files[fmt.Sprintf("found-%d.json", i+1)] = &run.Found[i].Solution
	}
	return files
}

type writer struct {
	zip *zip.Writer
	err error
}

func (w *writer) add(name string, data []byte) {
	if w.err != nil || len(data) == 0 {
		return
	}
	var file io.Writer
	if file, w.err = w.zip.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate}); w.err == nil {
		_, w.err = file.Write(data)
	}
}

func (w *writer) addJSON(name string, value any) {
	data, err := json.Marshal(value, json.Deterministic(true), jsontext.Multiline(true))
	if w.add(name, append(data, '\n')); err != nil {
		w.err = err
	}
}

var unportable = regexp.MustCompile(`[^A-Za-z0-9._=,+-]+`)

func fileName(number int, name string) string {
	return fmt.Sprintf("%d-%.100s", number, unportable.ReplaceAllString(name, "_"))
}

// Write archives a collection, with or without the runs on its members, and returns the index.
func Write(ctx context.Context, out io.Writer, db *repo.DB, collection repo.Collection, withRuns bool) (Index, error) {
	index, w := Index{Format: format, Collection: collection}, &writer{zip: zip.NewWriter(out)}
	members, err := db.Instances(ctx, repo.InstanceFilter{Collection: collection.Reference()})
	archived := map[string]bool{}
	for i := 0; i < len(members) && err == nil && w.err == nil; i++ {
		var member Member
		if member, err = w.addMember(ctx, db, members[i], i+1); err == nil && withRuns && !archived[member.Hash] {
			member.Runs, err = w.addRuns(ctx, db, member.Hash, i+1)
		}
		archived[member.Hash], index.Members = true, append(index.Members, member)
	}
	w.addJSON(indexName, index)
	return index, cmp.Or(err, w.err, w.zip.Close())
}

func (w *writer) addMember(ctx context.Context, db *repo.DB, listed repo.Listed, number int) (Member, error) {
	member := Member{
		Name: listed.Name, Problem: listed.Problem, Hash: listed.Hash, Tags: listed.Tags, Origin: listed.Origin, Credit: listed.Credit,
		File: "instances/" + fileName(number, listed.Name) + ".json",
	}
	ref := repo.Ref{Name: listed.Name, Version: listed.Version}
	in, err := db.Instance(ctx, ref)
	if err != nil {
		return member, err
	}
	w.add(member.File, append(in.JSON(), '\n'))
	original, err := db.Original(ctx, ref)
	if len(original) > 0 {
		member.Original = "originals/" + fileName(number, listed.Origin.File)
		w.add(member.Original, original)
	}
	return member, err
}

func (w *writer) addRuns(ctx context.Context, db *repo.DB, instance string, number int) (dirs []string, err error) {
	summaries, err := db.Runs(ctx, repo.RunFilter{Instance: instance})
	for i, summary := range summaries {
		run, err := db.WholeRun(ctx, summary.ID)
		if err != nil {
			return nil, err
		}
		dir, files := fmt.Sprintf("runs/%d/%d/", number, i+1), parts(run)
		for _, name := range slices.Sorted(maps.Keys(files)) {
			w.add(dir+name, *files[name])
			*files[name] = nil
		}
		index := runIndex{Run: *run, ArtifactNames: slices.Sorted(maps.Keys(run.Artifacts))}
		for _, name := range index.ArtifactNames {
			w.add(dir+"artifacts/"+name, run.Artifacts[name])
		}
		index.Artifacts = nil
		w.addJSON(dir+"run.json", index)
		dirs = append(dirs, dir)
	}
	return dirs, err
}
