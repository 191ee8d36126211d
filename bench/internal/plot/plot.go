// Package plot draws line and scatter plots as SVG. It stands in for gonum/plot, whose fonts and
// tables would take milliseconds to initialize at every start of the solver.
package plot

import (
	"math"
	"slices"
	"unicode/utf8"
)

// Figure is one plot, with its legend to the right.
type Figure struct {
	X, Y     Axis
	Series   []Series
	Half     bool   // draw a guide at y = 1/2
	Diagonal bool   // draw a square frame and a guide at y = x
	Note     string // small print below the plot
}

// Series is one curve. One without a Name stays out of the legend, and one without Points
// appears only there.
type Series struct {
	Name   string
	Style  Style
	Points []Point
}

// Style tells curves apart. Hue picks a colour with a marker, and Dash a pattern of line. Curves
// with an odd Dash have hollow markers.
type Style struct {
	Hue, Dash        int
	NoLine, NoMarker bool
}

// Neutral is the Hue of a legend's key that explains a Dash.
const Neutral = -1

// Point is a value with an error bar from Y-Below to Y+Above, and a band from Y to Y+Band. Points
// with a coordinate of NaN are left out, and so are bars and bands of NaN.
type Point struct {
	X, Y, Below, Above, Band float64
	Label                    string // a viewer shows it under the pointer
}

// Sizes in pixels. At a column's width of 85 mm the text is about 7 points high.
const (
	frameWidth, frameHeight = 440.0, 340.0
	marginLeft, marginTop   = 72.0, 14.0
	marginBottom            = 54.0
	marginRight             = 16.0
	fontSize, noteSize      = 15.0, 11.0
	tickLength              = 6.0
	keyWidth, keyHeight     = 34.0, 21.0
	letterWidth             = 0.6 // generous, as a share of the font's size
)

// Empty reports whether there is nothing to draw.
func (f Figure) Empty() bool {
	return !slices.ContainsFunc(f.Series, func(s Series) bool { return !s.Empty() })
}

// Empty reports whether there is no point to draw.
func (s Series) Empty() bool { return len(s.drawable()) == 0 }

// SVG renders the figure.
func (f Figure) SVG() []byte {
	c := &canvas{}
	width := frameWidth
	if f.Diagonal {
		width = frameHeight
	}
	xs, ys := f.extents()
	c.x = newScale(f.X, xs, marginLeft, marginLeft+width)
	c.y = newScale(f.Y, ys, marginTop+frameHeight, marginTop)

	var keys []Series
	right := c.x.to + marginRight
	for _, s := range f.Series {
		if s.Name != "" {
			keys = append(keys, s)
			right = max(right, c.x.to+2*marginRight+keyWidth+textWidth(s.Name, fontSize))
		}
	}
	bottom := max(c.y.from+marginBottom, marginTop+keyHeight*float64(len(keys)+1))
	if f.Note != "" {
		bottom += 1.5 * noteSize
		right = max(right, marginLeft+textWidth(f.Note, noteSize)*0.9)
	}

	c.begin(right, bottom)
	c.axes(f.X.Label, f.Y.Label)
	c.guides(f.Half, f.Diagonal)
	for _, s := range f.Series {
		c.band(s)
	}
	for _, s := range f.Series {
		c.curve(s)
	}
	for i, s := range keys {
		c.key(s, c.x.to+marginRight, marginTop+keyHeight*(float64(i)+0.5))
	}
	if f.Note != "" {
		c.text(f.Note, marginLeft, bottom-noteSize/2, `font-size="%g" fill="#555"`, noteSize)
	}
	return c.end()
}

// extents returns every coordinate that the axes must reach.
func (f Figure) extents() (xs, ys []float64) {
	for _, s := range f.Series {
		for _, p := range s.drawable() {
			xs = append(xs, p.X)
			ys = append(ys, p.Y-p.Below, p.Y+p.Above, p.Y+p.Band)
		}
	}
	if f.Diagonal {
		xs = append(xs, ys...)
		ys = xs
	}
	return xs, ys
}

func (s Series) drawable() []Point {
	var points []Point
	for _, p := range s.Points {
		for _, length := range []*float64{&p.Below, &p.Above, &p.Band} {
			if math.IsNaN(*length) {
				*length = 0
			}
		}
		if !math.IsNaN(p.X + p.Y) {
			points = append(points, p)
		}
	}
	return points
}

func textWidth(text string, size float64) float64 {
	return float64(utf8.RuneCountInString(text)) * size * letterWidth
}
