package layer

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grasp/grasp/internal/input/gdaltest"
)

// dbfOf returns a table of one field, with one record.
func dbfOf(language byte, field, value string) []byte {
	data := make([]byte, 65)
	data[0], data[4], data[8], data[10], data[29] = 3, 1, 65, byte(1+len(value)), language
	copy(data[32:], field)
	data[43], data[48], data[64] = 'C', byte(len(value)), '\r'
	return []byte(string(data) + " " + value)
}

func readDBF(t *testing.T, data []byte, stated string) *Layer {
	t.Helper()
	l := new(Layer)
	table, err := openDBF(data)
	if err == nil {
		err = table.read(l, stated)
	}
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestLanguageBytesAreReadAsGDALReadsThem(t *testing.T) {
	t.Parallel()
	const text = "a\xb5\xa4\xc4\xe1\xe0\xb6z" // which is valid in every page, and in no two alike
	dir := t.TempDir()
	for language := range 256 {
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprintf("t%d.dbf", language)), dbfOf(byte(language), "name", text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	all, _ := gdaltest.Run(t, dir, "", "ogrinfo", "-ro", "-al", "-q", ".")
	compared := 0
	for _, listing := range strings.Split(all, "Layer name: t")[1:] {
		var language byte
		_, _ = fmt.Sscan(listing, &language)
		_, want, _ := strings.Cut(strings.TrimSpace(listing), "name (String) = ")
		if want == text { // GDAL knows no such language.
			continue
		}
		if compared++; strings.TrimSpace(readDBF(t, dbfOf(language, "name", text), "").Rows.String()) != want {
			t.Errorf("language %#x: got %q, want %q", language, readDBF(t, dbfOf(language, "name", text), "").Rows.String(), want)
		}
	}
	if compared < 50 {
		t.Errorf("GDAL knew only %d languages", compared)
	}
}

func TestEncodingsOfHeaders(t *testing.T) {
	for _, c := range []struct {
		language            byte
		stated, field, want string
	}{
		{0x1f, "", "ludno\x98\x86", "ludność"},
		{0x03, "LDID/31", "ludno\x98\x86", "ludność"},
		{0, "28592", "ludno\xb6\xe6", "ludność"},
		{0, "OEM 857", "\x98l\x87e", "İlçe"},
		{0x1f, "", "ludność", "ludność"},
		{0x1f, "", "населе"[:10], "насел"},
		{0x1f, "", "aнаселе"[:10], "aнасе"},
	} {
		if got := readDBF(t, dbfOf(c.language, c.field, "1"), c.stated).Fields[0]; got != c.want {
			t.Errorf("got %q for %+v", got, c)
		}
	}
}
