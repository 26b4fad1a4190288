package rule

import (
	"reflect"

	"github.com/grasp/grasp/problem"
)

// Stated are rules as a user states them and as a result repeats them, without the groups and the
// distances that the input gives. format.Rules and report.Rules are its public faces: each has some
// of these fields, under the same names, and says what they mean.
type Stated struct {
	Levels   []float64
	Times    int
	OwnTimes bool

	Bands    []Band
	BandUnit string

	Quotas []problem.Quota
	Groups string

	Apart     float64
	ApartUnit string
	TooClose  int
	Uncounted bool

	Disjoint bool

	By     string
	Floors []problem.Floor

	Change *Change
}

// A Band is a [problem.Band] whose radius may have a unit.
type Band struct {
	Radius float64
	Unit   string
	Share  float64
}

// A Change is a [problem.Change] from sets that are known by name.
type Change struct {
	From             []string
	Add, Close, Move int
}

// As turns [Stated] into one of its public faces, or back, by the names of the fields.
func As[To, From any](from From) (to To) {
	assign(reflect.ValueOf(&to).Elem(), reflect.ValueOf(from))
	return to
}

func assign(to, from reflect.Value) {
	switch {
	case from.IsZero():
	case from.CanConvert(to.Type()):
		to.Set(from.Convert(to.Type()))
	case to.Kind() == reflect.Slice:
		to.Set(reflect.MakeSlice(to.Type(), from.Len(), from.Len()))
		for i := range from.Len() {
			assign(to.Index(i), from.Index(i))
		}
	default:
		for i := range to.NumField() {
			if field := from.FieldByName(to.Type().Field(i).Name); field.IsValid() {
				assign(to.Field(i), field)
			}
		}
	}
}
