package plots

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gompbench/gompbench/results"
)

// A chart is one panel: bars, lines, or labelled points.
type chart struct {
	title  string
	x, y   axis
	kind   kind
	values bool // print that of each point of a line
	series []series
}

type kind int

const (
	lines kind = iota
	bars       // a point's x is the index of its category
	scatter
)

type series struct {
	name   string
	look   look
	dashes int // 0 for a solid line; each other number is a pattern
	points []point
	levels []level // in a scatter chart, one for each point of a curve
}

type level struct {
	name string
	look look
}

type point struct {
	x float64
	y results.Estimate
}

// grid lays charts out in rows, with one legend below them for all lines and bars.
func grid(title string, rowHeight vg.Length, rows ...[]chart) figure {
	var key []series
	for _, c := range slices.Concat(rows...) {
		for _, s := range c.series {
			if c.kind != scatter && s.name != "" && !slices.ContainsFunc(key, func(k series) bool { return k.name == s.name }) {
				key = append(key, s)
			}
		}
	}
	places, keyHeight := layOutLegend(key)
	return figure{title: title, height: rowHeight*vg.Length(len(rows)) + keyHeight, draw: func(c draw.Canvas) {
		for i, row := range rows {
			tiles := draw.Tiles{Rows: len(rows), Cols: len(row), PadX: 14, PadY: 8, PadBottom: keyHeight, PadRight: 4}
			for j, chart := range row {
				chart.draw(tiles.At(c, j, i))
			}
		}
		label := style(8, ink)
		label.YAlign = draw.YCenter
		for i, s := range key {
			at := vg.Point{X: c.Min.X, Y: c.Min.Y + keyHeight}.Add(places[i])
			c.StrokeLine2(s.line(), at.X, at.Y, at.X+20, at.Y)
			s.look.mark(c, at.Add(vg.Point{X: 10}))
			c.FillText(label, at.Add(vg.Point{X: 24}), s.name)
		}
	}}
}

// layOutLegend returns where each entry starts, from the top left corner.
func layOutLegend(key []series) (places []vg.Point, height vg.Length) {
	const indent, lineHeight = 30, 12
	at := vg.Point{X: indent, Y: -lineHeight}
	for _, s := range key {
		width := 38 + style(8, ink).Width(s.name)
		if at.X+width > pageWidth && at.X > indent {
			at = vg.Point{X: indent, Y: at.Y - lineHeight}
		}
		places, at.X, height = append(places, at), at.X+width, 5-at.Y
	}
	return places, height
}

func (s series) line() draw.LineStyle {
	l := stroke(s.look.color, 1.2)
	l.Dashes = [][]vg.Length{nil, {3, 2}, {1, 1.5}, {6, 2}, {5, 1.5, 1, 1.5}}[s.dashes%5]
	return l
}

func (c chart) draw(canvas draw.Canvas) {
	p := plot.New()
	p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = c.title, style(9, ink).Font, 4
	var xs, ys []float64
	for _, s := range c.series {
		for _, pt := range s.points {
			xs, ys = append(xs, pt.x), append(ys, pt.y.Median)
			if pt.y.High > 0 {
				ys = append(ys, pt.y.Low, pt.y.High)
			}
		}
	}
	p.Add(c)
	c.x.fit(&p.X, xs, map[kind]float64{scatter: 0.12, lines: 0.05}[c.kind], false)
	c.y.fit(&p.Y, ys, 0.1, !c.y.tight)

	// The library would leave a gap above the chart that grows with this label.
	p.Y.Label.Text = ""
	label, right := centered(8.5, ink), draw.Crop(canvas, 14+c.indent(p), 0, 0, 0)
	label.Rotation = math.Pi / 2
	canvas.FillText(label, vg.Point{X: canvas.Min.X + 5, Y: (p.DataCanvas(right).Min.Y + p.DataCanvas(right).Max.Y) / 2}, c.y.label)
	p.Draw(right)
}

// indent makes up for short numbers on the y axis, so that scatter charts in a column line up.
func (c chart) indent(p *plot.Plot) vg.Length {
	if c.kind != scatter {
		return 0
	}
	var widest vg.Length
	for _, t := range p.Y.Tick.Marker.Ticks(p.Y.Min, p.Y.Max) {
		widest = max(widest, p.Y.Tick.Label.Width(t.Label))
	}
	return max(p.Y.Tick.Label.Width("1000")-widest, 0)
}

// Plot implements [plot.Plotter].
func (c chart) Plot(canvas draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&canvas)
	for _, t := range p.Y.Tick.Marker.Ticks(p.Y.Min, p.Y.Max) {
		canvas.StrokeLine2(stroke(faint, 0.5), canvas.Min.X, y(t.Value), canvas.Max.X, y(t.Value))
	}
	interval := func(at vg.Length, e results.Estimate, l draw.LineStyle) {
		if e.High > e.Low && e.Low > 0 {
			canvas.StrokeLine2(l, at, y(e.Low), at, y(e.High))
			canvas.StrokeLine2(l, at-2, y(e.Low), at+2, y(e.Low))
			canvas.StrokeLine2(l, at-2, y(e.High), at+2, y(e.High))
		}
	}
	var paths [][]vg.Point
	for i, s := range c.series {
		var path []vg.Point
		for _, pt := range s.points {
			if c.y.log && pt.y.Median <= 0 || c.x.log && pt.x <= 0 {
				continue
			}
			at := vg.Point{X: x(pt.x), Y: y(pt.y.Median)}
			if c.kind != bars {
				path = append(path, at)
				interval(at.X, pt.y, stroke(s.look.color, 0.6))
				if c.values && len(s.points) < 10 {
					canvas.FillText(centered(7, ink), at.Add(vg.Point{Y: -10}), results.Digits(pt.y.Median))
				}
				continue
			}
			width := min((x(1)-x(0))*0.8/vg.Length(len(c.series)), 44)
			at.X += width * (vg.Length(i) - vg.Length(len(c.series)-1)/2)
			canvas.FillPolygon(s.look.color, corners(vg.Rectangle{Min: vg.Point{X: at.X - width/2 + 0.5, Y: y(0)}, Max: at.Add(vg.Point{X: width/2 - 0.5})}))
			interval(at.X, pt.y, stroke(ink, 0.6))
			canvas.FillText(centered(7, ink), vg.Point{X: at.X, Y: y(max(pt.y.High, pt.y.Median)) + 6}, results.Digits(pt.y.Median))
		}
		if paths = append(paths, path); c.kind == lines {
			canvas.StrokeLines(s.line(), path)
			for j := 0; j < len(path); j += 1 + len(path)/33 {
				s.look.mark(canvas, path[j])
			}
		}
	}
	if c.kind == scatter {
		drawScatter(canvas, c.series, paths)
	}
}
