package plots

import (
	"cmp"
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gompbench/gompbench/results"
)

// A strip is a trace drawn as a row of bytes.
type strip struct {
	heading string
	trace   *results.Trace
	round   int  // up to which back-references are written
	only    bool // draw just that round's arrows
	under   func(lane int, s results.Sequence) string
}

const (
	allRounds   = math.MaxInt
	stripHeight = 104
	colorNote   = "Grey bytes are literals, and blue ones back-references. An arrow runs from the source of a copy, which is marked in orange."
)

func stack(title string, height vg.Length, strips ...strip) figure {
	return figure{title: title, notes: []string{colorNote}, height: height * vg.Length(len(strips)), draw: func(c draw.Canvas) {
		for i, s := range strips {
			s.draw(draw.Tiles{Rows: len(strips), Cols: 1}.At(c, 0, i))
		}
	}}
}

func traceOf(r results.Record) *results.Trace { return cmp.Or(r.Trace, new(results.Trace)) }

func tokenOf(lane int, s results.Sequence) string {
	if s.MatchLength == 0 {
		return fmt.Sprintf("T%d", lane)
	}
	return fmt.Sprintf("T%d: (%d, %d)", lane, s.Offset, s.MatchLength)
}

func tokenAndRound(lane int, s results.Sequence) string {
	return fmt.Sprintf("%s\nround %d", tokenOf(lane, s), s.Round)
}

func lz77Example(records []results.Record) figure {
	return stack("Figure 1. LZ77: literals, and back-references (offset, length)", stripHeight, strip{trace: traceOf(records[0]), round: allRounds, under: tokenOf})
}

func nestedReferences(records []results.Record) figure {
	return stack("Figure 4. Nested back-references", stripHeight, strip{trace: traceOf(records[0]), round: allRounds, under: tokenAndRound})
}

func roundByRound(records []results.Record) figure {
	t, rounds := traceOf(records[0]), 0
	for _, s := range t.Sequences {
		rounds = max(rounds, s.Round)
	}
	strips := []strip{{heading: "All lanes write their literals", trace: t, under: tokenOf}}
	for round := 1; round <= rounds; round++ {
		strips = append(strips, strip{heading: fmt.Sprint("Round ", round), trace: t, round: round, only: true, under: tokenOf})
	}
	return stack("Figure 6. Multi-Round Resolution", stripHeight-12, strips...)
}

func withAndWithoutDE(records []results.Record) figure {
	var strips []strip
	for _, r := range records {
		heading := map[bool]string{false: "Without DE", true: "With DE: the mark is where T1 starts"}[r.Params["strategy"] == "de"]
		strips = append(strips, strip{heading: heading, trace: traceOf(r), round: allRounds, under: tokenAndRound})
	}
	return stack("Figure 8. Tokens without and with Dependency Elimination", stripHeight+14, strips...)
}

func nestingSeries(records []results.Record) figure {
	var strips []strip
	for _, r := range records {
		strips = append(strips, strip{
			heading: fmt.Sprintf("Depth %d: the end of one group and the start of the next", r.Dataset.Depth), trace: traceOf(r), round: allRounds,
			under: func(_ int, s results.Sequence) string { return fmt.Sprintf("lane %d\nround %d", s.Lane, s.Round) },
		})
	}
	return stack("Figure 10. Series that take 32 and 16 rounds", stripHeight+14, strips...)
}

func (s strip) draw(c draw.Canvas) {
	const cellHeight = 16
	t := s.trace
	width := min(c.Size().X/vg.Length(max(len(t.Text), 1)), 17)
	bottom := c.Min.Y + 30
	x := func(pos int) vg.Length { return c.Min.X + vg.Length(pos-t.From)*width }
	cells := func(from, n int, fill color.Color) {
		for pos := from; pos < from+n; pos++ {
			letter := ""
			if b := t.Text[pos-t.From]; width > 8 && b > ' ' && b < 127 && fill != white {
				letter = string(rune(b))
			}
			box(c, vg.Rectangle{Min: vg.Point{X: x(pos), Y: bottom}, Max: vg.Point{X: x(pos + 1), Y: bottom + cellHeight}}, fill, 10, letter)
		}
	}
	heading := style(9, ink)
	heading.YAlign = draw.YTop
	c.FillText(heading, vg.Point{X: c.Min.X, Y: c.Max.Y - 2}, s.heading)

	lane := 0
	for _, q := range t.Sequences {
		match := q.Start + q.LiteralLength
		cells(q.Start, q.LiteralLength, faint)
		cells(match, q.MatchLength, map[bool]color.Color{true: paleBlue, false: white}[q.Round <= s.round])
		if q.MatchLength == 0 {
			continue
		}
		lane++
		left, right := x(q.Start)+1.5, x(match+q.MatchLength)-1.5
		c.StrokeLines(stroke(gray, 0.6), []vg.Point{{X: left, Y: bottom - 2}, {X: left, Y: bottom - 5}, {X: right, Y: bottom - 5}, {X: right, Y: bottom - 2}})
		under := centered(8, ink)
		under.YAlign = draw.YTop
		c.FillText(under, vg.Point{X: (left + right) / 2, Y: bottom - 6}, s.under(lane, q))

		if source := match - q.Offset; source >= t.From && q.Round <= s.round && (!s.only || q.Round == s.round) {
			level := bottom + cellHeight + 2 + 2.5*vg.Length((lane-1)%3)
			c.StrokeLine2(stroke(orange, 1.6), x(source)+1, level, x(source+q.MatchLength)-1, level)
			from, to := (x(source)+x(source+q.MatchLength))/2+4, (x(match)+x(match+q.MatchLength))/2-4
			arc(c, vg.Point{X: from, Y: level}, vg.Point{X: to, Y: bottom + cellHeight + 1}, min(14+(to-from)/12, 34))
		}
	}
}

// arc draws an arrow that rises by the height on its way.
func arc(c draw.Canvas, from, to vg.Point, height vg.Length) {
	var path []vg.Point
	for step := range 33 {
		angle := math.Pi * float64(step) / 32
		path = append(path, from.Add(to.Sub(from).Scale(vg.Length(1-math.Cos(angle))/2)).Add(vg.Point{Y: height * vg.Length(math.Sin(angle))}))
	}
	c.StrokeLines(stroke(blue, 0.8), path)
	arrowHead(c, path[30], to, blue)
}
