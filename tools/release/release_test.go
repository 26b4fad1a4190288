package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"runtime"
	"slices"
	"testing"
)

var sample = []file{{"grasp", 0o755, []byte("program")}, {"docs/page.md", 0o644, []byte("text")}}

func TestTarKeepsNamesModesAndContent(t *testing.T) {
	var archive bytes.Buffer
	must(t, packTar(&archive, "top", sample))
	unpacked, err := gzip.NewReader(&archive)
	must(t, err)
	entries := tar.NewReader(unpacked)
	for _, want := range sample {
		header, err := entries.Next()
		must(t, err)
		checkEntry(t, want, header.Name, header.FileInfo().Mode(), entries)
	}
}

func TestZipKeepsNamesModesAndContent(t *testing.T) {
	var archive bytes.Buffer
	must(t, packZip(&archive, "top", sample))
	entries, err := zip.NewReader(bytes.NewReader(archive.Bytes()), int64(archive.Len()))
	must(t, err)
	for i, want := range sample {
		content, err := entries.File[i].Open()
		must(t, err)
		checkEntry(t, want, entries.File[i].Name, entries.File[i].Mode(), content)
	}
}

func checkEntry(t *testing.T, want file, name string, mode fs.FileMode, content io.Reader) {
	t.Helper()
	data, err := io.ReadAll(content)
	must(t, err)
	if name != "top/"+want.name || mode != want.mode || !bytes.Equal(data, want.data) {
		t.Errorf("%s came back as %s, %s, %q", want.name, name, mode, data)
	}
}

func TestReleaseRefusesABadVersion(t *testing.T) {
	t.Chdir("../..")
	for _, version := range []string{"1.0.0", "v1", "v1.0.0 -X a.b=c", "../v1.0.0"} {
		if release(version, nil, t.TempDir()) == nil {
			t.Errorf("%q was taken for a version", version)
		}
	}
}

func TestTheLicencesOfOtherModulesArePassedOn(t *testing.T) {
	t.Chdir("../..")
	files, err := readLicences(runtime.GOOS, runtime.GOARCH)
	must(t, err)
	for _, name := range []string{"licences/go/LICENSE", "licences/github.com/nats-io/nats.go/LICENSE"} {
		if !slices.ContainsFunc(files, func(f file) bool { return f.name == name && len(f.data) > 0 }) {
			t.Errorf("%s is missing", name)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
