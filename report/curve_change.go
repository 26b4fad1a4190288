package report

// This file has what a curve shows of a change to today's sets.

import (
	"fmt"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// Steps are the numbers of a [problem.Change] at a point of a curve.
type Steps struct {
	Add   int `json:"add"`
	Close int `json:"close"`
	Move  int `json:"move"`
}

// NewChangeCurve describes the points of [grasp.ChangeCurve], of which there must be at least one.
func NewChangeCurve(in Instance, points []grasp.ChangePoint) *Curve {
	limited := make([]grasp.CurvePoint, len(points))
	for i, at := range points {
		limited[i] = at.CurvePoint
	}
	c := NewCurve(in, limited)
	for i, at := range points {
		c.Points[i].Steps = &Steps{at.Change.Add, at.Change.Close, at.Change.Move}
	}
	today, _ := grasp.Changes(in.Problem, in.Problem.Rules().Change.From, nil) // They are sets of the problem.
	c.Today, c.last = &today.StartValue, in.Problem
	if last := points[len(points)-1]; *c.Points[len(points)-1].Steps != (Steps{c.Rules.Change.Add, c.Rules.Change.Close, c.Rules.Change.Move}) {
		c.last, _ = last.Problem(in.Problem) // It has been solved.
	}
	return c
}

// changeAxis is axis for a curve of changes.
func (c *Curve) changeAxis(i int) (name string, amount float64) {
	switch asked, at := c.Rules.Change, c.Points[i].Steps; {
	case asked.Add > 0:
		return "add", float64(at.Add)
	case asked.Close > 0:
		return "close", float64(at.Close)
	default:
		return "move", float64(at.Move)
	}
}

// before returns what the first point is held against: today's sets and their value, or nothing.
func (c *Curve) before() (sets []problem.Set, value float64) {
	if c.Today == nil {
		return nil, 0
	}
	return c.in.Problem.Rules().Change.From, *c.Today
}

func (c *Curve) sayToday() string {
	if c.Today == nil {
		return ""
	}
	return fmt.Sprintf(" Today's sets cover %s (%s).", words.Plain(*c.Today), words.Percent(words.ShareOf(*c.Today, c.Total)))
}

// sayPoint returns "8 clinics", or "2 added".
func (c *Curve) sayPoint(w writer, i int) string {
	if c.Today == nil {
		return w.limit(c.Points[i].Limit)
	}
	name, amount := c.axis(i)
	return fmt.Sprintf("%s %s", words.Grouped(amount), changed[name])
}

var changed = map[string]string{"add": "added", "close": "closed", "move": "moved"}
