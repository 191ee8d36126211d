package plot

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

var (
	// colours opens with Okabe and Ito's, which stay distinct under colour blindness.
	colours = []string{
		"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9",
		"#7b3294", "#999933", "#8c510a", "#d7004b", "#777777", "#000000",
	}
	// markers are paths from the marker's centre. There are seven, so that they pair up with
	// other colours once those repeat.
	markers = []string{
		"m-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0-6.8 0z", // circle
		"m-3-3h6v6h-6z",               // square
		"m0-4.4l4 7h-8z",              // triangle
		"m0-4.4l4 4.4l-4 4.4l-4-4.4z", // diamond
		"m0 4.4l4-7h-8z",              // triangle pointing down
		"m4.4 0l-7 4v-8z",             // right
		"m-4.4 0l7 4v-8z",             // left
	}
	dashes = []string{"none", "7 4", "2 3", "9 3 2 3", "14 4", "9 3 2 3 2 3"}
)

const capWidth = 5.0 // of an error bar

type canvas struct {
	bytes.Buffer
	x, y scale
}

func (c *canvas) begin(width, height float64) {
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f"`, width, height)
	fmt.Fprintf(c, ` font-family="Helvetica, Arial, sans-serif" font-size="%g">`+"\n", fontSize)
	c.WriteString(`<rect width="100%" height="100%" fill="#fff"/>` + "\n")
}

func (c *canvas) end() []byte {
	c.WriteString("</svg>\n")
	return c.Bytes()
}

func (c *canvas) path(data, attributes string, args ...any) {
	if data != "" {
		fmt.Fprintf(c, `<path d="%s" %s/>`+"\n", data, fmt.Sprintf(attributes, args...))
	}
}

func (c *canvas) text(text string, x, y float64, attributes string, args ...any) {
	fmt.Fprintf(c, `<text x="%.1f" y="%.1f" %s>%s</text>`+"\n", x, y, fmt.Sprintf(attributes, args...), escape(text))
}

// escape keeps any string as text: markup is escaped, and what XML forbids is replaced.
func escape(text string) string {
	markup := strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&#34;", "'", "&#39;")
	return markup.Replace(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text))
}

func segment(x1, y1, x2, y2 float64) string {
	return fmt.Sprintf("M%.1f %.1fL%.1f %.1f", x1, y1, x2, y2)
}

func (c *canvas) axes(xLabel, yLabel string) {
	left, right, bottom, top := c.x.from, c.x.to, c.y.from, c.y.to
	var grid, marks strings.Builder
	for _, t := range c.x.ticks() {
		length := tickLength / 2
		if t.label != "" {
			length = tickLength
			grid.WriteString(segment(t.pixel, bottom, t.pixel, top))
			c.text(t.label, t.pixel, bottom+1.3*fontSize, `text-anchor="middle"`)
		}
		marks.WriteString(segment(t.pixel, bottom, t.pixel, bottom-length) + segment(t.pixel, top, t.pixel, top+length))
	}
	for _, t := range c.y.ticks() {
		length := tickLength / 2
		if t.label != "" {
			length = tickLength
			grid.WriteString(segment(left, t.pixel, right, t.pixel))
			c.text(t.label, left-tickLength, t.pixel+fontSize/3, `text-anchor="end"`)
		}
		marks.WriteString(segment(left, t.pixel, left+length, t.pixel) + segment(right, t.pixel, right-length, t.pixel))
	}
	c.path(grid.String(), `stroke="#ececec"`)
	c.path(fmt.Sprintf("M%g %gH%gV%gH%gz", left, top, right, bottom, left)+marks.String(), `fill="none" stroke="#000"`)
	c.text(xLabel, (left+right)/2, bottom+2.9*fontSize, `text-anchor="middle"`)
	c.text(yLabel, -(top+bottom)/2, 1.2*fontSize, `text-anchor="middle" transform="rotate(-90)"`)
}

func (c *canvas) guides(half, diagonal bool) {
	const style = `stroke="#888" stroke-dasharray="4 4"`
	if half {
		c.path(segment(c.x.from, c.y.pixel(0.5), c.x.to, c.y.pixel(0.5)), style)
	}
	if diagonal {
		c.path(segment(c.x.from, c.y.from, c.x.to, c.y.to), style)
	}
}

func (c *canvas) polyline(points []Point) string {
	var data strings.Builder
	command := 'M'
	for _, p := range points {
		fmt.Fprintf(&data, "%c%.1f %.1f", command, c.x.pixel(p.X), c.y.pixel(p.Y))
		command = 'L'
	}
	return data.String()
}

func (c *canvas) band(s Series) {
	outline := s.drawable()
	if !slices.ContainsFunc(outline, func(p Point) bool { return p.Band != 0 }) {
		return
	}
	for _, p := range slices.Backward(outline) {
		outline = append(outline, Point{X: p.X, Y: p.Y + p.Band})
	}
	width := 0.0
	if len(outline) == 2 {
		width = 2 * capWidth // the band of a single point has no area
	}
	c.path(c.polyline(outline), `fill="%s" stroke="%[1]s" stroke-width="%g" opacity="0.2"`, s.Style.colour(), width)
}

func (c *canvas) curve(s Series) {
	points := s.drawable()
	var bars, marks strings.Builder
	for _, p := range points {
		x := c.x.pixel(p.X)
		if p.Below+p.Above > 0 {
			low, high := c.y.pixel(p.Y-p.Below), c.y.pixel(p.Y+p.Above)
			bars.WriteString(segment(x, low, x, high))
			bars.WriteString(segment(x-capWidth/2, low, x+capWidth/2, low) + segment(x-capWidth/2, high, x+capWidth/2, high))
		}
		marks.WriteString(s.Style.marker(x, c.y.pixel(p.Y)))
	}
	c.path(bars.String(), `stroke="%s" stroke-width="0.9" opacity="0.75"`, s.Style.colour())
	c.styled(s.Style, c.polyline(points), marks.String())
	for _, p := range points {
		if p.Label != "" {
			fmt.Fprintf(c, `<circle cx="%.1f" cy="%.1f" r="4" opacity="0"><title>%s</title></circle>`+"\n",
				c.x.pixel(p.X), c.y.pixel(p.Y), escape(p.Label))
		}
	}
}

func (c *canvas) key(s Series, x, y float64) {
	const sample = keyWidth - 6
	c.styled(s.Style, segment(x, y, x+sample, y), s.Style.marker(x+sample/2, y))
	c.text(s.Name, x+keyWidth, y+fontSize/3, `text-anchor="start"`)
}

func (c *canvas) styled(s Style, line, marks string) {
	if !s.NoLine {
		c.path(line, `fill="none" stroke="%s" stroke-width="1.6" stroke-linejoin="round" stroke-dasharray="%s"`,
			s.colour(), dashes[s.Dash%len(dashes)])
	}
	fill := s.colour()
	if s.Dash%2 == 1 {
		fill = "#fff"
	}
	if !s.NoMarker {
		c.path(marks, `fill="%s" stroke="%s"`, fill, s.colour())
	}
}

func (s Style) colour() string {
	if s.Hue == Neutral {
		return "#444444"
	}
	return colours[s.Hue%len(colours)]
}

func (s Style) marker(x, y float64) string {
	return fmt.Sprintf("M%.1f %.1f%s", x, y, markers[max(s.Hue, 0)%len(markers)])
}
