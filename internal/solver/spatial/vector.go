package spatial

// Vectors returns places as points in space, in metres if they are on the Earth. [Arc] takes
// the straight distance between two of those to the one along the ground.
func Vectors[P Place](places []P, onEarth bool) []Vector { return vectorsOf(places, onEarth) }
