package decode

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/grasp/grasp/internal/solver/hugepage"
)

// The errors of [Unpack] for data past its limits.
var (
	ErrTooLarge = errors.New("the data is too large")
	ErrLongLine = errors.New("the line is too long")
)

// foreign are the first bytes of files that people may try, and that we do not read.
var foreign = []struct{ magic, advice string }{
	{"\xd0\xcf\x11\xe0", "an .xls workbook, or one with a password; save it as plain .xlsx or as CSV"},
	{"\xfd7zXZ\x00", "packed with xz; unpack it, or use gzip"},
	{"\x28\xb5\x2f\xfd", "packed with zstd; unpack it, or use gzip"},
	{"BZh91AY", "packed with bzip2; unpack it, or use gzip"},
	{"PAR1\x15", "a Parquet file; save the table as CSV"},
	{"ARROW1\x00", "an Arrow or Feather file; save the table as CSV"},
	{"fgb\x03fgb", "a FlatGeobuf layer; convert it with ogr2ogr places.gpkg FILE"},
	{"\x89HDF", "an HDF5 file; save the table as CSV"},
	{"\x93NUMPY", "a NumPy array; save it as CSV"},
	{"\x80\x04\x95", "a Python pickle; save the data as JSON or as CSV"},
	{"\x80\x05\x95", "a Python pickle; save the data as JSON or as CSV"},
	{"X\n\x00\x00\x00", "an object that R saved; write it with write.csv"},
	{"RDX3\nX\n", "a workspace that R saved; write the table with write.csv"},
	{"MATLAB 5.0", "a MATLAB file; save the matrix as CSV"},
	{"7z\xbc\xaf", "packed with 7-Zip; unpack it, or use gzip"},
	{"\x89PNG", "a picture; save the table as .xlsx or as CSV"},
	{"\xff\xd8\xff", "a picture; save the table as .xlsx or as CSV"},
	{"%PDF-", "a PDF document; save the table as .xlsx or as CSV"},
}

// IsZip reports whether data is a zip archive, as a workbook is.
func IsZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// IsSQLite reports whether data is an SQLite database.
func IsSQLite(data []byte) bool { return bytes.HasPrefix(data, []byte("SQLite format 3\x00")) }

// IsShapefile reports whether data starts as a .shp or a .shx does.
func IsShapefile(data []byte) bool { return bytes.HasPrefix(data, []byte("\x00\x00\x27\x0a")) }

// Unpack reads all of r, through gzip if it is packed. It stops as soon as it has
// more than maxBytes, or a line of more than maxLine bytes. Archives, databases, shapes and JSON,
// which have no lines to speak of, are held to maxBytes alone.
func Unpack(r io.Reader, maxBytes, maxLine int) ([]byte, error) {
	return UnpackInto(nil, r, maxBytes, maxLine)
}

// UnpackInto is [Unpack], but it overwrites the buffer if that has room for the data.
func UnpackInto(buffer []byte, r io.Reader, maxBytes, maxLine int) ([]byte, error) {
	size := regularSize(r)
	buffered := bufio.NewReader(r)
	r = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" { // An error comes again with the next read.
		unpacker, err := gzip.NewReader(buffered)
		if err != nil {
			return nil, fmt.Errorf("the gzip data is damaged: %w", err)
		}
		r, size = gzipReader{unpacker}, 0
	}
	if size > int64(maxBytes) {
		return nil, ErrTooLarge
	}
	data, err := readAll(buffer, r, int(size), maxBytes, maxLine)
	for _, f := range foreign {
		if bytes.HasPrefix(data, []byte(f.magic)) {
			return nil, errors.New("this is " + f.advice)
		}
	}
	return data, err
}

// regularSize returns the size of r if it is a regular file, or else 0.
func regularSize(r io.Reader) int64 {
	if f, ok := r.(fs.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// A gzipReader tells data that is cut short from data that ends.
type gzipReader struct{ *gzip.Reader }

func (g gzipReader) Read(p []byte) (int, error) {
	n, err := g.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = fmt.Errorf("the gzip data is damaged or cut short: %w", err)
	}
	return n, err
}

// readAll fills blocks and joins them once, so it allocates twice what it reads,
// or just that much if the expected size is right.
func readAll(buffer []byte, r io.Reader, expected, maxBytes, maxLine int) ([]byte, error) {
	const maxRead = 1 << 20
	var full [][]byte
	block := buffer[:0]
	if cap(block) <= expected {
		block = hugepage.Make[byte](expected + 512)[:0]
	}
	total, lines := 0, lineMeter{limit: maxLine}
	for {
		if len(block) == cap(block) {
			full = append(full, block)
			block = make([]byte, 0, min(total, 4*maxRead))
		}
		n, err := r.Read(block[len(block):min(cap(block), len(block)+maxRead)])
		fresh := block[len(block) : len(block)+n]
		block = block[:len(block)+n]
		if total += n; total > maxBytes {
			return nil, ErrTooLarge
		}
		if over := lines.add(fresh); over >= 0 {
			data := bytes.Join(append(full, block[:len(block)-n+over]), nil)
			start := bytes.TrimLeft(data, " \t\r\n\x00\xef\xbb\xbf\xfe\xff")
			if !IsZip(data) && !IsSQLite(data) && !IsShapefile(data) && !bytes.HasPrefix(start, []byte("{")) && !bytes.HasPrefix(start, []byte("[[")) {
				return nil, &Error{lineAt(data, len(data)), ErrLongLine}
			}
			lines.limit = maxBytes
		}
		switch {
		case err == nil:
		case !errors.Is(err, io.EOF):
			return nil, err
		case full == nil:
			return block, nil
		default:
			return bytes.Join(append(full, block), nil), nil
		}
	}
}

// A lineMeter watches the length of lines that arrive in pieces.
type lineMeter struct{ limit, length int }

// add returns the place in data at which a line passes the limit, or -1. It looks
// back from the farthest place where the line may end, and so skips most bytes.
func (m *lineMeter) add(data []byte) int {
	for at := 0; at < len(data); {
		room := m.limit - m.length
		piece := data[at : at+min(len(data)-at-1, room)+1]
		end := len(piece) - 1
		for end >= 0 && piece[end] != '\n' && piece[end] != '\r' {
			end--
		}
		if end >= 0 {
			m.length = 0
		} else if len(piece) > room {
			return at + room
		}
		m.length += len(piece) - 1 - end
		at += len(piece)
	}
	return -1
}
