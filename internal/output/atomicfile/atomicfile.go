// Package atomicfile writes files whole or not at all.
package atomicfile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// Write gives the file at path the content that write produces. If anything
// fails, an earlier file of that name is left as it was. A file that is replaced
// keeps its permissions, and a link is followed. A device or a pipe, which
// cannot be replaced, is written to directly. The writer is buffered.
func Write(path string, write func(io.Writer) error) error {
	return cannotWrite(path, replace(path, write))
}

// Check returns the error that would keep [Write] from starting, so that no work
// is spent on a file that cannot be written. It leaves nothing behind.
func Check(path string) error {
	switch old, err := os.Stat(path); {
	case err == nil && old.IsDir():
		return cannotWrite(path, errors.New("it is a folder"))
	case err == nil && !old.Mode().IsRegular():
		return nil // To open a pipe would wait for its reader.
	}
	target := resolved(path)
	if folder, err := os.Stat(filepath.Dir(target)); errors.Is(err, fs.ErrNotExist) || err == nil && !folder.IsDir() {
		return cannotWrite(path, fmt.Errorf("there is no folder %s", filepath.Dir(target)))
	}
	f, err := createBeside(target)
	if err == nil {
		err = errors.Join(f.Close(), os.Remove(f.Name()))
	}
	return cannotWrite(path, err)
}

// resolved follows the links in a path, though the last may lead to a file that is yet to be written.
func resolved(path string) string {
	const mostLinks = 40 // as Linux follows; more are a circle
	for range mostLinks {
		folder, name := filepath.Split(path) // Unlike Dir, it leaves "link/.." as it is.
		folder, err := filepath.EvalSymlinks(cmp.Or(folder, "."))
		if err != nil {
			break
		}
		path = filepath.Join(folder, name)
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = target; !filepath.IsAbs(target) {
			path = folder + string(filepath.Separator) + target
		}
	}
	return path
}

// Same reports whether two paths name one regular file, or would once it is written.
func Same(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil || errB == nil {
		return os.SameFile(infoA, infoB) && infoA.Mode().IsRegular()
	}
	a, b = resolved(a), resolved(b)
	infoA, _ = os.Stat(filepath.Dir(a)) // A folder that is missing is like no other.
	infoB, _ = os.Stat(filepath.Dir(b))
	a, b = filepath.Base(a), filepath.Base(b)
	ignoresCase := runtime.GOOS == "windows" || runtime.GOOS == "darwin"
	return os.SameFile(infoA, infoB) && (a == b || ignoresCase && strings.EqualFold(a, b))
}

func createBeside(path string) (*os.File, error) {
	return os.OpenFile(filepath.Join(filepath.Dir(path), ".grasp-"+rand.Text()+".tmp"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok { // It may name the temporary file.
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func replace(path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(fill(f, write), f.Close())
	}
	path = resolved(path)
	f, err := createBeside(path)
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(f.Name()) }() // It is gone already after the rename.
	if exists {
		_ = f.Chmod(old.Mode().Perm()) // Not every file system has permissions.
	}
	if err = fill(f, write); err == nil {
		err = f.Sync()
	}
	if err = errors.Join(err, f.Close()); err != nil {
		return err
	}
	return os.Rename(f.Name(), path)
}

func fill(f *os.File, write func(io.Writer) error) error {
	w := bufio.NewWriterSize(f, 1<<16)
	if err := write(w); err != nil {
		return err
	}
	return w.Flush()
}
