package comm

import "slices"

// Peers is a job as the readers see it, through peers.Link.
type Peers struct{ Comm *Comm }

// Place returns the rank and the size of the job.
func (p Peers) Place() (own, count int) { return p.Comm.rank, p.Comm.size }

// Concat joins the lists of all ranks.
func (p Peers) Concat(own []int64) []int64 { return Concat(p.Comm, own) }

// ConcatTexts joins the lists of all ranks.
func (p Peers) ConcatTexts(own []string) []string {
	texts := make([][]string, p.Comm.size)
	SendLists(p.Comm, func(post func(int, int64, []byte)) {
		for _, text := range own {
			for to := range p.Comm.size {
				post(to, 0, []byte(text))
			}
		}
	}, func(from int, _ int64, text []byte) { texts[from] = append(texts[from], string(text)) })
	return slices.Concat(texts...)
}

// Agree is [Agree].
func (p Peers) Agree(own error) error { return Agree(p.Comm, own) }
