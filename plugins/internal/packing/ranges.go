package packing

// Span is the indices from one up to another.
type Span struct{ From, To int32 }

// Ranges is a 0/1 matrix as lists of rising spans, which is far smaller than Lists where ones stand together.
type Ranges struct {
	Start []int32
	Spans []Span
	Width int // all indices are below it
}

// Len returns the number of lists.
func (r *Ranges) Len() int { return len(r.Start) - 1 }

// At returns list i.
func (r *Ranges) At(i int) []Span { return r.Spans[r.Start[i]:r.Start[i+1]] }

// Entries returns the number of ones.
func (r *Ranges) Entries() (count int) {
	for _, s := range r.Spans {
		count += int(s.To - s.From)
	}
	return count
}

// Compact drops empty spans and merges those that touch.
func (r *Ranges) Compact() {
	kept, from := r.Spans[:0], int32(0)
	for i := range r.Len() {
		first := len(kept)
		for _, s := range r.Spans[from:r.Start[i+1]] {
			if last := len(kept) - 1; last >= first && kept[last].To == s.From {
				kept[last].To = s.To
			} else if s.From < s.To {
				kept = append(kept, s)
			}
		}
		from, r.Start[i+1] = r.Start[i+1], int32(len(kept))
	}
	r.Spans = kept
}

// Lists spells the spans out.
func (r *Ranges) Lists() Lists {
	lists := Lists{Start: make([]int32, 1, len(r.Start)), Items: make([]int32, 0, r.Entries())}
	for i := range r.Len() {
		for _, s := range r.At(i) {
			for item := s.From; item < s.To; item++ {
				lists.Items = append(lists.Items, item)
			}
		}
		lists.End()
	}
	return lists
}

// RowRanges returns the rows as spans of columns.
func (p *Packing) RowRanges() *Ranges {
	r := &Ranges{Start: append([]int32(nil), p.Rows.Start...), Spans: make([]Span, p.Entries()), Width: p.Columns.Len()}
	for i, column := range p.Rows.Items {
		r.Spans[i] = Span{column, column + 1}
	}
	r.Compact()
	return r
}
