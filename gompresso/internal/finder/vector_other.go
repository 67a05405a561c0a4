//go:build !amd64 || noasm

package finder

func enter(t *table, src []byte, from, to int, rows []uint32, width int) {
	enterInGo(t, src, from, to, rows, width)
}

func next(src []byte, pos, end int, rows []uint32, width int, r *Rules) (int, Match) {
	return nextInGo(src, pos, end, rows, width, r)
}

func compare(found []Candidate, src []byte, pos int, row []uint32, window int) int {
	return compareInGo(found, src, pos, row, window)
}
