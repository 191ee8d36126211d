package store

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

type number struct {
	Header
	N int `json:"n"`
}

func (n number) Valid() bool { return n.N > 0 }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, dir string, numbers ...int) {
	t.Helper()
	w, err := Open(dir, "test", 1, 1)
	check(t, err)
	check(t, w.Tidy())
	for _, n := range numbers {
		check(t, w.Append(number{Header{Version, "test"}, n}))
	}
	check(t, w.Close())
}

func read(dir string) (numbers []int, warnings []string, err error) {
	err = Read(dir, "test", func(line string) { warnings = append(warnings, line) }, func(n number) error {
		numbers = append(numbers, n.N)
		return nil
	})
	slices.Sort(numbers)
	return numbers, warnings, err
}

func TestKillAtAnyByte(t *testing.T) {
	const whole = `{"version":1,"kind":"test","n":1}` + "\n" + `{"version":1,"kind":"test","n":22}` + "\n"
	for cut := range len(whole) + 1 {
		dir := t.TempDir()
		path := filepath.Join(dir, "test-1of1-0.jsonl")
		check(t, os.WriteFile(path, []byte(whole[:cut]), 0o666))
		want := []int{1, 22}[:strings.Count(whole[:cut], "}")]
		if got, warnings, err := read(dir); err != nil || warnings != nil || !slices.Equal(got, want) {
			t.Fatalf("cut at %d: read %v, %v, %v; want %v", cut, got, warnings, err, want)
		}
		write(t, dir, 333)
		if got, _, _ := read(dir); !slices.Equal(got, append(want, 333)) {
			t.Fatalf("cut at %d: resumed to %v", cut, got)
		}
		if left, _ := os.ReadFile(path); strings.Count(string(left), "{") != len(want) {
			t.Fatalf("cut at %d: tidied to %q", cut, left)
		}
	}
}

func TestFoldersMergeByCopying(t *testing.T) {
	a, b := t.TempDir(), t.TempDir()
	write(t, a, 1)
	write(t, b, 2)
	check(t, os.Remove(filepath.Join(b, ".lock")))
	check(t, os.CopyFS(a, os.DirFS(b))) // fails rather than overwrite
	if got, _, err := read(a); err != nil || !slices.Equal(got, []int{1, 2}) {
		t.Errorf("merged %v, %v", got, err)
	}
}

func TestOverlappingShardsExcludeEachOther(t *testing.T) {
	for _, c := range []struct {
		first, second [2]int
		refused       bool
	}{
		{[2]int{1, 1}, [2]int{1, 1}, true}, {[2]int{2, 3}, [2]int{2, 3}, true},
		{[2]int{1, 1}, [2]int{2, 3}, true}, {[2]int{2, 3}, [2]int{1, 1}, true},
		{[2]int{1, 3}, [2]int{2, 3}, false},
	} {
		dir := t.TempDir()
		first, err := Open(dir, "test", c.first[0], c.first[1])
		check(t, err)
		second, err := Open(dir, "test", c.second[0], c.second[1])
		if (err != nil) != c.refused {
			t.Errorf("%v beside %v: %v", c.second, c.first, err)
		}
		check(t, first.Close())
		if err != nil {
			second, err = Open(dir, "test", c.second[0], c.second[1])
			check(t, err)
		}
		check(t, second.Close())
	}
}

func TestForeignLines(t *testing.T) {
	const good = `{"version":1,"kind":"test","n":1}` + "\r\n\n"
	for line, want := range map[string]string{
		`{"version":2,"kind":"test","n":"new"}`: "error: x.jsonl:3: format version 2 is newer",
		`{"version":1,"kind":"other"}`:          "error: x.jsonl:3: this is a result of adsat other",
		`{"version":1,"kind":"test","n":-1}`:    "warning: x.jsonl:3: skipped",
		`{"version":1,"kind":"te`:               "warning: x.jsonl:3: skipped",
		"\x00\x00":                              "warning: x.jsonl:3: skipped",
	} {
		dir := t.TempDir()
		check(t, os.WriteFile(filepath.Join(dir, "x.jsonl"), []byte(good+line+"\n"+good), 0o666))
		numbers, warnings, err := read(dir)
		got := "warning: " + strings.Join(warnings, "")
		if err != nil {
			got = "error: " + err.Error()
		} else if len(numbers) != 2 {
			t.Errorf("%q: read %v around it", line, numbers)
		}
		if got = strings.Replace(got, dir+string(filepath.Separator), "", 1); !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %q, want %q", line, got, want)
		}
	}
}
