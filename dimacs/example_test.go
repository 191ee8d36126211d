package dimacs_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/adsat-solver/adsat/dimacs"
)

func ExampleRead() {
	file, err := dimacs.Read(strings.NewReader("p edge 3 2\ne 1 2\ne 2 3\n"), dimacs.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := dimacs.Write(os.Stdout, file.Problem); err != nil {
		log.Fatal(err)
	}
	_, err = dimacs.Read(strings.NewReader("p cnf 2 1\n1 x 0\n"), dimacs.Options{Name: "bad.cnf"})
	fmt.Println(err)
	// Output:
	// p adsat 3 2
	// 1 2 0
	// 2 3 0
	// bad.cnf:2: expected a literal, found "x"
}
