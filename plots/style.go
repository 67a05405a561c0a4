package plots

import (
	"hash/fnv"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gompbench/gompbench/internal/base/table"
	"github.com/gompbench/gompbench/results"
)

func rgb(hex uint32) color.Color {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

// The colours are Okabe and Ito's, which stay apart under every common colour blindness.
var (
	blue, vermilion, green = rgb(0x0072B2), rgb(0xD55E00), rgb(0x009E73)
	orange, sky, purple    = rgb(0xE69F00), rgb(0x56B4E9), rgb(0xCC79A7)

	ink, gray, faint, white        = rgb(0x111111), rgb(0x555555), rgb(0xE4E4E4), rgb(0xFFFFFF)
	paleBlue, paleOrange, paleGray = rgb(0xCFE6F5), rgb(0xFBE3B3), rgb(0xF2F2F2)

	palette = []color.Color{blue, vermilion, green, orange, purple, sky, gray}
)

// darker makes a colour of the palette dark enough for small text.
func darker(c color.Color) color.Color {
	r, g, b, _ := c.RGBA()
	shade := func(v uint32) uint8 { return uint8(v >> 8 * 3 / 4) }
	return color.RGBA{shade(r), shade(g), shade(b), 255}
}

func style(size vg.Length, c color.Color) text.Style {
	return text.Style{Color: c, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Handler: plot.DefaultTextHandler}
}

func centered(size vg.Length, c color.Color) text.Style {
	s := style(size, c)
	s.XAlign, s.YAlign = draw.XCenter, draw.YCenter
	return s
}

func stroke(c color.Color, width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: width}
}

func corners(r vg.Rectangle) []vg.Point {
	return []vg.Point{r.Min, {X: r.Max.X, Y: r.Min.Y}, r.Max, {X: r.Min.X, Y: r.Max.Y}, r.Min}
}

// wrap breaks paragraphs into lines of at most the width.
func wrap(s text.Style, width vg.Length, paragraphs ...string) string {
	var lines []string
	for _, paragraph := range paragraphs {
		line := ""
		for _, word := range strings.Fields(table.Printable(paragraph)) {
			if line != "" && s.Width(line+" "+word) > width {
				lines, line = append(lines, line), ""
			}
			line = strings.TrimSpace(line + " " + word)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

// shorten keeps the two ends of a long name.
func shorten(name string, most int) string {
	runes := []rune(table.Printable(name))
	if len(runes) > most {
		return string(runes[:most/2-1]) + "..." + string(runes[len(runes)-most/2+2:])
	}
	return string(runes)
}

// A look is the colour and the marker of a series.
type look struct {
	color  color.Color
	shape  shape
	hollow bool
}

// A shape is a regular polygon, or with a notch a star, turned by part of a step.
type shape struct {
	points      int
	turn, notch float64
}

var (
	circle, square, diamond = shape{24, 0, 0}, shape{4, 0.5, 0}, shape{4, 0, 0}
	up, down, star          = shape{3, 0, 0}, shape{3, 0.5, 0}, shape{5, 0, 0.5}
	cross, pentagon         = shape{4, 0.5, 0.35}, shape{5, 0, 0}
)

// looks gives a family of codecs a colour, and each of its members a marker.
var looks = map[string]look{
	"gompresso-bit": {color: blue, shape: circle}, "gompresso-byte": {color: vermilion, shape: square},
	"zlib": {color: green, shape: up}, "zlib-c": {color: green, shape: down}, "libdeflate": {color: green, shape: diamond},
	"lz4": {color: orange, shape: up}, "lz4-c": {color: orange, shape: down}, "lz4-de": {color: orange, shape: diamond},
	"zstd": {color: purple, shape: down}, "zstd-go": {color: purple, shape: up},
	"snappy": {color: sky, shape: up}, "s2": {color: sky, shape: diamond}, "minlz": {color: sky, shape: pentagon},
	"flate": {color: green, shape: pentagon}, "brotli": {color: ink, shape: up}, "xz": {color: ink, shape: down}, "bzip2": {color: ink, shape: diamond},
	"memcpy": {color: gray, shape: cross},
}

func lookOf(r *results.Record) look {
	l, known := looks[r.Adapter]
	if !known {
		h := fnv.New32a()
		h.Write([]byte(r.Adapter))
		l = look{color: append([]color.Color{ink}, palette...)[h.Sum32()%8], shape: star}
	}
	l.hollow = inPaper(r)
	return l
}

// paperLevels has the baselines that the paper measured, each with its default level.
var paperLevels = map[string]string{"zlib-c": "6", "lz4-c": "1", "snappy": "", "zstd": "3"}

// inPaper reports whether the paper measured this codec with these settings.
func inPaper(r *results.Record) bool {
	level, baseline := paperLevels[r.Adapter]
	return r.Params["preset"] == "paper" && r.Params["copy"] != "warp" || baseline && r.Params["level"] == level
}

func (l look) mark(c draw.Canvas, at vg.Point) { l.markScaled(c, at, 1) }

func (l look) markScaled(c draw.Canvas, at vg.Point, scale float64) {
	s, radius := l.shape, 3.6
	if s.points == circle.points {
		radius = 3
	} else if s.notch > 0 {
		radius = 4.6
	}
	var outline []vg.Point
	for i := range 2*s.points + 1 {
		r, angle := radius*scale, (float64(i)/2+s.turn)*2*math.Pi/float64(s.points)
		if i%2 == 1 && s.notch == 0 {
			continue
		} else if i%2 == 1 {
			r *= s.notch
		}
		outline = append(outline, at.Add(vg.Point{X: vg.Length(r * math.Sin(angle)), Y: vg.Length(r * math.Cos(angle))}))
	}
	c.FillPolygon(map[bool]color.Color{true: white, false: l.color}[l.hollow], outline)
	c.StrokeLines(stroke(l.color, vg.Length(1.1*scale)), append(outline, outline[1]))
}
