package plots

import (
	"fmt"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gompbench/gompbench/results"
)

func box(c draw.Canvas, r vg.Rectangle, fill color.Color, size vg.Length, label string) {
	c.FillPolygon(fill, corners(r))
	c.StrokeLines(stroke(gray, 0.4), corners(r))
	c.FillText(centered(size, ink), r.Min.Add(r.Max).Scale(0.5), label)
}

func arrowHead(c draw.Canvas, from, to vg.Point, fill color.Color) {
	back := from.Sub(to).Scale(vg.Length(5 / distance(from, to)))
	side := vg.Point{X: -back.Y, Y: back.X}.Scale(0.45)
	c.FillPolygon(fill, []vg.Point{to, to.Add(back).Add(side), to.Add(back).Sub(side)})
}

// pipeline is a drawing, and needs no record.
func pipeline([]results.Record) figure {
	rows := []struct {
		heading string
		stages  []string
	}{
		{"Compression: a thread a block", []string{"Input, cut into equal blocks", "LZ77, with or without DE", "Sequences", "Huffman coding, in sub-blocks", "File"}},
		{"Decompression: all blocks at once", []string{"File", "Huffman decoding: a lane a sub-block", "Sequences", "LZ77: a warp a block, a lane a sequence", "Output"}},
	}
	return figure{title: "Figure 2. Gompresso's pipeline", notes: []string{"A drawing. Gompresso/Byte skips the orange stages."}, standsAlone: true, height: 170, draw: func(c draw.Canvas) {
		const gap, height = 22, 42
		for i, row := range rows {
			top := c.Max.Y - 26 - 85*vg.Length(i)
			c.FillText(style(9, ink), vg.Point{X: c.Min.X, Y: top + 13}, row.heading)
			width := (c.Size().X - 6 - 4*gap) / 5
			for j, stage := range row.stages {
				fill := paleGray
				if j%2 == 1 {
					fill = map[bool]color.Color{true: paleOrange, false: paleBlue}[strings.HasPrefix(stage, "Huffman")]
				}
				corner := vg.Point{X: c.Min.X + vg.Length(j)*(width+gap), Y: top - height}
				for layer := 2; layer >= 0; layer-- { // one for each block
					at := corner.Add(vg.Point{X: 3, Y: 3}.Scale(vg.Length(layer)))
					box(c, vg.Rectangle{Min: at, Max: at.Add(vg.Point{X: width, Y: height})}, fill, 8, wrap(style(8, ink), width-6, stage))
				}
				if from, to := corner.Add(vg.Point{X: 8 - gap, Y: height / 2}), corner.Add(vg.Point{X: -1, Y: height / 2}); j > 0 {
					c.StrokeLine2(stroke(ink, 0.8), from.X, from.Y, to.X-3, to.Y)
					arrowHead(c, from, to, ink)
				}
			}
		}
	}}
}

func fileLayout(records []results.Record) figure {
	t := traceOf(records[0])
	return figure{title: "Figure 3. The layout of a Gompresso/Bit file", notes: []string{"Not to scale."}, height: 130, draw: func(c draw.Canvas) {
		const height = 44
		row := func(sections []results.Section, bottom vg.Length, fill func(name string) color.Color) vg.Length {
			width := c.Size().X / vg.Length(max(len(sections), 1))
			for i, s := range sections {
				size := fmt.Sprint(s.Bits, " bits")
				if !strings.Contains(s.Name, "sub-block") || strings.Contains(s.Name, "sizes") {
					size = fmt.Sprint(s.Bits/8, " bytes")
				}
				at := vg.Point{X: c.Min.X + vg.Length(i)*width, Y: bottom}
				box(c, vg.Rectangle{Min: at, Max: at.Add(vg.Point{X: width, Y: height})}, fill(s.Name), 8, wrap(style(8, ink), width-4, s.Name, size))
			}
			return width
		}
		upper, lower := c.Max.Y-height-4, c.Min.Y+4
		width := row(t.File, upper, func(name string) color.Color {
			return map[bool]color.Color{true: paleBlue, false: paleGray}[strings.HasPrefix(name, "payload")]
		})
		row(t.Payload, lower, func(name string) color.Color {
			return map[bool]color.Color{true: paleOrange, false: paleBlue}[strings.HasSuffix(name, "tree")]
		})
		left := c.Min.X + width*vg.Length(slices.IndexFunc(t.File, func(s results.Section) bool { return s.Name == "payload 1" }))
		c.StrokeLine2(stroke(gray, 0.5), left, upper, c.Min.X, lower+height)
		c.StrokeLine2(stroke(gray, 0.5), left+width, upper, c.Max.X, lower+height)
	}}
}
