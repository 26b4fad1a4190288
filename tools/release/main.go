// Release builds the archives of a release, with their checksums. From the root
// of the repository:
//
//	go run ./tools/release v1.0.0
//
// The same commit, version and Go toolchain give the same bytes.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

const allTargets = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"

func main() {
	out := flag.String("out", "dist", "the folder for the archives")
	targets := flag.String("targets", allTargets, "the systems to build for")
	flag.Parse()
	log.SetFlags(0)
	if flag.NArg() != 1 {
		log.Fatal("usage: go run ./tools/release [-out DIR] [-targets OS/ARCH,...] VERSION")
	}
	if err := release(flag.Arg(0), strings.Split(*targets, ","), *out); err != nil {
		log.Fatal(err)
	}
}

var semanticVersion = regexp.MustCompile(`^v\d+\.\d+\.\d+(-[0-9A-Za-z.-]+)?$`)

func release(version string, targets []string, out string) error {
	if !semanticVersion.MatchString(version) {
		return fmt.Errorf("the version %q is not of the form v1.2.3", version)
	}
	manual, err := readFiles("LICENSE", "README.md", "docs", "testdata")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, target := range targets {
		system, arch, _ := strings.Cut(target, "/")
		program, err := build(version, system, arch)
		if err != nil {
			return fmt.Errorf("building for %s: %w", target, err)
		}
		folder := strings.Join([]string{"grasp", version, system, arch}, "_")
		name, pack := folder+".tar.gz", packTar
		if system == "windows" {
			name, pack = folder+".zip", packZip
		}
		licences, err := readLicences(system, arch)
		if err != nil {
			return err
		}
		var archive bytes.Buffer
		if err := pack(&archive, folder, slices.Concat([]file{program}, manual, licences)); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(out, name), archive.Bytes(), 0o644); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive.Bytes()), name)
		log.Print(filepath.Join(out, name))
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums.Bytes(), 0o644)
}

// goCommand returns a call of the go command for a target.
func goCommand(system, arch string, arguments ...string) *exec.Cmd {
	command := exec.Command("go", arguments...)
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch)
	command.Stderr = os.Stderr
	return command
}

func build(version, system, arch string) (program file, err error) {
	scratch, err := os.MkdirTemp("", "grasp-release")
	if err != nil {
		return file{}, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	program = file{name: "grasp", mode: 0o755}
	if system == "windows" {
		program.name += ".exe"
	}
	path := filepath.Join(scratch, program.name)
	compile := goCommand(system, arch, "build", "-trimpath", "-o", path,
		"-ldflags", "-s -w -X github.com/grasp/grasp/internal/version.releaseVersion="+version, "./cmd/grasp")
	if err := compile.Run(); err != nil {
		return file{}, err
	}
	program.data, err = os.ReadFile(path)
	return program, err
}

// A file is an entry of an archive.
type file struct {
	name string // with slashes
	mode fs.FileMode
	data []byte
}

// stamp is the time of every entry, so that archives can be built again.
var stamp = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

// readFiles reads the given files, and all that is in the given folders.
func readFiles(roots ...string) (files []file, err error) {
	for _, root := range roots {
		err = errors.Join(err, fs.WalkDir(os.DirFS("."), root, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			data, err := os.ReadFile(name)
			files = append(files, file{name, 0o644, data})
			return err
		}))
	}
	return files, err
}

func packTar(w io.Writer, folder string, files []file) error {
	packed := gzip.NewWriter(w)
	archive := tar.NewWriter(packed)
	for _, f := range files {
		if err := archive.WriteHeader(&tar.Header{Name: folder + "/" + f.name, Mode: int64(f.mode), Size: int64(len(f.data)), ModTime: stamp}); err != nil {
			return err
		}
		if _, err := archive.Write(f.data); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), packed.Close())
}

func packZip(w io.Writer, folder string, files []file) error {
	archive := zip.NewWriter(w)
	for _, f := range files {
		header := &zip.FileHeader{Name: folder + "/" + f.name, Method: zip.Deflate, Modified: stamp}
		header.SetMode(f.mode)
		entry, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := entry.Write(f.data); err != nil {
			return err
		}
	}
	return archive.Close()
}

var licenceName = regexp.MustCompile(`(?i)^(licen[sc]e|copying|notice)`)

// readLicences returns the licences and notices of Go and of every other module in
// the command, which ask to be passed on with a binary.
func readLicences(system, arch string) (files []file, err error) {
	const moduleAndFolder = `{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{else}}go {{.Root}}{{end}}`
	out, err := goCommand(system, arch, "list", "-deps", "-f", moduleAndFolder, "./cmd/grasp").Output()
	if err != nil {
		return nil, err
	}
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(string(out)))) {
		module, folder, _ := strings.Cut(strings.TrimSpace(line), " ")
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool { return e.IsDir() || !licenceName.MatchString(e.Name()) })
		if len(entries) == 0 {
			return nil, fmt.Errorf("%s has no licence file", module)
		}
		for _, entry := range entries {
			data, err := os.ReadFile(filepath.Join(folder, entry.Name()))
			if err != nil {
				return nil, err
			}
			files = append(files, file{path.Join("licences", module, entry.Name()), 0o644, data})
		}
	}
	return files, nil
}
