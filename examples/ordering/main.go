// Ordering solves the linear ordering problem: put items in the order that is worth the
// most, where a matrix says what it is worth to have each item before each other one.
//
//	go run ./examples/ordering solve examples/ordering/testdata/league.txt
//
// A file has n, and then the n by n matrix, as in LOLIB. The answer's items are the order.
package main

import (
	"bufio"
	"fmt"
	"io"
	"slices"

	"github.com/grasp/grasp/command"
	"github.com/grasp/grasp/framework"
)

func main() { command.Program{Name: "ordering", Read: read}.Main() }

type instance struct {
	lead [][]float64 // how much more it is worth to have a before b than after it
	mean float64     // the worth of a random order
}

func (in *instance) problem() framework.Problem {
	return framework.Problem{Items: len(in.lead), Ordered: true, New: in.newOrder}
}

// An order grows at its end. Until it is complete, its value counts the rest as if they
// came at random, so that an item gains half its lead over those that are left.
type order struct {
	*instance
	items  []int
	gains  []float64
	value  float64
	deltas []float64
}

func (in *instance) newOrder() framework.State {
	n := len(in.lead)
	o := &order{instance: in, gains: make([]float64, n), value: in.mean, deltas: make([]float64, n)}
	for a, row := range in.lead {
		for _, lead := range row {
			o.gains[a] += lead / 2
		}
	}
	return o
}

func (o *order) Value() float64                { return o.value }
func (o *order) AppendItems(items []int) []int { return append(items, o.items...) }
func (o *order) Complete() bool                { return len(o.items) == len(o.lead) }
func (o *order) Gain(item int) float64         { return o.gains[item] }

func (o *order) Add(item int) {
	o.items, o.value = append(o.items, item), o.value+o.gains[item]
	for other, lead := range o.lead[item] {
		o.gains[other] += lead / 2
	}
}

// Remove takes out the last item, whose gain is then its lead over the rest again.
func (o *order) Remove(item int) {
	for other, lead := range o.lead[item] {
		o.gains[other] -= lead / 2
	}
	o.items, o.value = o.items[:len(o.items)-1], o.value-o.gains[item]
}

// Neighborhoods has the move "take the item at place i to place j".
func (o *order) Neighborhoods() []framework.Neighborhood {
	return []framework.Neighborhood{{
		Name: "insert", Rows: len(o.lead), Deltas: o.insertions, Apply: o.insert,
		Changes: func(i, _ int) (out, in int) { return o.items[i], o.items[i] },
	}}
}

// insertions weighs all places for one item in one pass, each from the one before.
func (o *order) insertions(i int) []float64 {
	items, deltas, lead := o.items, o.deltas, o.lead[o.items[i]]
	for j, delta := i-1, 0.0; j >= 0; j-- {
		delta += lead[items[j]]
		deltas[j] = delta
	}
	for j, delta := i+1, 0.0; j < len(items); j++ {
		delta -= lead[items[j]]
		deltas[j] = delta
	}
	deltas[i] = framework.Forbidden()
	return deltas
}

func (o *order) insert(i, j int) {
	item := o.items[i]
	for _, passed := range o.items[min(i, j):i] {
		o.value += o.lead[item][passed]
	}
	for _, passed := range o.items[i : max(i, j)+1] {
		o.value -= o.lead[item][passed]
	}
	o.items = slices.Insert(slices.Delete(o.items, i, i+1), j, item)
}

const mostItems = 10_000 // their matrix takes 800 MB

func read(file io.Reader) (framework.Problem, error) {
	r, n, in := bufio.NewReader(file), 0, new(instance)
	if _, err := fmt.Fscan(r, &n); err != nil || n < 0 || n > mostItems {
		return framework.Problem{}, fmt.Errorf("the file must start with the number of items, %d at most", mostItems)
	}
	for a := range n {
		row := make([]float64, n)
		for b := range row {
			if _, err := fmt.Fscan(r, &row[b]); err != nil {
				return framework.Problem{}, fmt.Errorf("row %d, column %d: %w", a+1, b+1, err)
			}
			if b < a {
				in.mean += (row[b] + in.lead[b][a]) / 2
				row[b], in.lead[b][a] = row[b]-in.lead[b][a], in.lead[b][a]-row[b]
			}
		}
		row[a] = 0
		in.lead = append(in.lead, row)
	}
	var more string
	if found, _ := fmt.Fscan(r, &more); found > 0 {
		return framework.Problem{}, fmt.Errorf("the file goes on after its %d rows, with %q", n, more)
	}
	return in.problem(), nil
}
