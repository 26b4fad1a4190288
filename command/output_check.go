package command

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/output/atomicfile"
	"github.com/grasp/grasp/internal/output/gpkgwrite"
)

// checkOutputs finds what would keep the files from being written, before a long search is spent on
// them, and sees that none takes the place of an input or of another output.
func (a *app) checkOutputs(outputs []outputFile, inputs []string) error {
	for i, file := range outputs {
		if err := file.checkName(); err != nil {
			return err
		}
		if err := a.checkOverwrite(file.path, outputs[:i], inputs); err != nil {
			return err
		}
		check := atomicfile.Check
		if file.flag == "gpkg" {
			check = func(path string) error { return gpkgwrite.Check(path, "sites", "reach", "demand", "other_sites") }
		}
		if err := check(file.path); err != nil {
			return err
		}
	}
	return nil
}

// checkSummaryFolder sees that the summary of an experiment takes the place of no file that the command line names.
func checkSummaryFolder(c *cli.Context, folder string, others []string) error {
	inputs := slices.Concat(c.Args().Slice(), others)
	for _, flag := range c.LocalFlagNames() {
		inputs = append(inputs, c.String(flag))
	}
	for _, name := range []string{"summary.csv", "report.html"} {
		path := filepath.Join(folder, name)
		if _, err := os.Stat(path); err == nil && folder != "" && slices.ContainsFunc(inputs, func(input string) bool { return atomicfile.Same(path, input) }) {
			return usagef("%s is an input, and would be overwritten by the summary; rename it, or choose another folder", path)
		}
	}
	return nil
}

// foreignExtensions promise what no output is, so that its program would call the file damaged.
var foreignExtensions = []string{".xlsx", ".xls", ".ods", ".docx", ".pdf", ".png", ".jpg", ".svg", ".shp", ".shx", ".dbf", ".prj", ".cpg", ".kml", ".gz", ".zip"}

func (f outputFile) checkName() error {
	switch extension := strings.ToLower(filepath.Ext(f.path)); {
	case f.path == "-":
		return usagef("standard output holds the result; give a file's name in place of -")
	case f.flag == "gpkg" && extension != ".gpkg":
		return usagef("the name of a GeoPackage must end in .gpkg, or a GIS does not open it")
	case f.flag != "gpkg" && extension == ".gpkg":
		return usagef("--%s writes no GeoPackage; for that, use --gpkg %s", f.flag, f.path)
	case slices.Contains(foreignExtensions, extension):
		return usagef("cannot write %s: grasp writes no %s files; choose another name", f.path, extension)
	}
	return nil
}

func (a *app) checkOverwrite(path string, earlier []outputFile, inputs []string) error {
	refuse := func(why string) error {
		return usagef("%s %s, and would be overwritten; choose another name", path, why)
	}
	old, err := os.Stat(path)
	exists := err == nil && old.Mode().IsRegular()
	for _, input := range inputs {
		switch input, _ = decode.CutSheet(input); {
		case input == "":
		case input == stdinName:
			if exists && os.SameFile(old, fileBehind(a.stdin)) {
				return refuse("is the file on standard input")
			}
		case atomicfile.Same(path, input):
			return refuse("is named twice")
		case exists && holds(input, old):
			return refuse("is in the input folder " + input)
		}
	}
	if slices.ContainsFunc(earlier, func(other outputFile) bool { return atomicfile.Same(path, other.path) }) {
		return refuse("is named twice")
	}
	if exists && os.SameFile(old, fileBehind(a.stdout)) && !strings.HasPrefix(path, "/dev/") { // With /dev/stdout, that is what the user wants.
		return refuse("takes standard output too")
	}
	return nil
}

// holds reports whether a file is in a folder or below it, under any name, or is linked from there.
func holds(folder string, file fs.FileInfo) (found bool) {
	// With the separator, a link to a folder is followed. What cannot be listed cannot be read either.
	_ = filepath.WalkDir(folder+string(filepath.Separator), func(path string, _ fs.DirEntry, _ error) error {
		if info, err := os.Stat(path); err == nil && os.SameFile(info, file) {
			found = true
			return fs.SkipAll
		}
		return nil
	})
	return found
}

// fileBehind returns what a stream reads or writes, or nil, which is like no other file.
func fileBehind(stream any) (info fs.FileInfo) {
	if file, ok := stream.(*os.File); ok {
		info, _ = file.Stat()
	}
	return info
}
