// Package look gives each codec and strategy the colour and the marker that it has in every figure.
package look

import (
	"hash/fnv"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/internal/base/spectext"
	"github.com/gompbench/gompbench/plots/internal/label"
	"github.com/gompbench/gompbench/plots/internal/page"
	"github.com/gompbench/gompbench/results"
)

// A Look is the colour and the marker of a series.
type Look struct {
	Color  color.Color
	Shape  Shape
	Hollow bool
}

// A Shape is a marker: a regular polygon, or a star if notch is set. notch is the star's inner radius as
// a fraction of its outer one. turn rotates the shape by a fraction of the angle between two points.
type Shape struct {
	points      int
	turn, notch float64
}

// The shapes.
var (
	Circle   = Shape{points: 24}
	Square   = Shape{points: 4, turn: 0.5}
	diamond  = Shape{points: 4}
	up       = Shape{points: 3}
	down     = Shape{points: 3, turn: 0.5}
	pentagon = Shape{points: 5}
	star     = Shape{points: 5, notch: 0.5}
	cross    = Shape{points: 4, turn: 0.5, notch: 0.35}

	shapes = [Shapes]Shape{Circle, Square, up, diamond, down, pentagon, star, cross}
)

var palette = []color.Color{page.Blue, page.Vermilion, page.Green, page.Orange, page.Purple, page.Sky, page.Gray}

// codecs gives a family of codecs a colour, and each of its members a marker. The paper's six codecs have six
// different markers, so that they can keep them in grey.
var codecs = map[string]Look{
	paper.Bit:    {Color: page.Blue, Shape: Circle},
	paper.Byte:   {Color: page.Vermilion, Shape: Square},
	"zlib":       {Color: page.Green, Shape: up},
	"zlib-c":     {Color: page.Green, Shape: down},
	"libdeflate": {Color: page.Green, Shape: diamond},
	"flate":      {Color: page.Green, Shape: pentagon},
	"lz4":        {Color: page.Orange, Shape: up},
	"lz4-c":      {Color: page.Orange, Shape: diamond},
	"lz4-de":     {Color: page.Orange, Shape: down},
	"zstd":       {Color: page.Purple, Shape: pentagon},
	"zstd-go":    {Color: page.Purple, Shape: up},
	"snappy":     {Color: page.Sky, Shape: up},
	"s2":         {Color: page.Sky, Shape: diamond},
	"minlz":      {Color: page.Sky, Shape: pentagon},
	"brotli":     {Color: page.Ink, Shape: up},
	"xz":         {Color: page.Ink, Shape: down},
	"bzip2":      {Color: page.Ink, Shape: diamond},
	"memcpy":     {Color: page.Gray, Shape: cross},
}

// Codec returns the look of an adapter. An added codec gets a star, in a colour chosen by its name.
func Codec(adapter string) Look {
	if l, known := codecs[adapter]; known {
		return l
	}
	h := fnv.New32a()
	h.Write([]byte(adapter))
	return Look{Color: append([]color.Color{page.Ink}, palette...)[h.Sum32()%8], Shape: star}
}

// Of returns the look of a record's codec, which is hollow if the paper measured it.
func Of(r *results.Record) Look {
	l := Codec(r.Adapter)
	l.Hollow = InPaper(r)
	return l
}

// InPaper reports whether a case has exactly the settings that the paper measured, and sets no
// other. The paper ran Gompresso on a GPU, and its baselines on the CPU.
func InPaper(r *results.Record) bool {
	settings, spec := paper.Settings(r.Adapter), spectext.Split(r.Codec)
	if paper.IsGompresso(r.Adapter) {
		if !r.OnGPU() {
			return false
		}
		spec = spec.Without(label.DeviceParams...)
	}
	for key, value := range settings {
		if r.Params[key] != value {
			return false
		}
		spec = spec.Without(key)
	}
	return settings != nil && len(spec.Settings) == 0
}

// Strategy returns the look of a value of the parameter strategy.
func Strategy(strategy string) Look {
	if i := slices.Index(paper.Strategies, strategy); i >= 0 {
		return Look{Color: []color.Color{page.Orange, page.Sky, page.Green}[i], Shape: shapes[i]}
	}
	return Look{Color: page.Purple, Shape: diamond}
}

// Nth is for series that are not codecs: a colour of the palette, and a marker to go with it.
func Nth(n int) Look { return Look{Color: palette[n%len(palette)], Shape: shapes[n%4]} }

// Shapes is the number of markers.
const Shapes = 8

// Reshaped returns the look with the marker that is n places after its own.
func (l Look) Reshaped(n int) Look {
	l.Shape = shapes[(slices.Index(shapes[:], l.Shape)+n)%len(shapes)]
	return l
}

// Shaded returns the look in the nth shade of its colour. Shade 0 is the colour itself, and the
// others are lighter and darker in turn, each in the widest gap that the earlier ones leave.
func (l Look) Shaded(n int) Look {
	if n == 0 {
		return l
	}
	towards, most := 255.0, 0.9
	if n%2 == 0 {
		towards, most = 0, 0.8
	}
	// Reading the bits of 1, 2, 3 backwards gives 1/2, 1/4, 3/4 and so on.
	share := 0.0
	for rest, weight := (n+1)/2, most/2; rest > 0; rest, weight = rest/2, weight/2 {
		share += weight * float64(rest%2)
	}
	r, g, b, _ := l.Color.RGBA()
	mix := func(v uint32) uint8 { return uint8(float64(v>>8)*(1-share) + towards*share) }
	l.Color = color.RGBA{mix(r), mix(g), mix(b), 255}
	return l
}

// Mark draws the marker, at a multiple of its usual size.
func (l Look) Mark(c page.Canvas, at vg.Point, scale float64) {
	s, radius := l.Shape, 3.6
	if s.points == Circle.points {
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
		sin, cos := math.Sincos(angle)
		outline = append(outline, at.Add(vg.Point{X: vg.Length(r * sin), Y: vg.Length(r * cos)}))
	}
	fill := l.Color
	if l.Hollow {
		fill = page.White
	}
	c.FillPolygon(fill, outline)
	c.StrokeLines(page.Stroke(l.Color, vg.Length(1.1*scale)), append(outline, outline[1]))
}
