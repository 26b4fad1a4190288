package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

func (b *bench) addPeer(text string) (err error) {
	name, path, _ := strings.Cut(text, "=")
	if peers[name] == nil || path == "" {
		return fmt.Errorf("it must be NAME=PATH, for one of %s", strings.Join(slices.Sorted(maps.Keys(peers)), ", "))
	}
	b.peers[name], err = findProgram(path)
	return err
}

// againstPeers solves each full cover on one core, and then gives the same time to the
// program that the case names in its column peer. It recounts both answers.
func againstPeers(b *bench) error {
	cases, err := b.readCases()
	if len(cases) == 0 {
		return err
	}
	b.table("case", "time limit", "best known", "grasp", "whole run", "peak memory", "peer", "its answer", "its whole run", "grasp against it")
	var ahead, level, behind int
	for _, c := range cases {
		limit, name := b.limitOf(c), c.cells["peer"]
		ours, err := b.solveOn(1, c.with("--time-limit", limit.String())...)
		if err != nil {
			return err
		}
		p, err := b.loadCover(c)
		if err != nil {
			return err
		}
		if err := checkOurs(p, ours); err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		cells := []string{
			c.name, show(limit), words.Grouped(c.number("reference")), words.Grouped(ours.Cost),
			show(ours.wall), fmt.Sprint(ours.peakBytes/1e6, " MB"), name,
		}
		if b.peers[name] == "" {
			b.row(append(cells, "not given", "", "")...)
			continue
		}
		theirs, err := peers[name](peerRun{program: b.peers[name], folder: b.scratch, p: p, limit: limit})
		if err != nil {
			return fmt.Errorf("%s: %s: %w", c.name, name, err)
		}
		cost, note := theirs.counted(p)
		switch {
		case ours.Cost < cost:
			ahead++
		case ours.Cost == cost:
			level++
		default:
			behind++
		}
		b.row(append(cells, words.Grouped(cost)+note, show(theirs.wall), fmt.Sprintf("%+.3f%%", 100*(ours.Cost/cost-1)))...)
	}
	fmt.Fprintf(b.out, "\nLess is better. grasp is ahead on %d, level on %d and behind on %d.\n", ahead, level, behind)
	return nil
}

// loadCover returns the problem of a case, if it is plain set cover, as the peers solve no other.
func (b *bench) loadCover(c referenceCase) (*problem.Problem, error) {
	p, goal, err := b.load(c)
	if err != nil {
		return nil, err
	}
	if goal == nil || !p.Rules().IsZero() || len(p.Included()) > 0 || p.Coverable() < p.Total() {
		return nil, fmt.Errorf("%s: the peers need a case with --cover 100%%, no rule and no included set", c.name)
	}
	return p, nil
}

func checkOurs(p *problem.Problem, s solved) error {
	var sets []problem.Set
	for _, pick := range s.Selected {
		set, err := p.FindSet(pick.Name)
		if err != nil {
			return err
		}
		sets = append(sets, set)
	}
	units, err := recount(p, sets)
	if cost := p.CostScale().Float(units); err == nil && cost != s.Cost {
		return fmt.Errorf("grasp reports %g, but its sets cost %g", s.Cost, cost)
	}
	return err
}

// recount returns the cost of a full cover, in units.
func recount(p *problem.Problem, sets []problem.Set) (cost int64, err error) {
	covered := make([]bool, p.NumElements())
	for _, set := range sets {
		if set < 0 || int(set) >= p.NumSets() {
			return 0, errors.New("a set does not exist")
		}
		cost += p.Cost(set)
		for _, e := range p.Members(set) {
			covered[e] = true
		}
	}
	if slices.Contains(covered, false) {
		return 0, errors.New("the sets are no cover")
	}
	return cost, nil
}

// counted returns what a peer's cover costs. If a recount does not confirm that, the peer
// gets the benefit of the doubt, and a note: NuSC does not list the sets that it has fixed.
func (a peerAnswer) counted(p *problem.Problem) (cost float64, note string) {
	if units, err := recount(p, a.sets); err != nil {
		note = fmt.Sprintf(" (its own count; %v)", err)
	} else if units != a.cost {
		note = fmt.Sprintf(" (its own count; a recount gives %g)", p.CostScale().Float(units))
	}
	return p.CostScale().Float(a.cost), note
}
