package format

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/problem"
)

// WriteOptions say how to write.
type WriteOptions struct {
	// Format is one of [Writable]; JSON if it is empty.
	Format Format
	// OmitLimit writes the instance without its limit. LP needs one.
	OmitLimit bool
	// Cover, if it is not nil, makes LP ask for the least cover, whatever the limit.
	Cover *Cover
	// Allocation, if it is not nil, makes LP decide who is served where. Of the Cover, it then takes ByCost and MaxSets.
	Allocation *Allocation
}

// A Cover is a share of the weight to reach with the fewest sets, as grasp.Goal is.
type Cover struct {
	Share   float64
	ByCost  bool // with the cheapest sets
	All     bool // every element that some allowed set covers, in place of Share
	MaxSets *int // with ByCost, the most sets allowed; it may be nil
}

// Writable returns the formats that can be written.
func Writable() []Format { return []Format{JSON, Pairs, Lines, LP} }

// A writer writes a problem. Each format is a method of it. The buffer keeps the
// first error for Flush, so they need not look at any.
type writer struct {
	WriteOptions
	out      *bufio.Writer
	p, ruled *problem.Problem // without its rules, and with them
	warnings []string
}

// Write writes a problem, and returns a warning for each part of it that the
// format cannot hold. JSON holds all of it, the order of sets and elements too.
func Write(out io.Writer, p *problem.Problem, options WriteOptions) (warnings []string, err error) {
	options.Format = cmp.Or(options.Format, JSON)
	w := &writer{WriteOptions: options, out: bufio.NewWriterSize(out, 1<<16), p: p.Plain(), ruled: p}
	if w.Cover != nil && w.Format != LP {
		return nil, fmt.Errorf("%s cannot hold a share to cover; lp can", w.Format)
	}
	if w.Allocation != nil && w.Format != LP {
		return nil, fmt.Errorf("%s cannot hold capacities or distances; lp can", w.Format)
	}
	switch w.Format {
	case JSON:
		w.json()
	case Pairs:
		err = w.pairs()
	case Lines:
		w.lines()
	case LP:
		if w.OmitLimit && w.Cover == nil || p.NumSets() == 0 {
			return nil, errors.New("an integer program needs sets and a limit")
		}
		err = w.lp()
	default:
		return nil, oneOf("the format to write", w.Format, Writable()...)
	}
	return w.warnings, cmp.Or(err, w.out.Flush())
}

func (w *writer) print(texts ...string) {
	for _, text := range texts {
		_, _ = w.out.WriteString(text)
	}
}

func (w *writer) hasRules() bool { return !w.ruled.Rules().IsZero() }

func (w *writer) weight(e problem.Element) string { return w.p.WeightScale().Format(w.p.Weight(e)) }

func (w *writer) cost(s problem.Set) string { return lex.FormatNumber(w.p.StatedCost(s)) }

// amounts reports whether some weight, and whether some cost, is not 1.
func (w *writer) amounts() (weighted, costed bool) {
	for e := range w.p.Elements() {
		weighted = weighted || w.p.WeightScale().Float(w.p.Weight(e)) != 1
	}
	for s := range w.p.Sets() {
		costed = costed || w.p.StatedCost(s) != 1
	}
	return weighted, costed
}

// elementsInNoSet returns the elements that are in no set, not even an excluded one.
func (w *writer) elementsInNoSet() []problem.Element {
	held := make([]bool, w.p.NumElements())
	for s := range w.p.Sets() {
		for _, e := range w.p.Members(s) {
			held[e] = true
		}
	}
	return slices.DeleteFunc(slices.Collect(w.p.Elements()), func(e problem.Element) bool { return held[e] })
}

func (w *writer) excluded() []problem.Set {
	return slices.DeleteFunc(slices.Collect(w.p.Sets()), func(s problem.Set) bool { return !w.p.IsExcluded(s) })
}

// cannotHold warns of something that the format leaves out, if the problem has it.
func (w *writer) cannotHold(has bool, what string) {
	if has {
		w.warnings = append(w.warnings, fmt.Sprintf("%s cannot hold %s; json can", w.Format, what))
	}
}

// dropQuestion warns that the limit, the rules and the decided sets are left out.
func (w *writer) dropQuestion() {
	w.cannotHold(!w.OmitLimit, "the limit, "+w.p.Limit().String())
	w.cannotHold(w.hasRules(), "the rules")
	w.cannotHold(len(w.p.Included()) > 0, "which sets are included")
	w.cannotHold(len(w.excluded()) > 0, "which sets are excluded")
}

// names returns the names of the sets and of the elements as they are written.
// Each is made fit for the format, is kept apart from the others, and is spelled.
func (w *writer) names(fit, spell func(string) string) (sets, elements []string) {
	for s := range w.p.Sets() {
		sets = append(sets, w.p.SetName(s))
	}
	for e := range w.p.Elements() {
		elements = append(elements, w.p.ElementName(e))
	}
	for _, names := range [][]string{sets, elements} {
		w.rename(names, fit)
		for i, name := range names {
			names[i] = spell(name)
		}
	}
	return sets, elements
}

func (w *writer) rename(names []string, fit func(string) string) {
	var taken map[string]bool
	var first string
	changed := 0
	for i, name := range names {
		stem := fit(name)
		if stem == name {
			continue
		}
		if taken == nil {
			taken = make(map[string]bool, len(names))
			for _, other := range names {
				taken[other] = true
			}
		}
		for names[i] = stem; taken[names[i]]; {
			names[i] += "_" + strconv.Itoa(i+1)
		}
		taken[names[i]] = true
		if changed++; changed == 1 {
			first = fault.Quote(name) + " became " + fault.Quote(names[i])
		}
	}
	if changed > 0 {
		w.warnings = append(w.warnings, fmt.Sprintf("%s cannot hold every name, so %d changed: %s", w.Format, changed, first))
	}
}

// oneLine returns a name that is not empty, and has nothing that acts on a
// terminal or is lost when text is decoded.
func oneLine(name string) string {
	return cmp.Or(strings.ReplaceAll(safetext.Terminal(name), "\ufeff", `\ufeff`), "_")
}
