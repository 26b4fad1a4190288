package problem

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/grasp/grasp/internal/output/words"
)

// A Floor is the least share of a group's weight that must be covered. Under levels or bands it
// is a share of the group's full score.
type Floor struct {
	// Group is one of [Rules.ElementGroups], or "" for each group that has no floor of its own.
	Group string  `json:"group,omitempty"`
	Share float64 `json:"share"` // from 0 to 1
}

// GroupFloors returns the floor of each group, in the order of their first elements. That of a group
// which no floor speaks of is 0. Of two floors for the same groups, the later holds.
func (r Rules) GroupFloors() ([]Floor, error) {
	groups := namesOf(r.ElementGroups)
	if groups.len() == 0 && len(r.Floors) > 0 {
		return nil, errors.New("there are floors, but no element is in a group")
	}
	general, floors := 0.0, make([]Floor, groups.len())
	for _, f := range r.Floors {
		if !(f.Share >= 0 && f.Share <= 1) {
			return nil, fmt.Errorf("a floor is %g; it must be from 0 to 1", f.Share)
		} else if f.Group == "" {
			general = f.Share
			continue
		}
		i, err := groups.lookup("group", f.Group)
		if err != nil {
			return nil, fmt.Errorf("cannot set a floor: %w", err)
		}
		floors[i] = f
	}
	for i := range floors {
		if floors[i].Group == "" {
			floors[i] = Floor{groups.name(int32(i)), general}
		}
	}
	return floors, nil
}

// floors are those of a problem that ask for something. Nil stands for none. A restricted problem
// keeps their numbers.
type floors struct {
	stated []statedFloor
	of     []int32 // the floor of each element, or none
	needs  []int64 // what each still asks of this problem; it may be 0 or less

	once    sync.Once
	touched []uint64
}

// touchedBy returns, for each set of p, a bit for each floor of its elements, by the floor's number modulo 64.
func (f *floors) touchedBy(p *Problem) []uint64 {
	f.once.Do(func() {
		f.touched = make([]uint64, p.NumSets())
		for set := range p.Sets() {
			for _, e := range p.Members(set) {
				if f.of[e] != none {
					f.touched[set] |= 1 << (f.of[e] % 64)
				}
			}
		}
	})
	return f.touched
}

type statedFloor struct {
	Floor
	total, need int64
}

// setFloors takes what each element would be worth if it were fully covered.
func (m *model) setFloors(worths []int64) error {
	r, n := m.rules, len(m.plain.weights.units)
	if len(r.ElementGroups) != n && len(r.ElementGroups) > 0 {
		return fmt.Errorf("there are groups for %d elements, but %d elements", len(r.ElementGroups), n)
	}
	given, err := r.GroupFloors()
	if err != nil {
		return err
	}
	totals := map[string]int64{}
	for e, worth := range worths {
		totals[r.ElementGroups[e%n]] += worth // Bands repeat the elements.
	}
	f, numbers := &floors{of: make([]int32, len(worths))}, map[string]int32{} // of each group, plus 1
	for _, floor := range given {
		if need := words.LeastPart(totals[floor.Group], floor.Share); need > 0 {
			f.stated, f.needs = append(f.stated, statedFloor{floor, totals[floor.Group], need}), append(f.needs, need)
			numbers[floor.Group] = int32(len(f.needs))
		}
	}
	for e := range f.of {
		f.of[e] = numbers[r.ElementGroups[e%n]] - 1
	}
	if len(f.needs) > 0 {
		m.floors = f
	}
	return nil
}

// NumFloors returns the number of floors that ask for some weight. They are numbered from 0.
func (p *Problem) NumFloors() int {
	if p.floors == nil {
		return 0
	}
	return len(p.floors.needs)
}

// FloorOf returns the floor that counts e, or -1.
func (p *Problem) FloorOf(e Element) int {
	if p.floors == nil {
		return none
	}
	return int(p.floors.of[e])
}

// Needed returns the value that a floor asks of its elements. In a restricted problem it may be 0 or less.
//
// It is low-level: see the package comment.
func (p *Problem) Needed(floor int) int64 { return p.floors.needs[floor] }

// CheckFloors returns [ErrInfeasible], and names the groups, if all the sets together fall short of some floors.
func (p *Problem) CheckFloors() error {
	if p.floors == nil {
		return nil
	}
	lacks := slices.Clone(p.floors.needs)
	for e, floor := range p.floors.of {
		if floor != none && len(p.Covering(Element(e))) > 0 {
			lacks[floor] -= sum(p.Levels(Element(e)))
		}
	}
	if short := p.floors.sayShort(lacks); short != "" {
		return fmt.Errorf("%w: all allowed sets together cover only %s", ErrInfeasible, short)
	}
	return nil
}

// sayShort is `41.2% of "north" (floor 60%)`, for the worst few of the floors that lack something.
func (f *floors) sayShort(lacks []int64) string {
	const most, hundredths = 8, 1e4
	var short []int
	for i, lack := range lacks {
		if lack > 0 {
			short = append(short, i)
		}
	}
	reached := func(i int) float64 { return float64(f.stated[i].need-lacks[i]) / float64(f.stated[i].total) }
	slices.SortStableFunc(short, func(a, b int) int { return cmp.Compare(reached(a), reached(b)) })
	var list []string
	for _, i := range short[:min(len(short), most)] { // Rounded down, a share never reads as enough.
		list = append(list, fmt.Sprintf("%g%% of %q (floor %.12g%%)", math.Floor(reached(i)*hundredths)/100, f.stated[i].Group, 100*f.stated[i].Share))
	}
	if len(short) > most {
		list = append(list, fmt.Sprintf("and too little of %d more", len(short)-most))
	}
	return strings.Join(list, ", ")
}

// left returns the floors of a derived problem, whose elements stand for the given ones, once they lack so much.
func (f *floors) left(elements []Element, lacks []int64) *floors {
	left := &floors{stated: f.stated, of: make([]int32, len(elements)), needs: lacks}
	for i, e := range elements {
		if left.of[i] = f.of[e]; left.of[i] != none && lacks[left.of[i]] <= 0 {
			left.of[i] = none
		}
	}
	return left
}
