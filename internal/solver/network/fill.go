package network

// An Item is something to put in a knapsack. It is worth its Rate for each unit of its Size.
type Item[N int64 | float64] struct {
	Rate, Size N
	ID         int32
}

// Fill solves the continuous knapsack in linear time. It orders the items so that those before
// whole have the highest rates and fit the room. The next, if there is one, has the highest rate
// of the others, and only the rest of the room is left for it.
func Fill[N int64 | float64](items []Item[N], room N) (whole int, rest N) {
	for end := len(items); whole < end; {
		a, b, c := items[whole].Rate, items[(whole+end)/2].Rate, items[end-1].Rate
		pivot := max(min(a, b), min(max(a, b), c))
		above, below, size := whole, end, N(0)
		for i := whole; i < below; {
			switch item := items[i]; {
			case item.Rate > pivot:
				items[i], items[above] = items[above], item
				size, above, i = size+item.Size, above+1, i+1
			case item.Rate < pivot:
				below--
				items[i], items[below] = items[below], item
			default:
				i++
			}
		}
		if size > room {
			end = above
			continue
		}
		for room, whole = room-size, above; whole < below; whole++ {
			if items[whole].Size > room {
				return whole, room
			}
			room -= items[whole].Size
		}
	}
	return whole, room
}
