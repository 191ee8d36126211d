package plot

import (
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"
)

func texts(t *testing.T, f Figure) []string {
	t.Helper()
	svg := f.SVG()
	var parsed struct {
		Texts  []string `xml:"text"`
		Titles []string `xml:"circle>title"`
	}
	if err := xml.Unmarshal(svg, &parsed); err != nil {
		t.Fatal(err)
	}
	if text := string(svg); strings.Contains(text, "NaN") || strings.Contains(text, "Inf") || strings.Contains(text, "%!") {
		t.Errorf("a bad number in %s", svg)
	}
	return append(parsed.Texts, parsed.Titles...)
}

func TestTextStaysText(t *testing.T) {
	const given, shown = "</text><a b=\"%s\">&\x00\xff", "</text><a b=\"%s\">&\uFFFD\uFFFD"
	got := texts(t, Figure{X: Axis{Label: given}, Note: given, Series: []Series{{Name: given, Points: []Point{{Label: given}}}}})
	if kept := slices.DeleteFunc(got, func(text string) bool { return text != shown }); len(kept) != 4 {
		t.Errorf("the text appears %d times, want 4", len(kept))
	}
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		axis   Axis
		values []float64
		want   string
	}{
		{Axis{}, []float64{0, 1}, "0.0 0.2 0.4 0.6 0.8 1.0"},
		{Axis{}, []float64{1.6}, "1.55 1.60 1.65 1.70"},
		{Axis{Whole: true}, []float64{8, 10}, "8 9 10"},
		{Axis{Whole: true}, []float64{15}, "14 15 16"},
		{Axis{Log: true}, []float64{0.001, 10}, "0.001 0.01 0.1 1 10"},
		{Axis{Log: true}, []float64{3}, "1 2 5"},
	} {
		var labels []string
		for _, tick := range newScale(c.axis, c.values, 0, 1).ticks() {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(strings.Fields(strings.Join(labels, " ")), " "); !strings.Contains(got, c.want) {
			t.Errorf("%+v over %v: ticks %q, want %q", c.axis, c.values, got, c.want)
		}
	}
}

func TestUnknownValuesAreLeftOut(t *testing.T) {
	none := math.NaN()
	figure := Figure{Series: []Series{{Points: []Point{{X: 1, Y: none}}}}}
	if !figure.Empty() {
		t.Error("a figure without a known point is not empty")
	}
	figure.Series = append(figure.Series, Series{Points: []Point{{X: 1, Y: 1, Below: none, Above: none, Band: none}}})
	if figure.Empty() || len(texts(t, figure)) == 0 {
		t.Error("a point without an error is not drawn")
	}
}
