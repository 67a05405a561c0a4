package plots

import (
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A tag names a point.
type tag struct {
	text string
	at   vg.Point
}

// drawTags writes each name near its point, clear of the points and of the other names, and
// with a line to the point where it had to move away.
func drawTags(c draw.Canvas, tags []tag) {
	s := centered(7, ink)
	sizes := make([]vg.Point, len(tags))
	for i, t := range tags {
		sizes[i] = vg.Point{X: s.Width(t.text) + 2, Y: 8}
	}
	for i, box := range placeTags(tags, sizes, c.Rectangle) {
		c.FillPolygon(white, corners(box)) // over any interval that passes
		c.FillText(s, box.Min.Add(box.Max).Scale(0.5), tags[i].text)
		at := tags[i].at
		if end := nearest(box, at); distance(end, at) > 8 {
			start := at.Add(end.Sub(at).Scale(vg.Length(4 / distance(end, at))))
			c.StrokeLine2(stroke(gray, 0.35), start.X, start.Y, end.X, end.Y)
		}
	}
}

// placeTags gives each tag in turn its cheapest place, a few times over so that early ones
// can make way for later ones.
func placeTags(tags []tag, sizes []vg.Point, area vg.Rectangle) []vg.Rectangle {
	boxes := make([]vg.Rectangle, len(tags))
	for range 4 {
		for i, t := range tags {
			best := math.Inf(1)
			for gap := 5.5; gap < 110 && gap < best; gap *= 1.35 {
				for step := range 24 {
					sin, cos := math.Sincos(float64(step) * math.Pi / 12)
					// The box touches the ray with a corner, or with the middle of a side.
					lean := func(v float64) vg.Length { return vg.Length(max(min(v*2, 1), -1)-1) / 2 }
					corner := t.at.Add(vg.Point{X: vg.Length(gap*cos) + lean(cos)*sizes[i].X, Y: vg.Length(gap*sin) + lean(sin)*sizes[i].Y})
					box := vg.Rectangle{Min: corner, Max: corner.Add(sizes[i])}
					if cost := gap + 1.5*math.Abs(sin*cos) + 0.5*(1-cos) + clashes(box, i, tags, boxes, area); cost < best {
						best, boxes[i] = cost, box
					}
				}
			}
		}
	}
	return boxes
}

// clashes is the cost of what box would cover, and of its seeming to name another point.
func clashes(box vg.Rectangle, self int, tags []tag, boxes []vg.Rectangle, area vg.Rectangle) (cost float64) {
	if nearest(area, box.Min) != box.Min || nearest(area, box.Max) != box.Max {
		cost += 2000
	}
	own := tags[self].at
	end := nearest(box, own)
	for i, other := range tags {
		if i == self {
			continue
		}
		if d := distance(nearest(box, other.at), other.at); d < 4.5 {
			cost += 500
		} else if d < 8 {
			cost += 9
		}
		if overlap(box, boxes[i]) {
			cost += 1000
		}
		if crosses(own, end, boxes[i]) || crosses(other.at, nearest(boxes[i], other.at), box) && boxes[i] != (vg.Rectangle{}) {
			cost += 60
		}
		if marker := (vg.Point{X: 3, Y: 3}); crosses(own, end, vg.Rectangle{Min: other.at.Sub(marker), Max: other.at.Add(marker)}) {
			cost += 25
		}
	}
	return cost
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

// crosses reports whether the line between two points passes through r.
func crosses(from, to vg.Point, r vg.Rectangle) bool {
	for part := vg.Length(0.2); part < 1; part += 0.1 {
		if p := from.Add(to.Sub(from).Scale(part)); nearest(r, p) == p {
			return true
		}
	}
	return false
}

// nearest returns the point of r that is nearest to p.
func nearest(r vg.Rectangle, p vg.Point) vg.Point {
	return vg.Point{X: min(max(p.X, r.Min.X), r.Max.X), Y: min(max(p.Y, r.Min.Y), r.Max.Y)}
}

func distance(a, b vg.Point) float64 { return math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)) }
