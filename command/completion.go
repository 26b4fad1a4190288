package command

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/format"
)

// completeWord is the first argument with which the scripts below ask for
// candidates. The words so far follow it; the last is the one being typed.
const completeWord = "__complete"

// Each script falls back on file names when it gets no candidates.
var completionScripts = map[string]string{
	"bash": `_PROGRAM_complete() {
  local IFS=$'\n'
  COMPREPLY=($("$1" __complete "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null))
}
complete -o default -F _PROGRAM_complete PROGRAM
`,
	"zsh": `#compdef PROGRAM
_PROGRAM_complete() {
  local -a found
  found=(${(f)"$("${words[1]}" __complete "${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( ${#found} )); then compadd -a found; else _files; fi
}
compdef _PROGRAM_complete PROGRAM
`,
	"fish": `function _PROGRAM_complete
  set -l words (commandline -opc)
  set -l typed (commandline -ct)
  set -l found (PROGRAM __complete $words[2..] "$typed" 2>/dev/null)
  if set -q found[1]
    printf '%s\n' $found
  else
    __fish_complete_path "$typed"
  end
end
complete -c PROGRAM -f -a '(_PROGRAM_complete)'
`,
}

var plainProgram = regexp.MustCompile(`^\w[\w.-]*$`)

func (a *app) completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print a script that makes a shell complete commands, flags and strategies",
		UsageText: "grasp completion bash|zsh|fish",
		Description: "In ~/.bashrc or ~/.zshrc write: eval \"$(grasp completion bash)\", or zsh.\n" +
			"In fish's config.fish write: grasp completion fish | source\n\n" + examples("grasp completion bash"),
		Action: func(c *cli.Context) error {
			script, ok := completionScripts[c.Args().First()]
			if !ok || c.NArg() > 1 {
				return usagef("completion needs the name of a shell: bash, zsh or fish")
			}
			// A main with plug-ins has a name of its own.
			program := strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe")
			if !plainProgram.MatchString(program) {
				program = "grasp"
			}
			_, err := fmt.Fprint(a.stdout, strings.ReplaceAll(script, "PROGRAM", program))
			return err
		},
	}
}

// complete prints the candidates for the last of the words.
func (a *app) complete(root *cli.App, words []string) {
	if len(words) == 0 {
		words = []string{""}
	}
	before, typed := words[:len(words)-1], words[len(words)-1]
	for _, candidate := range a.candidates(root, before, typed) {
		if strings.HasPrefix(candidate, typed) {
			fmt.Fprintln(a.stdout, candidate)
		}
	}
}

func (a *app) candidates(root *cli.App, before []string, typed string) (names []string) {
	if len(before) == 0 || before[0] == "help" {
		for _, command := range root.VisibleCommands() {
			names = append(names, command.Name)
		}
		return append(names, "--help", "--version")
	}
	switch command := root.Command(before[0]); {
	case command == nil:
		return nil
	case strings.HasPrefix(typed, "-"):
		for _, flag := range command.VisibleFlags() {
			names = append(names, dashed(flag.Names()[0]))
		}
		return append(names, "--help")
	}
	switch before[len(before)-1] {
	case "completion":
		return slices.Sorted(maps.Keys(completionScripts))
	case "--constructor":
		return a.kinds[0].constructors.names()
	case "--local-search":
		return a.kinds[0].localSearches.names()
	case "--format":
		for _, f := range format.Readable() {
			names = append(names, string(f))
		}
	case "--cover":
		return []string{"all"}
	case "--minimize":
		return []string{"sets", "cost"}
	}
	return names
}
