package command

import (
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/rule"
)

// ruleFlags say what a cover is worth and which choices are allowed. Like inputFlags, they keep their text.
func ruleFlags() (flags []cli.Flag) {
	for _, f := range rule.Flags() {
		switch f.Kind {
		case rule.Single:
			flags = append(flags, textFlag(f.Name, f.Usage))
		case rule.Repeatable:
			flags = append(flags, textsFlag(f.Name, f.Usage))
		case rule.Switch:
			flags = append(flags, boolFlag(new(bool), f.Name, f.Usage))
		}
	}
	return append(flags, textFlag("start", "today's plan is in `FILE`: an earlier JSON result, or a list or table of names; with -k, solve is free to change all of it"))
}

// rulesFrom returns what a command's ruleFlags say.
func rulesFrom(c *cli.Context) (format.Rules, error) {
	numbers := rule.Numbers{Count: parseInt, Share: parseShare, Quantity: func(text string) (float64, string, error) {
		x, unit, err := parseQuantity(text)
		return x, string(unit), err
	}}
	var stated rule.Stated
	var parsers []textParser
	for _, f := range rule.Flags() {
		if f.Kind != rule.Switch || c.Bool(f.Name) {
			parsers = append(parsers, textParser{f.Name, func(text string) error { return f.Parse(&stated, text, numbers) }})
		}
	}
	if err := parseTexts(c, parsers); err != nil {
		return format.Rules{}, err
	}
	return rule.As[format.Rules](stated), checkChange(c)
}

// parseShare reads "0.5" or "50%".
func parseShare(text string) (float64, error) {
	text = strings.TrimSpace(text)
	if number, ok := strings.CutSuffix(text, "%"); ok {
		text = strings.TrimSpace(number) + "e-2" // which, unlike a division, keeps the decimal exact
	}
	return parseNumber(text)
}
