package suite

import (
	"strings"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
)

var showmap = format{
	name: "afl", start: lex.NewPattern(`^\s*(\d{6,}:\d{1,3}[ \t]*(\n\s*|$)){1,8}$|^\s*(\d{6,}:\d{1,3}[ \t]*\n\s*){8}`),
	record: (*reader).showmap, counts: "tuple", elements: "the edges, each with its class of hits",
	apart:      "run afl-showmap -i INPUTS -o MAPS, and give the folder of maps",
	noBranches: "the edges of afl-showmap are branches already",
}

// showmap reads EDGE:CLASS on each line. As for afl-cmin, an edge that is hit a different
// number of times is a different tuple; afl-showmap -e records the edges alone.
func (r *reader) showmap() error {
	run := r.run("")
	return r.eachLine(func(number int, line string) error {
		edge, class, _ := strings.Cut(line, ":")
		if !lex.IsDigits(edge) || !lex.IsDigits(class) {
			return r.file.Errorf(number, "%s is no tuple of afl-showmap, such as 000123:1", fault.Quote(line))
		}
		r.add(run, item{Detail: line}, strings.Trim(class, "0") != "")
		return nil
	})
}
