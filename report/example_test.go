package report_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/problem"
	"github.com/grasp/grasp/report"
)

func read(file string, k int) report.Instance {
	in, err := format.ReadFile(file, format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	p, err := in.Builder.Build(problem.AtMost(k))
	if err != nil {
		log.Fatal(err)
	}
	return report.Instance{Problem: p, File: file, Geometry: in.Geometry}
}

// An answer has a method for each thing that the command can write.
func Example() {
	in := read("../testdata/cases/trap.txt", 1)
	result, err := grasp.Run(context.Background(), in.Problem, grasp.Config{})
	if err != nil {
		log.Fatal(err)
	}
	answer := report.NewAnswer(in, result)
	fmt.Println(answer.Uncovered, "elements are left out")
	if err := answer.WriteAssignments(os.Stdout); err != nil { // or WriteHTML, WriteJSON, WriteText
		log.Fatal(err)
	}
	// Output:
	// 2 elements are left out
	// element,weight,count,sets
	// 1,1,1,A
	// 2,1,1,A
	// 3,1,1,A
	// 4,1,1,A
	// 5,1,0,
	// 6,1,0,
}

func ExampleStored_Verify() {
	in := read("../testdata/cases/trap.txt", 2)
	stored, err := report.ReadFile("../testdata/trap-answer.json", in.Problem, format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	verdict, err := stored.Verify(problem.AtMost(1))
	fmt.Println(verdict.Answers[0].Value, verdict.Valid)
	fmt.Println(err)
	// Output:
	// 6 false
	// ../testdata/trap-answer.json is wrong: 2 sets are chosen, but k = 1
}
