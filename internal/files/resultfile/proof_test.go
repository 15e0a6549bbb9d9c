package resultfile

import (
	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/spec"
)

func verified(in table.Input, g *graphfile.Graph) (int64, error) {
	c, err := ReadCertificate(in, g.IDs)
	if err != nil {
		return 0, err
	}
	return c.Check(spec.Unweighted(g.Graph))
}
