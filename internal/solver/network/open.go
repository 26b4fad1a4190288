package network

import (
	"math"
	"slices"
)

// An Open is a set of open sites, which finds the two that are nearest to a place.
type Open struct {
	n     *Network
	sites []int32
	at    []int32 // in sites, plus 1
	// With coordinates, Two looks in one of these.
	all   *tree
	near  []Link
	found []Link
}

// NewOpen returns a set with no site.
func (n *Network) NewOpen() *Open { return &Open{n: n, at: make([]int32, n.Sites)} }

// Sites returns the open sites. The list is valid until one opens or closes.
func (o *Open) Sites() []int32 { return o.sites }

// Has reports whether a site is open.
func (o *Open) Has(site int32) bool { return o.at[site] > 0 }

// Add opens a closed site.
func (o *Open) Add(site int32) {
	o.sites = append(o.sites, site)
	o.at[site] = int32(len(o.sites))
}

// Remove closes an open site.
func (o *Open) Remove(site int32) {
	last := o.sites[len(o.sites)-1]
	o.sites[o.at[site]-1], o.at[last] = last, o.at[site]
	o.sites, o.at[site] = o.sites[:len(o.sites)-1], 0
}

// Diff returns the sites that would close and open, were the given ones to be the open ones.
func (o *Open) Diff(sites []int32) (out, in []int32) {
	for _, site := range sites { // A negative position marks those that stay.
		if o.at[site] = -o.at[site]; o.at[site] == 0 {
			in = append(in, site)
		}
	}
	for i, site := range o.sites {
		if o.at[site] > 0 {
			out = append(out, site)
		}
		o.at[site] = int32(i + 1)
	}
	return out, in
}

// PrepareAll readies Two for any place, until a site opens or closes.
func (o *Open) PrepareAll() {
	if !o.n.IsListed() {
		o.all = newTree(o.n.sites, o.sites)
	}
}

// PrepareAround readies Two for the places that are at most so far from a site, until one opens or closes.
func (o *Open) PrepareAround(site int32, distance float64) {
	if o.all = nil; o.n.IsListed() {
		return
	}
	o.near = o.near[:0]
	first, second := math.Inf(1), math.Inf(1)
	for _, other := range o.sites {
		square := squared(&o.n.sites[site], &o.n.sites[other])
		if o.near = append(o.near, Link{other, square}); square < second {
			first, second = min(first, square), max(first, square)
		}
	}
	// Such a place has two sites within distance + second, so one that is further from it does not matter.
	const slack = 1 + 1e-9
	reach := (float64(2*distance) + math.Sqrt(second)) * slack
	o.near = slices.DeleteFunc(o.near, func(l Link) bool { return l.Distance > reach*reach })
}

// Two returns the two open sites that are nearest to a place. One that is missing is None, and infinitely far.
func (o *Open) Two(place int32) (first, second Link) {
	first, second = Link{None, math.Inf(1)}, Link{None, math.Inf(1)}
	if o.n.IsListed() {
		for _, l := range o.n.fromPlace[place] {
			if o.at[l.To] == 0 {
				continue
			} else if first.To != None {
				return first, l
			}
			first = l
		}
		return first, second
	}
	p, near := &o.n.places.points[place], o.near
	if o.all != nil {
		o.found = o.all.nearest(o.found[:0], p, 2)
		near = o.found
	}
	for _, l := range near {
		if l.Distance = squared(&o.n.sites[l.To], p); l.Distance < first.Distance {
			first, second = l, first
		} else if l.Distance < second.Distance {
			second = l
		}
	}
	if first.To != None {
		first.Distance = o.n.ground(first.Distance)
	}
	if second.To != None {
		second.Distance = o.n.ground(second.Distance)
	}
	return first, second
}
