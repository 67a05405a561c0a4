package chart

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gompbench/gompbench/plots/internal/page"
)

// Grid lays charts out in rows, with one legend below them for all lines and bars.
func Grid(title string, rowHeight vg.Length, rows ...[]Chart) page.Figure {
	return GridWithLegend(title, rowHeight, legendOf(slices.Concat(rows...)), rows)
}

// GridWithLegend is [Grid] with the entries of the legend given.
func GridWithLegend(title string, rowHeight vg.Length, legend []Series, rows [][]Chart) page.Figure {
	height := func(style page.Style) vg.Length {
		_, legendHeight := layOutLegend(legend, style)
		return rowHeight*vg.Length(len(rows)) + legendHeight
	}
	return page.Figure{Title: title, Height: height, Draw: func(c page.Canvas) {
		places, legendHeight := layOutLegend(legend, c.Style)
		for i, row := range rows {
			tiles := draw.Tiles{Rows: len(rows), Cols: len(row), PadX: 14, PadY: 8, PadRight: 4}
			tiles.PadBottom = legendHeight
			if len(row) > 0 && row[0].Multiple {
				tiles.PadX = 0 // the room for the label of the y axis parts them
			}
			for j, one := range row {
				if one.Series != nil || one.Title != "" {
					one.draw(c.Tile(tiles, j, i))
				}
			}
		}
		asBars := len(rows) > 0 && len(rows[0]) > 0 && rows[0][0].Kind == Bars
		for i, s := range legend {
			s.drawKey(c, vg.Point{X: c.Min.X, Y: c.Min.Y + legendHeight}.Add(places[i]), asBars)
		}
	}}
}

// legendOf returns the first series of each name. Those of a scatter chart are named where they are.
func legendOf(charts []Chart) (legend []Series) {
	for _, c := range charts {
		for _, s := range c.Series {
			listed := slices.ContainsFunc(legend, func(k Series) bool { return k.Name == s.Name })
			if c.Kind != Scatter && s.Name != "" && !listed {
				legend = append(legend, s)
			}
		}
	}
	return legend
}

// layOutLegend returns where each entry starts, from the top left corner.
func layOutLegend(legend []Series, style page.Style) (places []vg.Point, height vg.Length) {
	const indent = 30
	lineHeight := style.Body + 4
	at := vg.Point{X: indent, Y: -lineHeight}
	for _, s := range legend {
		width := 38 + page.Text(style.Body, page.Ink).Width(s.Name)
		if at.X+width > style.Width && at.X > indent {
			at = vg.Point{X: indent, Y: at.Y - lineHeight}
		}
		places, at.X, height = append(places, at), at.X+width, 5-at.Y
	}
	return places, height
}

// drawKey draws the series's entry in a legend.
func (s Series) drawKey(c page.Canvas, at vg.Point, asBar bool) {
	if asBar {
		swatch := vg.Rectangle{Min: at.Add(vg.Point{X: 8, Y: -3.5}), Max: at.Add(vg.Point{X: 20, Y: 3.5})}
		c.FillPolygon(s.Look.Color, page.Corners(swatch))
	} else {
		c.StrokeLine2(s.line(), at.X, at.Y, at.X+20, at.Y)
		s.Look.Mark(c, at.Add(vg.Point{X: 10}), 1)
	}
	name := page.Text(c.Style.Body, page.Ink)
	name.YAlign = draw.YCenter
	c.FillText(name, at.Add(vg.Point{X: 24}), s.Name)
}
