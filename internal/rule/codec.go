package rule

import "github.com/grasp/grasp/problem"

// A Codec reads or writes the fields of a stored instance, so that a rule lists them once for both.
// One that reads may fill them in after the call has returned.
type Codec interface {
	Fields
	Numbers(key string, list *[]float64)
	Switch(key string, on *bool)
	// Pairs writes the list even if it is empty.
	Pairs(key string, pairs *[][2]problem.Set)

	// These have a value for some of the sets, or of the elements.
	SetNames(key string, names *[]string)
	ElementNames(key string, names *[]string)
	ElementCounts(key string, counts *[]int)

	// Record is an object, and Records a list of n, to which reading adds. What is "a band", for messages.
	Record(key, what string, fields func(Fields))
	Records(key, what string, n int, fields func(i int, f Fields))

	// Distances are those of the memberships. Spacing is the sets' places, and whether they are degrees.
	// Reading makes both only once the sets and elements are final, so they are not given by reference.
	Distances(key string, distance func(problem.Set, problem.Element) float64)
	Spacing(key, geographicKey string, spacing *problem.Spacing)
}

// Fields are the values that a record may have too. There a Number must be given, and a Count is
// written even if it is 0.
type Fields interface {
	Number(key string, x *float64)
	Count(key string, n *int)
	OptionalCount(key string, n **int)
	Name(key string, name *string)
	Sets(key string, sets *[]problem.Set)
}

// records is [Codec.Records] for a slice.
func records[T any](c Codec, key, what string, list *[]T, fields func(*T, Fields)) {
	c.Records(key, what, len(*list), func(i int, f Fields) {
		if i == len(*list) {
			*list = append(*list, *new(T))
		}
		fields(&(*list)[i], f)
	})
}
