package problem

import (
	"errors"
	"fmt"
)

// A group is the sets that a quota counts.
type group struct {
	Quota
	sets []Set
}

// GroupQuotas returns the quota of each group, in the order of their first sets. A group that
// no quota speaks of has an open one. Of two quotas for the same groups, the later holds.
func (r Rules) GroupQuotas() ([]Quota, error) {
	groups := namesOf(r.Groups)
	if groups.len() == 0 && len(r.Quotas) > 0 {
		return nil, errors.New("there are quotas, but no set is in a group")
	}
	var general Quota
	quotas := make([]Quota, groups.len())
	for _, q := range r.Quotas {
		switch {
		case q.Min < 0 || q.Max != nil && *q.Max < 0:
			return nil, errors.New("a quota must be zero or more")
		case q.Max != nil && *q.Max < q.Min:
			return nil, fmt.Errorf("%w: the quota %s ends below its start", ErrInfeasible, q)
		case q.Group == "":
			general = q
			continue
		}
		i, err := groups.lookup("group", q.Group)
		if err != nil {
			return nil, fmt.Errorf("cannot set a quota: %w", err)
		}
		quotas[i] = q
	}
	for i := range quotas {
		if quotas[i].Group == "" {
			quotas[i] = Quota{groups.name(int32(i)), general.Min, general.Max}
		}
	}
	return quotas, nil
}

// namesOf returns the groups that some set or element is in.
func namesOf(groups []string) *names {
	all := new(names)
	for _, name := range groups {
		if name != "" {
			all.intern(name)
		}
	}
	return all
}

// groupsOf returns the groups, each with its quota.
func groupsOf(p *Problem, r Rules) ([]group, error) {
	if len(r.Quotas) == 0 {
		return nil, nil
	}
	if len(r.Groups) != p.NumSets() && len(r.Groups) > 0 {
		return nil, fmt.Errorf("there are groups for %d sets, but %d sets", len(r.Groups), p.NumSets())
	}
	quotas, err := r.GroupQuotas()
	if err != nil {
		return nil, err
	}
	sets := map[string][]Set{}
	for s := range p.Sets() {
		if !p.IsExcluded(s) {
			sets[r.Groups[s]] = append(sets[r.Groups[s]], s)
		}
	}
	groups := make([]group, len(quotas))
	for i, q := range quotas {
		if groups[i] = (group{q, sets[q.Group]}); q.Min > len(groups[i].sets) {
			return nil, fmt.Errorf("%w: the quota of %q is %s, but only %d of its sets may be chosen", ErrInfeasible, q.Group, q, len(groups[i].sets))
		}
	}
	return groups, nil
}
