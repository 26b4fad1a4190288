// Package network says which sites can serve which places, and how far they are from each
// other. It holds either lists of links or coordinates, and never makes a matrix of the latter.
//
// A network numbers its places in an order of its own, and has only those that weigh something.
package network

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"sync"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/spatial"
)

// None stands for no site.
const None = -1

// A Link leads from a site to a place, or from a place to a site.
type Link struct {
	To       int32
	Distance float64
}

// A Network is immutable, and safe for concurrent use.
type Network struct {
	Sites    int
	Weights  []int64 // of each place, above zero
	Elements []int32 // the number that each place was given under
	Total    int64
	Farthest float64 // no link is longer

	// Either these are set,
	fromSite, fromPlace [][]Link // the latter nearest first
	// or these.
	sites         []vector
	places, index *tree // the latter holds the usable sites
	onEarth       bool

	neighbors func() [][]int32
}

func newNetwork(sites int, weights []int64) *Network {
	n := &Network{Sites: sites}
	for e, w := range weights {
		if w > 0 {
			n.Elements, n.Total = append(n.Elements, int32(e)), n.Total+w
		}
	}
	n.neighbors = sync.OnceValue(n.findNeighbors)
	return n
}

func (n *Network) weigh(weights []int64) {
	n.Weights = make([]int64, len(n.Elements))
	for place, e := range n.Elements {
		n.Weights[place] = weights[e]
	}
}

// Listed returns the network in which each site reaches the elements that links appends.
func Listed(sites int, weights []int64, links func(dst []Link, site int32) []Link) *Network {
	n := newNetwork(sites, weights)
	n.weigh(weights)
	placeOf, degrees := make([]int32, len(weights)), make([]int, len(n.Elements))
	for place, e := range n.Elements {
		placeOf[e] = int32(place)
	}
	n.fromSite, n.fromPlace = make([][]Link, sites), make([][]Link, len(n.Elements))
	var found []Link
	for site := range n.fromSite {
		found = slices.DeleteFunc(links(found[:0], int32(site)), func(l Link) bool { return weights[l.To] == 0 })
		for i, l := range found {
			found[i].To, n.Farthest = placeOf[l.To], max(n.Farthest, l.Distance)
			degrees[placeOf[l.To]]++
		}
		n.fromSite[site] = slices.Clone(found)
	}
	for place, degree := range degrees {
		n.fromPlace[place] = make([]Link, 0, degree)
	}
	for site, links := range n.fromSite {
		for _, l := range links {
			n.fromPlace[l.To] = append(n.fromPlace[l.To], Link{int32(site), l.Distance})
		}
	}
	for _, links := range n.fromPlace {
		slices.SortFunc(links, nearestFirst)
	}
	return n
}

func nearestFirst(a, b Link) int {
	if a.Distance < b.Distance {
		return -1
	} else if a.Distance > b.Distance {
		return 1
	}
	return cmp.Compare(a.To, b.To)
}

// Straight returns the network in which every usable site reaches every element, in a straight
// line or along a great circle.
func Straight[P spatial.Place](sites, elements []P, onEarth bool, weights []int64, usable []int32) *Network {
	n := newNetwork(len(sites), weights)
	n.sites, n.onEarth = spatial.Vectors(sites, onEarth), onEarth
	n.places, n.index = newTree(spatial.Vectors(elements, onEarth), n.Elements), newTree(n.sites, usable)
	n.Elements = n.places.ids
	n.weigh(weights)
	if len(n.Elements) > 0 && len(usable) > 0 {
		all := n.places.boxes[1].join(n.index.boxes[1])
		n.Farthest = n.ground(squared(&all.low, &all.high))
	}
	return n
}

// IsListed reports whether the network has lists. If not, every site reaches every place.
func (n *Network) IsListed() bool { return n.places == nil }

// ground returns the distance between points whose straight distance has this square.
func (n *Network) ground(square float64) float64 {
	if n.onEarth {
		return spatial.Arc(math.Sqrt(square))
	}
	return math.Sqrt(square)
}

// Between returns the distance from a site to a place of a network that is not listed.
func (n *Network) Between(site, place int32) float64 {
	return n.ground(squared(&n.sites[site], &n.places.points[place]))
}

// FromSite returns the places that a site reaches, in buf unless the network has the list itself.
func (n *Network) FromSite(site int32, buf *[]Link) []Link {
	if n.IsListed() {
		return n.fromSite[site]
	}
	*buf = slices.Grow((*buf)[:0], len(n.Weights))[:len(n.Weights)]
	for place := range *buf {
		(*buf)[place] = Link{int32(place), n.Between(site, int32(place))}
	}
	return *buf
}

