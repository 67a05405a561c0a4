package plots

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	levelScale = 0.62 // of a marker on a curve, against one that stands alone
	levelGap   = 11   // the least distance between two points of a curve that both get a number
)

// drawScatter draws series whose points are at paths, and names each where it is. The points
// of a series with levels are joined.
func drawScatter(c draw.Canvas, all []series, paths [][]vg.Point) {
	var tags []tag
	var curves [][]vg.Point
	for i, s := range all {
		if s.levels != nil && len(paths[i]) == len(s.levels) {
			c.StrokeLines(stroke(s.look.color, 1), paths[i])
			tags, curves = append(tags, curveTags(s, paths[i])...), append(curves, paths[i])
			continue
		}
		for _, at := range paths[i] {
			tags = append(tags, tag{text: s.name, at: at, style: centered(7, ink)})
		}
	}
	// The hollow markers come last, so that none is hidden.
	for _, hollow := range []bool{false, true} {
		for i, s := range all {
			for j, at := range paths[i] {
				l := s.look
				if s.levels != nil {
					l = s.levels[j].look
				}
				if l.hollow == hollow {
					l.markScaled(c, at, map[bool]float64{true: levelScale, false: 1}[s.levels != nil && !hollow])
				}
			}
		}
	}
	drawTags(c, tags, curves)
}

// curveTags names a curve at its longest stretch, and numbers its ends and the levels between
// them that have room. A tag without text only keeps others off its point.
func curveTags(s series, path []vg.Point) (tags []tag) {
	last, longest := len(path)-1, 1
	numbered := []vg.Point{path[0], path[last]}
	for i, at := range path {
		t := tag{at: at, style: centered(6, darker(s.look.color)), small: !s.levels[i].look.hollow}
		crowded := slices.ContainsFunc(numbered, func(p vg.Point) bool { return distance(p, at) < levelGap })
		if i == 0 || i == last || !crowded {
			t.text, numbered = s.levels[i].name, append(numbered, at)
		}
		if i > 0 && distance(path[i-1], at) > distance(path[longest-1], path[longest]) {
			longest = i
		}
		tags = append(tags, t)
	}
	middle := path[longest-1].Add(path[longest]).Scale(0.5)
	return append(tags, tag{text: s.name, at: middle, style: centered(7.5, darker(s.look.color)), small: true})
}
