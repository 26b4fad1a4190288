package problem

// KeepElements drops the elements for which keep is false, with their weights and
// memberships. The others keep their order, and are numbered anew from 0.
//
// It is low-level: see the package comment.
func (b *Builder) KeepElements(keep func(Element) bool) {
	old, weights, members := b.elementNames.snapshot(), b.weights, b.members
	b.elementNames, b.weights, b.members = names{}, nil, journal{}
	const dropped = -1
	renumbered := make([]Element, old.len())
	for e := range renumbered {
		if renumbered[e] = dropped; !keep(Element(e)) {
			continue
		}
		if renumbered[e] = b.AddElement(old.name(int32(e))); e < len(weights) {
			b.SetWeight(renumbered[e], weights[e])
		}
	}
	for s, elements := range members.records() {
		kept := elements[:0]
		for _, e := range elements {
			if e < 0 || int(e) >= len(renumbered) { // It is not from this builder, and Build will say so.
				kept = append(kept, e)
			} else if renumbered[e] != dropped {
				kept = append(kept, renumbered[e])
			}
		}
		b.members.add(s, kept)
	}
}
