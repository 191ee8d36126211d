package cli

import "strings"

// closest returns the name that a word most likely stands for, or "" when none is near: one that
// the word begins, or one that is at most a slip for every three letters away.
func closest(word string, names []string) (best string) {
	word = strings.ToLower(word)
	fewest := max(len(word)/3, 1) + 1
	for _, name := range names {
		slips := distance(word, name)
		if len(word) >= 3 && strings.HasPrefix(name, word) {
			slips = min(slips, 1)
		}
		if slips < fewest && len(word) > 1 {
			best, fewest = name, slips
		}
	}
	return best
}

// distance counts the letters to add, drop, change or swap with a neighbour to turn a into b.
func distance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					d[i][j] = min(d[i][j], 1+d[i-2][j-2])
				}
			}
		}
	}
	return d[len(a)][len(b)]
}
