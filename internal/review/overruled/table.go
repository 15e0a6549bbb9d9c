package overruled

import (
	"bufio"
	"strconv"
	"strings"

	"github.com/corrclust/corrclust/internal/files/table"
)

// columns end with an empty one, which makes the table a file of decisions once
// someone has filled it in.
var columns = []string{"id_l", "id_r", "score", "weight", "result", "decision"}

// WriteTable writes at most so many pairs as CSV or TSV, and reports whether they were all.
func (l List) WriteTable(w *bufio.Writer, cells table.Cells, most int) (rows int, all bool, err error) {
	w.WriteString(strings.Join(columns, string(cells.Separator)) + "\n")
	for pair := range l.All() {
		if rows == most {
			return rows, false, w.Flush()
		}
		rows++
		row := append(cells.AppendPair(w.AvailableBuffer(), pair.U, pair.V), cells.Separator)
		if pair.Scored {
			row = strconv.AppendFloat(row, pair.Score, 'g', -1, 64)
		}
		row = append(append(append(row, cells.Separator), l.in.Unit.Format(pair.Weight)...), cells.Separator)
		if pair.Weight > 0 {
			row = append(row, "split"...)
		} else {
			row = append(row, "joined"...)
		}
		w.Write(append(row, cells.Separator, '\n'))
	}
	return rows, true, w.Flush()
}
