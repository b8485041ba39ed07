package step

import "github.com/cairn/cairn/prover/term"

// A TextSize measures the long atoms and strings in the terms that a search keeps. A search counts a fixed
// number of bytes for each term, but steps that join atoms together can make a few terms very large.
type TextSize struct {
	counted        map[term.Term]bool
	total, longest int64
}

// Include counts the texts among the outermost parts of some terms, which is where a step puts new ones.
func (s *TextSize) Include(terms ...term.Term) {
	const short, maxParts = 64, 32
	var room [2 * maxParts]term.Term
	for _, t := range terms {
		parts := append(room[:0], t)
		for i := 0; i < len(parts) && i < maxParts; i++ {
			size := 0
			switch part := parts[i].(type) {
			case *term.Compound:
				parts = append(parts, part.Args()...)
			case term.Atom:
				size = len(part.String())
			case term.String:
				size = len(part)
			}
			if size > short && !s.counted[parts[i]] {
				if s.counted == nil {
					s.counted = map[term.Term]bool{}
				}
				s.counted[parts[i]] = true
				s.total, s.longest = s.total+int64(size), max(s.longest, int64(size))
			}
		}
	}
}

// Bytes returns the size of the texts, with room in which to make one twice as long as any so far.
func (s *TextSize) Bytes() int64 { return s.total + 6*s.longest }
