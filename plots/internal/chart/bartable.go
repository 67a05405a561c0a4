package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gompbench/gompbench/plots/internal/page"
	"github.com/gompbench/gompbench/results"
)

// A Table has named rows, and columns of numbers with a horizontal bar beside each.
type Table struct {
	Title   string
	Names   []string
	Colors  []color.Color // of each row's bars
	Columns []Column
}

// A Column has a value for each row, or else a text. A row without either stays empty.
type Column struct {
	Heading string
	Width   vg.Length
	Values  []results.Estimate
	Texts   []string
	Goal    float64 // where a line crosses the bars, unless 0
}

const (
	tableRow, tableHead = 14, 27 // heights
	numberWidth         = 25
	columnGap           = 8
)

// Tables puts tables one below the other.
func Tables(title string, all []Table) page.Figure {
	var height vg.Length
	for _, t := range all {
		height += t.height()
	}
	return page.Figure{Title: title, Height: page.Fixed(height), Draw: func(c page.Canvas) {
		for _, t := range all {
			t.draw(c)
			c.Max.Y -= t.height()
		}
	}}
}

func (t Table) height() vg.Length { return tableHead + tableRow*vg.Length(len(t.Names)) + 8 }

// rowMiddle is the height of a row's centre in a table that starts at the top of c.
func rowMiddle(c page.Canvas, row int) vg.Length {
	return c.Max.Y - tableHead - tableRow*(vg.Length(row)+0.5)
}

func (t Table) draw(c page.Canvas) {
	left := c.Max.X
	for _, col := range t.Columns {
		left -= col.Width + columnGap
	}
	heading := page.Text(c.Style.Heading, page.Ink)
	rule := c.Max.Y - tableHead + 1
	c.FillText(heading, vg.Point{X: c.Min.X, Y: rule + 4}, page.Wrap(heading, left-c.Min.X, t.Title))
	c.StrokeLine2(page.Stroke(page.Ink, 0.5), c.Min.X, rule, c.Max.X, rule)
	nameStyle := page.Text(c.Style.Body, page.Ink)
	nameStyle.YAlign = draw.YCenter
	for i, name := range t.Names {
		y := rowMiddle(c, i)
		c.StrokeLine2(page.Stroke(page.Faint, 0.5), c.Min.X, y-tableRow/2, c.Max.X, y-tableRow/2)
		fitted := nameStyle
		fitted.Font.Size *= min(1, (left-c.Min.X)/nameStyle.Width(name))
		c.FillText(fitted, vg.Point{X: c.Min.X, Y: y}, name)
	}
	for _, col := range t.Columns {
		part := c
		part.Min.X, part.Max.X = left+columnGap, left+columnGap+col.Width
		col.draw(part, t.Colors)
		left = part.Max.X
	}
}

func (col Column) draw(c page.Canvas, colors []color.Color) {
	heading, number := page.Text(c.Style.Body, page.Ink), page.Text(c.Style.Body, page.Ink)
	number.XAlign, number.YAlign = draw.XRight, draw.YCenter
	corner := vg.Point{X: c.Min.X + 4, Y: c.Max.Y - tableHead + 5}
	if col.Texts != nil {
		heading.XAlign, corner.X = draw.XRight, c.Max.X
	}
	c.FillText(heading, corner, col.Heading)
	for i, text := range col.Texts {
		c.FillText(number, vg.Point{X: c.Max.X, Y: rowMiddle(c, i)}, text)
	}

	most := col.Goal
	for _, v := range col.Values {
		most = max(most, v.Median, v.High)
	}
	zero := c.Min.X + numberWidth
	x := func(v float64) vg.Length { return zero + (c.Max.X-zero)*vg.Length(v/most) }
	for i, v := range col.Values {
		if v.Median <= 0 {
			continue
		}
		y := rowMiddle(c, i)
		c.FillText(number, vg.Point{X: zero - 4, Y: y}, results.Digits(v.Median))
		bar := vg.Rectangle{Min: vg.Point{X: zero, Y: y - 4.5}, Max: vg.Point{X: x(v.Median), Y: y + 4.5}}
		c.FillPolygon(colors[i], page.Corners(bar))
		if v.High > v.Low {
			whisker(c, page.Stroke(page.Ink, 0.6), vg.Point{X: x(v.Low), Y: y}, vg.Point{X: x(v.High), Y: y})
		}
	}
	if col.Goal > 0 {
		l := page.Stroke(page.Ink, 0.8)
		l.Dashes = []vg.Length{3, 2}
		c.StrokeLine2(l, x(col.Goal), c.Max.Y-tableHead, x(col.Goal), rowMiddle(c, len(col.Values)-1)-tableRow/2)
	}
}
