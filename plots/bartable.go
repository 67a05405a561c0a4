package plots

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gompbench/gompbench/results"
)

// A barTable has named rows, and columns of numbers with a horizontal bar beside each.
type barTable struct {
	title   string
	names   []string
	colors  []color.Color // of each row's bars
	columns []column
}

// A column has a value for each row, or else a text. A row without either stays empty.
type column struct {
	heading string
	width   vg.Length
	values  []results.Estimate
	texts   []string
	goal    float64 // where a line crosses the bars, unless 0
}

const (
	tableRow, tableHead = 14, 27 // heights
	numberWidth         = 25
	columnGap           = 8
)

// tables puts tables one below the other.
func tables(title string, all []barTable) figure {
	f := figure{title: title, draw: func(c draw.Canvas) {
		for _, t := range all {
			t.draw(c)
			c.Max.Y -= t.height()
		}
	}}
	for _, t := range all {
		f.height += t.height()
	}
	return f
}

func (t barTable) height() vg.Length { return tableHead + tableRow*vg.Length(len(t.names)) + 8 }

// rowMiddle is the height of a row's centre in a table that starts at the top of c.
func rowMiddle(c draw.Canvas, row int) vg.Length {
	return c.Max.Y - tableHead - tableRow*(vg.Length(row)+0.5)
}

func (t barTable) draw(c draw.Canvas) {
	left := c.Max.X
	for _, col := range t.columns {
		left -= col.width + columnGap
	}
	rule := c.Max.Y - tableHead + 1
	c.FillText(style(9, ink), vg.Point{X: c.Min.X, Y: rule + 4}, wrap(style(9, ink), left-c.Min.X, t.title))
	c.StrokeLine2(stroke(ink, 0.5), c.Min.X, rule, c.Max.X, rule)
	label := style(8, ink)
	label.YAlign = draw.YCenter
	for i, name := range t.names {
		y := rowMiddle(c, i)
		c.StrokeLine2(stroke(faint, 0.5), c.Min.X, y-tableRow/2, c.Max.X, y-tableRow/2)
		text := label
		text.Font.Size *= min(1, (left-c.Min.X)/label.Width(name))
		c.FillText(text, vg.Point{X: c.Min.X, Y: y}, name)
	}
	for _, col := range t.columns {
		part := c
		part.Min.X, part.Max.X = left+columnGap, left+columnGap+col.width
		col.draw(part, t.colors)
		left = part.Max.X
	}
}

func (col column) draw(c draw.Canvas, colors []color.Color) {
	heading, number := style(8, ink), style(8, ink)
	number.XAlign, number.YAlign = draw.XRight, draw.YCenter
	corner := vg.Point{X: c.Min.X + 4, Y: c.Max.Y - tableHead + 5}
	if col.texts != nil {
		heading.XAlign, corner.X = draw.XRight, c.Max.X
	}
	c.FillText(heading, corner, col.heading)
	for i, text := range col.texts {
		c.FillText(number, vg.Point{X: c.Max.X, Y: rowMiddle(c, i)}, text)
	}

	most := col.goal
	for _, v := range col.values {
		most = max(most, v.Median, v.High)
	}
	zero := c.Min.X + numberWidth
	x := func(v float64) vg.Length { return zero + (c.Max.X-zero)*vg.Length(v/most) }
	for i, v := range col.values {
		if v.Median <= 0 {
			continue
		}
		y := rowMiddle(c, i)
		c.FillText(number, vg.Point{X: zero - 4, Y: y}, results.Digits(v.Median))
		c.FillPolygon(colors[i], corners(vg.Rectangle{Min: vg.Point{X: zero, Y: y - 4.5}, Max: vg.Point{X: x(v.Median), Y: y + 4.5}}))
		if l := stroke(ink, 0.6); v.High > v.Low {
			c.StrokeLine2(l, x(v.Low), y, x(v.High), y)
			c.StrokeLine2(l, x(v.Low), y-2, x(v.Low), y+2)
			c.StrokeLine2(l, x(v.High), y-2, x(v.High), y+2)
		}
	}
	if col.goal > 0 {
		l := stroke(ink, 0.8)
		l.Dashes = []vg.Length{3, 2}
		c.StrokeLine2(l, x(col.goal), c.Max.Y-tableHead, x(col.goal), rowMiddle(c, len(col.values)-1)-tableRow/2)
	}
}
