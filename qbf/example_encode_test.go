package qbf_test

import (
	"fmt"
	"log"

	"github.com/adsat-solver/adsat/qbf"
)

func ExampleGraph_Encode() {
	g := &qbf.Graph{Bits: 2, Clauses: [][]int32{{1, 2}, {1}}}
	encoded, err := g.Encode(qbf.Direct)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(encoded.Formula.Prefix, encoded.Formula.Clauses)
	fmt.Println(encoded.Assignment(qbf.Negations{{1, 2}, {-1}}))
	// Output:
	// [{true [3]} {false [1 2]}] [[1 2] [3 1] [-3 -1]]
	// [3]
}

func ExampleRecognize() {
	encoded, ok := qbf.Recognize(&qbf.Formula{
		Prefix:  []qbf.Block{{Universal: true, Vars: []int32{7}}, {Vars: []int32{4}}},
		Clauses: [][]int32{{-4}, {7, 4}, {-4, -7}},
	})
	fmt.Println(ok, encoded.Graph.Clauses)
	fmt.Println(encoded.Negations([]int32{-7}))
	// Output:
	// true [[1] [1]]
	// [[-1] [1]]
}
