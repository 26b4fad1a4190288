package command

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"
)

// The flags below store into a variable, whose value beforehand is the default.
// A word in backquotes in the usage names the flag's value in the help text.

func boolFlag(to *bool, name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, Destination: to, DisableDefaultText: true}
}

func stringFlag(to *string, name, usage string) cli.Flag {
	return valueFlag(to, name, usage, func(text string) (string, error) { return text, nil })
}

// fileFlag refuses an empty name, which is most often a shell variable that is not set.
func fileFlag(to *string, name, usage string) cli.Flag {
	return valueFlag(to, name, usage, func(text string) (string, error) {
		if text == "" {
			return "", errors.New("it must be a file's name")
		}
		return text, nil
	})
}

// listFlag may be repeated. Its values are taken whole: names and specs hold commas.
func listFlag(to *[]string, name, usage string) cli.Flag {
	return &cli.GenericFlag{Name: name, Usage: usage + " (repeatable)", Value: flagValue{set: func(text string) error {
		*to = append(*to, text)
		return nil
	}}}
}

// intFlag takes a whole number of at least least.
func intFlag(to *int, name string, least int, usage string) cli.Flag {
	return valueFlag(to, name, usage, func(text string) (int, error) { return parseInt(text, least) })
}

// numberFlag takes a finite number, zero or more.
func numberFlag(to *float64, name, usage string) cli.Flag {
	return valueFlag(to, name, usage, parseNumber)
}

// durationFlag takes a time above zero; a bare number is seconds.
func durationFlag(to *time.Duration, name, usage string) cli.Flag {
	return valueFlag(to, name, usage, parseDuration)
}

// seedFlag is --seed, which is 1 by default.
func seedFlag(to *uint64) cli.Flag {
	*to = 1
	return valueFlag(to, "seed", "draw random numbers from seed `S`", func(text string) (uint64, error) {
		seed, err := strconv.ParseUint(text, 10, 64)
		if err != nil {
			return 0, errors.New("it must be a whole number, 0 or more")
		}
		return seed, nil
	})
}

// valueFlag takes whatever parse reads.
func valueFlag[T comparable](to *T, name, usage string, parse func(string) (T, error)) cli.Flag {
	value := flagValue{set: func(text string) (err error) {
		*to, err = parse(text)
		return err
	}, text: new(string), count: new(int)}
	if *to != *new(T) {
		*value.text = fmt.Sprint(*to)
	}
	return &cli.GenericFlag{Name: name, Usage: usage, Value: value}
}

type flagValue struct {
	set   func(string) error
	text  *string // the default, for the help text, and then what was given; or nil
	count *int    // how often it was given; nil with text
}

func (v flagValue) Set(text string) error {
	if v.text != nil {
		*v.text, *v.count = text, *v.count+1
	}
	return v.set(text)
}

// Count serves [cli.Context.Count].
func (v flagValue) Count() int { return *cmp.Or(v.count, new(0)) }

func (v flagValue) String() string { return *cmp.Or(v.text, new("")) }

// category puts flags under a heading of the help text. Headings are sorted.
func category(heading string, flags []cli.Flag) []cli.Flag {
	for _, flag := range flags {
		switch flag := flag.(type) {
		case *cli.GenericFlag:
			flag.Category = heading
		case *cli.BoolFlag:
			flag.Category = heading
		case *cli.StringFlag:
			flag.Category = heading
		}
	}
	return flags
}

// parseInt reads decimals only: 010 is ten.
func parseInt(text string, least int) (int, error) {
	n, err := strconv.Atoi(text)
	if errors.Is(err, strconv.ErrRange) && n > 0 {
		return 0, errors.New("it is too large")
	}
	if err != nil || n < least {
		return 0, fmt.Errorf("it must be a whole number, %d or more", least)
	}
	return n, nil
}

func parseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !(x >= 0) || math.IsInf(x, 0) || strings.ContainsAny(text, "xX") {
		return 0, errors.New("it must be a number, 0 or more, such as 1500 or 2.5")
	}
	return math.Abs(x), nil
}

