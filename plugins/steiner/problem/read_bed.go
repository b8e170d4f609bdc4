package problem

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

// chromosomeStride is the room that each chromosome gets on the line.
const chromosomeStride = 100_000_000_000

var (
	bedExtensions   = strings.Fields("bed bed3 bed4 bed6 bed12 bedgraph narrowpeak broadpeak")
	bedOpening      = regexp.MustCompile(`\A(?:#.*\n|\s)*(?:track\s+\w+=|browser\s+(?:position|hide|dense|pack|squish|full)|(?i:chr)(?:[\dXYMUIV]\S*)[ \t]+\d+[ \t]+\d+(?:\s|\z))`)
	chromosomeNames = strings.Fields("chrom chr chromosome seqname seqnames contig")
)

func isBED(file *text.File) (bool, error) {
	format, err := file.Choice("format", "table", "bed")
	if format != "" || err != nil {
		return format == "bed", err
	}
	content, err := file.Text()
	return slices.Contains(bedExtensions, file.Ext()) || bedOpening.MatchString(content), err
}

func (s *sheet) chooseBEDColumns() (err error) {
	columns := s.table.Columns
	if len(columns) < 3 {
		return s.file.Errorf(0, "has %s, but BED needs a chromosome, a start and an end", text.Count(len(columns), "column"))
	}
	if s.chromosome = s.namedChromosome(); s.chromosome == nil {
		s.chromosome = columns[0]
	}
	if s.start, err = s.choose("start", columns, "start", "chromstart"); s.start == nil {
		s.start = columns[1]
	}
	if err != nil {
		return err
	}
	if s.end, err = s.choose("end", columns, "end", "chromend"); s.end == nil {
		s.end = columns[2]
	}
	return err
}

func (s *sheet) namedChromosome() *table.Column {
	for _, c := range s.table.Columns {
		if slices.Contains(chromosomeNames, strings.Join(table.Words(c.Name), "")) {
			return c
		}
	}
	return nil
}

// refuseUnmarkedBED stops a table that may hold chromosomes, as its intervals would mean something else then.
func (s *sheet) refuseUnmarkedBED() error {
	columns := s.table.Columns
	suspect := s.namedChromosome()
	if names := columns[0].Cells(); s.table.HeaderLine == 0 && s.file.Ext() != "csv" && len(columns) >= 3 && s.start == columns[1] && s.end == columns[2] &&
		!s.start.IsTime() && s.file.Setting("start") == "" && len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names) {
		suspect = columns[0]
	}
	if suspect == nil || s.file.Setting("format") != "" {
		return nil
	}
	return s.file.Errorf(0, "%s may name chromosomes; use --set format=bed for half-open intervals on separate chromosomes, or --set format=table for closed ones on one line", suspect.Title())
}

// genome lays chromosomes on one line, in the order of their first appearance.
type genome struct {
	names   []string
	offsets map[string]exact.Number
}

// place returns the closed interval of the bases from start up to, but without, end.
func (g *genome) place(file *text.File, chromosome string, start, end exact.Number) (first, last exact.Number, err error) {
	switch {
	case chromosome == "":
		return first, last, errors.New("the chromosome is missing")
	case !start.IsInt() || !end.IsInt() || start.Sign() < 0 || !end.Less(exact.Int(chromosomeStride)):
		return first, last, fmt.Errorf("positions in BED are whole numbers from 0 to %d", chromosomeStride-1)
	}
	offset, known := g.offsets[chromosome]
	if !known {
		if g.offsets == nil {
			g.offsets = map[string]exact.Number{}
		}
		name := strings.Clone(chromosome) // a stream must not keep its piece alive
		offset = exact.Int(chromosomeStride).Mul(exact.Int(int64(len(g.names))))
		g.names, g.offsets[name] = append(g.names, name), offset
	}
	if start.Equal(end) {
		file.Noticef("a feature of length 0 is read as the point between two bases; it meets the features that hold both")
		between := offset.Add(start).Sub(exact.Fraction(1, 2))
		return between, between, nil
	}
	return offset.Add(start), offset.Add(end).Sub(exact.Int(1)), nil
}
