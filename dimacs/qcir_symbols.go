package dimacs

import "strconv"

// symbol is what is known of a name in a QCIR file.
type symbol struct {
	line     int   // of the first mention
	label    int32 // the name as a number, or the complement of its index in symbolTable.words
	variable int32 // its number, or 0
	gate     int32 // its place among the definitions, from 1, or 0
	block    int32 // its place in the prefix, from 1, or freeBlock, or 0
}

const freeBlock = -1

// symbolTable numbers names from 1. Most files name by small numbers, which need no hashing.
type symbolTable struct {
	symbols  []symbol
	byNumber []int32
	byWord   map[string]int32
	words    []string
}

func newSymbolTable() symbolTable {
	return symbolTable{symbols: make([]symbol, 1), byWord: map[string]int32{}}
}

// at returns the symbol of a literal. The pointer is valid until the next lookUp.
func (t *symbolTable) at(literal int32) *symbol { return &t.symbols[max(literal, -literal)] }

func (t *symbolTable) name(literal int32) string {
	label := t.at(literal).label
	if label < 0 {
		return t.words[^label]
	}
	return strconv.Itoa(int(label))
}

// lookUp returns a name's symbol, which it adds if need be.
func (t *symbolTable) lookUp(name []byte, line int) int32 {
	number, isNumber := smallNumber(name)
	if isNumber && number < len(t.byNumber) && t.byNumber[number] != 0 {
		return t.byNumber[number]
	}
	index, known := t.byWord[string(name)]
	if !known {
		index = int32(len(t.symbols))
		t.symbols = append(t.symbols, symbol{line: line, label: int32(number)})
	}
	// Memory follows the names that occur, however high they are.
	const leastTable, sparseness = 1 << 16, 8
	if isNumber && number < leastTable+sparseness*len(t.symbols) {
		if missing := number + 1 - len(t.byNumber); missing > 0 {
			t.byNumber = append(t.byNumber, make([]int32, missing)...)
		}
		t.byNumber[number] = index
	} else if !known {
		word := string(name)
		t.symbols[index].label, t.byWord[word] = ^int32(len(t.words)), index
		t.words = append(t.words, word)
	}
	return index
}

// smallNumber parses up to nine digits without a leading zero.
func smallNumber(name []byte) (number int, ok bool) {
	if len(name) > 9 || name[0] == '0' {
		return 0, false
	}
	for _, b := range name {
		if b-'0' > 9 {
			return 0, false
		}
		number = 10*number + int(b-'0')
	}
	return number, true
}