func parseDuration(text string) (time.Duration, error) {
	if _, err := parseNumber(text); err == nil {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d <= 0 {
		return 0, errors.New("it must be a time above zero, such as 500ms, 10s or 2m")
	}
	return d, nil
}

// flagsFirst returns the command's name, then its flags, then its other arguments,
// because the parser stops reading flags at the first argument that is none.
func flagsFirst(command *cli.Command, args []string) ([]string, error) {
	flags, others, files := []string{command.Name}, []string{"--"}, map[string]string{}
	for i := 0; i < len(args); i++ {
		arg := args[i]
		if arg == "--" {
			others = append(others, args[i+1:]...)
			break
		}
		if arg == "-" || !strings.HasPrefix(arg, "-") {
			others = append(others, arg)
			continue
		}
		name, value, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		if slices.Contains(cli.HelpFlag.Names(), name) {
			return []string{command.Name, "--help"}, nil
		}
		flag := findFlag(command, name)
		if flag == nil {
			return nil, unknownFlag(command, name)
		}
		flags = append(flags, arg)
		if takesValue(flag) && !hasValue {
			// A flag in place of the value is a slip; --include=--json still names such a set.
			if i++; i == len(args) || strings.HasPrefix(args[i], "--") && findFlag(command, args[i][2:]) != nil {
				return nil, usagef("%s needs a value", dashed(name))
			}
			flags, value = append(flags, args[i]), args[i]
		}
		// Of a plain value the last counts, but a file must not be dropped in silence.
		if earlier, again := files[name]; again && earlier != value {
			return nil, usagef("%s takes one file, but got %s and %s; give one, or put their rows into one", dashed(name), earlier, value)
		} else if namesOneFile(flag) {
			files[name] = value
		}
	}
	return append(flags, others...), nil
}

func findFlag(command *cli.Command, name string) cli.Flag {
	for _, flag := range command.Flags {
		if slices.Contains(flag.Names(), name) {
			return flag
		}
	}
	return nil
}

func takesValue(flag cli.Flag) bool {
	documented, ok := flag.(cli.DocGenerationFlag)
	return ok && documented.TakesValue()
}

// namesOneFile reports whether a flag's value is a file or a folder, and it cannot be repeated.
func namesOneFile(flag cli.Flag) bool {
	documented, ok := flag.(cli.DocGenerationFlag)
	if !ok {
		return false
	}
	usage := documented.GetUsage()
	return (strings.Contains(usage, "`FILE") || strings.Contains(usage, "`DIR")) && !strings.Contains(usage, "(repeatable)")
}

func unknownFlag(command *cli.Command, name string) error {
	if k, ok := strings.CutPrefix(name, "k"); ok && findFlag(command, "k") != nil {
		if _, err := parseInt(k, 0); err == nil {
			return usagef("write -k %s, with a blank", k)
		}
	}
	var names []string
	for _, flag := range command.Flags {
		names = append(names, flag.Names()...)
	}
	if near := nearest(name, names); near != "" {
		return usagef("%s has no flag %s; the nearest is %s", command.Name, dashed(name), dashed(near))
	}
	return usagef("%s has no flag %s", command.Name, dashed(name))
}

// dashed returns a flag's name as it is typed.
func dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}

// noArguments refuses arguments for a command that takes flags alone.
func noArguments(c *cli.Context) error {
	if c.Args().Present() {
		return usagef("%s takes only flags, but got %q", c.Command.Name, c.Args().First())
	}
	return nil
}

// examples returns the part of a command's description that shows how to call it.
// A test runs each line from the root of the repository.
func examples(lines ...string) string {
	return "Example:\n  " + strings.Join(lines, "\n  ")
}

// nearest returns the name that a word is a slip for, or "" if none is close: one
// that differs in at most two letters in a row, or that starts or ends with the word.
func nearest(word string, names []string) (best string) {
	word = strings.ToLower(word)
	most := 0
	for _, name := range names {
		shorter, head, tail := min(len(word), len(name)), 0, 0
		for head < shorter && word[head] == name[head] {
			head++
		}
		for head+tail < shorter && word[len(word)-1-tail] == name[len(name)-1-tail] {
			tail++
		}
		same := head + tail
		slip := same >= 3 && max(len(word), len(name))-same <= 2
		if same > most && (slip || head == len(word) || strings.HasSuffix(name, "-"+word)) {
			best, most = name, same
		}
	}
	return best
}
