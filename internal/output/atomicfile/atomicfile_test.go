package atomicfile_test

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/grasp/grasp/internal/output/atomicfile"
)

func Example() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "report.txt")
	fmt.Println(atomicfile.Write(path, writing("first", nil)))
	fmt.Println(atomicfile.Write(path, writing("half of the sec", io.ErrShortWrite)) != nil)
	text, _ := os.ReadFile(path)
	fmt.Println(string(text))
	// Output:
	// <nil>
	// true
	// first
}

func writing(text string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		fmt.Fprint(w, text)
		return err
	}
}

func TestFailureLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	err := atomicfile.Write(filepath.Join(dir, "a"), writing(strings.Repeat("x", 1<<20), io.ErrShortWrite))
	if left, _ := os.ReadDir(dir); !errors.Is(err, io.ErrShortWrite) || len(left) > 0 {
		t.Errorf("got the error %v and the files %v", err, left)
	}
	path := filepath.Join(dir, "no", "a")
	if err := atomicfile.Write(path, writing("x", nil)); !errors.Is(err, os.ErrNotExist) || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") {
		t.Errorf("got the error %v", err)
	}
}

func TestKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("links and permissions are Unix's")
	}
	file, link := filepath.Join(t.TempDir(), "file"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.WriteFile(file, []byte("old"), 0o600), os.Symlink(file, link), atomicfile.Write(link, writing("new", nil))); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(file)
	if info, err := os.Stat(file); err != nil || string(text) != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("got %q, %v, %v", text, info, err)
	}
}

func TestCheck(t *testing.T) {
	dir := t.TempDir()
	if err := atomicfile.Check(filepath.Join(dir, "new")); err != nil {
		t.Error(err)
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("it left %v behind", left)
	}
	faults := map[string]string{dir: "it is a folder", filepath.Join(dir, "no", "file"): "there is no folder"}
	if runtime.GOOS != "windows" && os.Getuid() != 0 {
		locked := filepath.Join(dir, "locked")
		if err := os.Mkdir(locked, 0o500); err != nil {
			t.Fatal(err)
		}
		faults[filepath.Join(locked, "file")] = "permission denied"
	}
	for path, want := range faults {
		if err := atomicfile.Check(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", path, err, want)
		}
	}
}
