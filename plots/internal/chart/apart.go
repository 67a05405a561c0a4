package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/gompbench/gompbench/plots/internal/look"
	"github.com/gompbench/gompbench/plots/internal/page"
)

// An appearance is all that a reader can tell a series by.
type appearance struct {
	look.Look
	dashes, hatch int
}

// A wardrobe gives each name an appearance that no other name has.
type wardrobe struct {
	inGrey bool
	byName map[string]appearance
	taken  map[appearance]bool
}

func newWardrobe(style page.Style) *wardrobe {
	return &wardrobe{style.ForPrint, map[string]appearance{}, map[appearance]bool{}}
}

// dress returns copies of the series. One that looks like an earlier one of another name is changed.
func (w *wardrobe) dress(all []Series, kind Kind) []Series {
	all = slices.Clone(all)
	for i, s := range all {
		if s.Name == "" {
			continue
		}
		a, known := w.byName[s.Name]
		if !known {
			a = w.choose(s, kind)
			w.byName[s.Name] = a
		}
		a.Hollow = s.Look.Hollow
		s.Look, s.Dashes, s.hatch, s.Levels = a.Look, a.dashes, a.hatch, slices.Clone(s.Levels)
		for j := range s.Levels {
			s.Levels[j].Look.Color, s.Levels[j].Look.Shape = a.Color, a.Shape
		}
		all[i] = s
	}
	return all
}

// choose tries the markers first, and then each of them in further shades. In grey it looks for
// a marker, dashes or hatching of its own before it relies on a shade.
func (w *wardrobe) choose(s Series, kind Kind) (a appearance) {
	const mostTries = 2000 // more than 8 bits a colour can tell apart
	for n := range mostTries {
		shade := n / look.Shapes
		a = appearance{Look: s.Look.Reshaped(n), dashes: s.Dashes}
		switch {
		case kind == Bars && w.inGrey:
			a, shade = appearance{Look: s.Look, hatch: n % len(hatchings)}, n/len(hatchings)
		case kind == Bars:
			a, shade = appearance{Look: s.Look}, n
		case w.inGrey && (kind == Lines || s.Levels != nil):
			a.dashes = len(w.byName) % DashPatterns
		}
		if w.inGrey && kind != Bars {
			shade *= 2 // the even shades are the darker ones
		}
		a.Look = a.Shaded(shade)
		seen := a
		if kind == Bars {
			seen.Look = look.Look{Color: a.Color}
		} else if kind == Scatter || w.inGrey {
			seen.dashes = 0
		}
		if w.inGrey {
			seen.Color = color.Gray{Y: uint8(shade)}
		}
		if !w.taken[seen] {
			w.taken[seen] = true
			break
		}
	}
	return a
}

// hatchings has the directions of the lines of each pattern.
var hatchings = [][]vg.Point{
	nil, {{X: 1, Y: 1}}, {{X: 1, Y: 1}, {X: 1, Y: -1}}, {{X: 1}}, {{X: 1, Y: -1}}, {{Y: 1}}, {{X: 1}, {Y: 1}},
}

// fillBar draws a bar of the series. In print it is pale, so that its hatching shows.
func (s Series) fillBar(c page.Canvas, bar vg.Rectangle) {
	if !c.Style.ForPrint {
		c.FillPolygon(s.Look.Color, page.Corners(bar))
		return
	}
	const spacing = 3.5
	c.FillPolygon(s.Look.Shaded(1).Color, page.Corners(bar))
	inside := c.Canvas
	inside.Rectangle = bar
	reach := bar.Size().X + bar.Size().Y
	for _, along := range hatchings[s.hatch] {
		for offset := -reach; offset < reach; offset += spacing {
			through := bar.Min.Add(vg.Point{X: -along.Y * offset, Y: along.X * offset}.Scale(0.8))
			line := []vg.Point{through.Sub(along.Scale(reach)), through.Add(along.Scale(reach))}
			if crosses(line[0], line[1], bar) {
				c.StrokeLines(page.Stroke(page.Ink, 0.35), inside.ClipLinesXY(line)...)
			}
		}
	}
	c.StrokeLines(page.Stroke(page.Ink, 0.5), page.Corners(bar))
}
