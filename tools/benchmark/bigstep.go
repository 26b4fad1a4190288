package main

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"time"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/kernel"
	"github.com/grasp/grasp/internal/solver/paper"
	"github.com/grasp/grasp/problem"
)

// bigStep times BS-4 against enumeration on one instance of each of the paper's
// shapes, and checks that both choose the same sets.
func bigStep(b *bench) error {
	b.table("BS-4 on the paper's 30 shapes", "enumeration", "branch and bound", "ratio")
	for _, sizes := range []string{"random set sizes", "one set size"} {
		var plain time.Duration
		var solutions []*problem.Solution
		var wanted [][]problem.Set
		for i, row := range paper.Published {
			p, err := draw(row.Shape, sizes == "one set size", uint64(i))
			if err != nil {
				return err
			}
			solutions = append(solutions, problem.NewSolution(p))
			plain += mean(0, func() { wanted = append(wanted, enumerate(p, 4)) })
		}
		ours := mean(time.Second, func() {
			for _, s := range solutions {
				s.Reset()
				_ = construct.BigStep{P: 4}.Construct(context.Background(), s, nil) // A failure shows below.
			}
		})
		for i, s := range solutions {
			if got := slices.Sorted(slices.Values(s.Chosen())); !slices.Equal(got, wanted[i]) {
				return fmt.Errorf("shape %d: chose %v, but enumeration chose %v", i+1, got, wanted[i])
			}
		}
		b.row(sizes, show(plain), show(ours), ratio(plain, ours))
	}
	return nil
}

func draw(shape paper.Shape, oneSize bool, seed uint64) (*problem.Problem, error) {
	random, limit := rng.Stream(seed, 0), problem.AtMost(shape.K)
	if !oneSize {
		return problem.Random{Elements: shape.Elements, Sets: shape.Sets, MeanSize: float64(shape.MeanSize)}.Build(limit, random)
	}
	builder := problem.NewBuilder()
	for e := range shape.Elements {
		builder.AddElement(strconv.Itoa(e))
	}
	for i := range shape.Sets {
		set := builder.AddSet(strconv.Itoa(i))
		for _, e := range random.Perm(shape.Elements)[:shape.MeanSize] {
			builder.AddMembers(set, problem.Element(e))
		}
	}
	return builder.Build(limit)
}

// enumerate is the big step as published, on pure Go bit rows. It makes the union
// of each prefix once, for all the combinations that share it.
func enumerate(p *problem.Problem, size int) (chosen []problem.Set) {
	rows, stride := p.Rows()
	row := func(set problem.Set) []uint64 { return rows[int(set)*stride:][:stride] }
	unions, open := make([]uint64, (size+1)*stride), slices.Collect(p.Sets())
	for k := int(p.Budget()); len(chosen) < k; {
		step, best, most := make([]problem.Set, min(size, k-len(chosen))), []problem.Set(nil), -1
		var visit func(depth int, sets []problem.Set)
		visit = func(depth int, sets []problem.Set) {
			union, next := unions[depth*stride:][:stride], unions[(depth+1)*stride:][:stride]
			for i, set := range sets {
				if step[depth] = set; depth < len(step)-1 {
					for j, word := range row(set) {
						next[j] = union[j] | word
					}
					visit(depth+1, sets[i+1:])
				} else if count := unionCount(union, row(set)); count > most {
					best, most = append(best[:0], step...), count
				}
			}
		}
		visit(0, open)
		for _, set := range best {
			for j, word := range row(set) {
				unions[j] |= word
			}
		}
		chosen, open = append(chosen, best...), slices.DeleteFunc(open, func(set problem.Set) bool { return slices.Contains(best, set) })
	}
	slices.Sort(chosen)
	return chosen
}

//go:noinline
func unionCount(a, b []uint64) (count int) {
	b = b[:len(a)]
	for i, word := range a {
		count += bits.OnesCount64(word | b[i])
	}
	return count
}

// kernels times each kernel that the CPU has against its pure Go twin, on rows of
// the paper's size.
func kernels(b *bench) error {
	const sets, elements = 150, 1000
	random, stride := rng.Stream(1, 0), kernel.Stride(elements)
	rows, ids, counts, sums := make([]uint64, (sets+1)*stride), make([]int32, sets), make([]int64, sets), make([]int64, elements)
	for i := range rows {
		rows[i], ids[i%sets], sums[i%elements] = random.Uint64(), int32(i%sets), random.Int64N(1e6)
	}
	b.table("kernel", "AND-NOT-popcount, 150 rows of 1,000 bits", "ratio", "largest sum, 1,000 pairs", "ratio")
	var twinCount, twinMax time.Duration
	for level := range kernel.Best() + 1 {
		count := mean(time.Second/2, func() { kernel.AndNotCounts(level, counts, rows, ids, rows[sets*stride:]) })
		largest := mean(time.Second/2, func() { kernel.MaxSum(level, sums, sums) })
		if level == kernel.Go {
			twinCount, twinMax = count, largest
		}
		b.row(level.String(), show(count), ratio(twinCount, count), show(largest), ratio(twinMax, largest))
	}
	return nil
}
