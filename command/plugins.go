package command

import (
	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/localsearch"
)

// Plugins are strategies that the command line knows beside the built-in ones.
type Plugins struct {
	Constructors  []Constructor
	LocalSearches []LocalSearch
	// These serve the questions that grasp answers with package framework.
	FrameworkConstructors []FrameworkConstructor
	FrameworkSearches     []FrameworkSearch
}

// A Constructor gives a first phase for coverage a name for --constructor.
type Constructor = Strategy[construct.Constructor]

// A LocalSearch gives a second phase for coverage a name for --local-search.
type LocalSearch = Strategy[localsearch.LocalSearch]

// A FrameworkConstructor is a [Constructor] for any problem.
type FrameworkConstructor = Strategy[framework.Constructor]

// A FrameworkSearch is a [LocalSearch] for any problem.
type FrameworkSearch = Strategy[framework.LocalSearch]

// A Strategy is a constructor or a local search that users can ask for, as "name"
// or "name:key=value,key=value".
type Strategy[T any] struct {
	// Name is made of letters, digits, '-', '_' and '.'. It must not be taken.
	Name string
	// Usage is a line for "grasp strategies".
	Usage string
	// New makes the strategy. It is called for each use, and once without
	// parameters to learn which ones there are.
	New func(*Params) (T, error)
}
