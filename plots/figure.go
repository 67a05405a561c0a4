package plots

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A figure is a drawing with a title above and notes below.
type figure struct {
	title       string
	notes       []string
	names       []string  // from the records, in whatever script
	height      vg.Length // of the drawing
	draw        func(draw.Canvas)
	standsAlone bool // it shows nothing of the records
}

const (
	pageWidth = 7.2 * vg.Inch // two columns of a paper
	margin    = 6
)

func (f figure) render(w io.Writer, format string) (err error) {
	// The library panics on numbers that it cannot place, which an edited record may hold.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the records of %q cannot be drawn: %v", f.title, cause)
		}
	}()
	if lacking(format, f.names) != "" {
		f.notes = append(slices.Clip(f.notes), "A ? stands for a letter that this font lacks. The SVG has them all.")
	}
	titleStyle, noteStyle := style(11, ink), style(7, gray)
	titleStyle.YAlign, noteStyle.YAlign = draw.YTop, draw.YBottom
	title, notes := wrap(titleStyle, pageWidth-2*margin, f.title), wrap(noteStyle, pageWidth-2*margin, f.notes...)
	top, bottom := titleStyle.Height(title)+2*margin, noteStyle.Height(notes)+2*margin

	var canvas vg.CanvasWriterTo
	switch height := f.height + top + bottom; format {
	case "svg":
		canvas = svgCanvas{vgsvg.New(pageWidth, height)}
	case "pdf":
		canvas = pdfCanvas{vgpdf.New(pageWidth, height)}
	default:
		canvas = pngCanvas{vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(pageWidth, height), vgimg.UseDPI(170))}}
	}
	page := draw.New(canvas)
	page.FillPolygon(white, corners(page.Rectangle))
	page.FillText(titleStyle, vg.Point{X: margin, Y: page.Max.Y - margin}, title)
	page.FillText(noteStyle, vg.Point{X: margin, Y: margin}, notes)
	f.draw(draw.Crop(page, margin, -margin, bottom, -top))
	_, err = canvas.WriteTo(w)
	return err
}

// An svgCanvas names fonts of the same widths, for readers who lack the one that was measured.
// It leaves out the defaults of style, which are a fifth of a figure's bytes.
type svgCanvas struct{ *vgsvg.Canvas }

func (c svgCanvas) WriteTo(w io.Writer) (int64, error) {
	const font = `style="font-family:Liberation Sans`
	var svg strings.Builder
	if _, err := c.Canvas.WriteTo(&svg); err != nil {
		return 0, err
	}
	tidy := strings.NewReplacer(font, font+",Arial,Helvetica,sans-serif", "font-variant:normal;", "", "font-weight:normal;", "", "font-style:normal;", "")
	return strings.NewReader(tidy.Replace(svg.String())).WriteTo(w)
}