// Nearest returns the sites that are nearest to a place, the nearest first, and at most so many.
// They are in buf unless the network has the list itself.
func (n *Network) Nearest(place int32, most int, buf *[]Link) []Link {
	if n.IsListed() {
		return n.fromPlace[place][:min(most, len(n.fromPlace[place]))]
	}
	*buf = n.index.nearest((*buf)[:0], &n.places.points[place], most)
	for i, l := range *buf {
		(*buf)[i].Distance = n.ground(l.Distance)
	}
	return *buf
}

// numNeighbors is about three rings of sites around one in the plane.
const numNeighbors = 24

// Neighbors returns some sites that are near a site, about the nearest first.
func (n *Network) Neighbors(site int32) []int32 { return n.neighbors()[site] }

func (n *Network) findNeighbors() [][]int32 {
	all := make([][]int32, n.Sites)
	var near []Link
	for site := range all {
		if !n.IsListed() {
			near = n.index.nearest(near[:0], &n.sites[site], numNeighbors+1)
		} else if near = nil; len(n.fromSite[site]) > 0 { // A table has no distances among sites, so its nearest place stands in.
			near = n.Nearest(slices.MinFunc(n.fromSite[site], nearestFirst).To, numNeighbors+1, nil)
		}
		all[site] = make([]int32, 0, len(near))
		for _, l := range near {
			if int(l.To) != site {
				all[site] = append(all[site], l.To)
			}
		}
	}
	return all
}

// Merged returns a network for questions in which distance does not count. The places that the
// same sites reach are one in it, and its Elements mean nothing. Where that would
// save less than the copy costs, it is n itself.
func (n *Network) Merged() *Network {
	hashes := make([]uint64, len(n.fromPlace))
	for place, links := range n.fromPlace {
		for _, l := range links {
			hashes[place] += rng.Mix(uint64(l.To))
		}
	}
	if slices.Sort(hashes); n.IsListed() && 4*len(slices.Compact(hashes)) > 3*len(n.Weights) {
		return n
	}
	weights, sitesOf := []int64{}, [][]Link{}
	if !n.IsListed() && n.Total > 0 {
		weights, sitesOf = append(weights, n.Total), append(sitesOf, nil)
		for _, site := range n.index.ids {
			sitesOf[0] = append(sitesOf[0], Link{To: site})
		}
	}
	known := map[string]int{}
	var sites []int32
	var key []byte
	for place, links := range n.fromPlace {
		sites, key = sites[:0], key[:0]
		for _, l := range links {
			sites = append(sites, l.To)
		}
		slices.Sort(sites)
		for _, site := range sites {
			key = binary.AppendUvarint(key, uint64(site))
		}
		at, ok := known[string(key)]
		if !ok {
			at, known[string(key)], weights, sitesOf = len(weights), len(weights), append(weights, 0), append(sitesOf, links)
		}
		weights[at] += n.Weights[place]
	}
	placesOf := make([][]Link, n.Sites)
	for place, links := range sitesOf {
		for _, l := range links {
			placesOf[l.To] = append(placesOf[l.To], Link{To: int32(place)})
		}
	}
	return Listed(n.Sites, weights, func(links []Link, site int32) []Link { return append(links, placesOf[site]...) })
}

// Middle returns a site near the point from which some places have the least distance, by a step
// of Weiszfeld's method from the site that their links lead from. It returns None if the network is listed.
func (n *Network) Middle(links []Link, buf *[]Link) int32 {
	var sum vector
	pull := 0.0
	for _, l := range links {
		if l.Distance > 0 && !n.IsListed() {
			weight := float64(n.Weights[l.To]) / l.Distance
			for axis, c := range n.places.points[l.To] {
				sum[axis] += float64(weight * c)
			}
			pull += weight
		}
	}
	if pull == 0 {
		return None
	}
	*buf = n.index.nearest((*buf)[:0], &vector{sum[0] / pull, sum[1] / pull, sum[2] / pull}, 1)
	return (*buf)[0].To
}

// Spread returns a site in the middle of each of so many compact parts of about equal weight. Some
// may be the same. It returns none if the network is listed.
func (n *Network) Spread(parts int) (sites []int32) {
	if n.IsListed() || len(n.index.ids) == 0 {
		return nil
	}
	items := make([]Item[float64], len(n.Weights))
	for place, weight := range n.Weights {
		items[place] = Item[float64]{Size: float64(weight), ID: int32(place)}
	}
	var links, buf []Link
	var divide func(items []Item[float64], parts int)
	divide = func(items []Item[float64], parts int) {
		if len(items) > 1 && parts > 1 {
			weight := 0.0
			for _, item := range items {
				weight += item.Size
			}
			rateByLongestSide(n.places.points, items)
			first, _ := Fill(items, weight*float64(parts/2)/float64(parts))
			divide(items[:max(first, 1)], parts/2)
			divide(items[max(first, 1):], parts-parts/2)
		} else if links = links[:0]; len(items) > 0 && parts > 0 {
			for _, item := range items {
				links = append(links, Link{item.ID, 1})
			}
			sites = append(sites, n.Middle(links, &buf))
		}
	}
	divide(items, parts)
	return sites
}
