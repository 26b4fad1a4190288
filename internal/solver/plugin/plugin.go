// Package plugin calls constructors and local searches that we do not trust.
package plugin

import (
	"context"
	"errors"
	"fmt"
	"path"
	"reflect"
	"runtime"
	"strings"

	"github.com/grasp/grasp/problem"
)

// Call runs one phase on s, and returns an error if it fails, panics or leaves s
// infeasible. A phase that only reports the end of ctx has not failed. One that is given a
// solution that is short of a quota may leave it so, with room to meet it.
func Call(ctx context.Context, s *problem.Solution, phase func() error) error {
	check := s.Check
	if s.Shortfall() > 0 {
		check = s.CheckPartial
	}
	if err := Protect(phase); err != nil && !CutShort(ctx, err) {
		return err
	}
	if err := check(); err != nil {
		return fmt.Errorf("left an infeasible solution: %w", err)
	}
	return nil
}

// CheckQuotas returns an error if a constructor has left a quota short, although sets that
// fit would have met them all. Where that takes a search, it is not the constructor's fault.
func CheckQuotas(s *problem.Solution) error {
	if s.Shortfall() == 0 || s.Deficit() > 0 {
		return nil
	}
	met := s.Clone()
	for _, set := range s.Problem().SetsByCost() {
		if met.Needs(set) && met.Fits(set) {
			met.Add(set)
		}
	}
	if met.Shortfall() > 0 {
		return nil
	}
	return fmt.Errorf("stopped although sets that a quota needs still fit: %w", s.Check())
}

// CutShort reports whether err only says that ctx has ended.
func CutShort(ctx context.Context, err error) bool {
	return ctx.Err() != nil && (errors.Is(err, ctx.Err()) || errors.Is(err, context.Cause(ctx)))
}

// Protect runs f, and returns its panic as an error.
func Protect(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic%s: %v", panicSite(), cause)
		}
	}()
	return f()
}

// panicSite returns " at file:line" while a panic unwinds. A bad argument panics
// inside package problem, so it looks past that to the caller.
func panicSite() string {
	const deferredFrames = 3 // runtime.Callers, this function and the one that recovers
	var stack [32]uintptr
	frames := runtime.CallersFrames(stack[:runtime.Callers(deferredFrames, stack[:])])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if name, _, _ := strings.Cut(path.Base(frame.Function), "."); name != "runtime" && name != "problem" {
			return fmt.Sprintf(" at %s:%d", path.Base(frame.File), frame.Line)
		}
	}
	return ""
}

// Name returns what to call a strategy in an error: its String, or else the name
// of its function or type.
func Name[Strategy any](strategy Strategy) string {
	value := reflect.ValueOf(strategy)
	if !value.IsValid() {
		return "nil"
	}
	if named, ok := reflect.TypeAssert[fmt.Stringer](value); ok {
		return named.String()
	}
	if value.Kind() == reflect.Func && !value.IsNil() {
		return path.Base(runtime.FuncForPC(value.Pointer()).Name())
	}
	return value.Type().String()
}
