package layer

import (
	"fmt"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/lex"
)

// languages has, for each code page, the language bytes of dBASE that GDAL takes for it. 0x57, "ANSI", is not among them,
// since most programs write that whatever they mean. Nor are those of the pages 895 and 620, which GDAL cannot read either.
var languages = map[string]string{
	"437": "\x01\x0b\x0d\x0f\x11\x15\x18\x19\x1b", "850": "\x02\x0a\x0e\x10\x12\x14\x16\x1a\x1d\x25\x37", "852": "\x1f\x22\x23\x40\x64\x87",
	"737": "\x6a\x86", "857": "\x6b\x88", "860": "\x24", "861": "\x67", "863": "\x1c\x6c", "865": "\x08\x17\x66", "866": "\x26\x65",
	"874": "\x50\x7c", "932": "\x13\x7b", "936": "\x4d\x7a", "949": "\x4e\x79", "950": "\x4f\x78",
	"1250": "\xc8", "1251": "\xc9", "1252": "\x03\x58\x59", "1253": "\xcb", "1254": "\xca", "1255": "\x7d", "1256": "\x7e", "1257": "\xcc",
	"10000": "\x04", "10007": "\x96", "10029": "\x97",
}

// languagePage returns the number of a code page, or "".
func languagePage(language byte) string {
	for page, bytes := range languages {
		if strings.IndexByte(bytes, language) >= 0 {
			return page
		}
	}
	return ""
}

var codePage = lex.NewPattern(`(?i)^(?:(?:ansi|oem|cp|iso)[ _-]?)?(?:(?:8859[_-]?|2859)(\d+)|(\d+)|ldid/(\d{1,3}))$`)

// encodingNamed takes the names of a .cpg too, such as "1252", "ANSI 1251", "88591" and "LDID/31".
func encodingNamed(name string) (encoding.Encoding, error) {
	switch parts := codePage.FindStringSubmatch(name); {
	case parts == nil:
	case parts[1] != "":
		name = "iso-8859-" + parts[1]
	case parts[2] != "":
		name = "cp" + parts[2]
	default:
		var language byte
		_, _ = fmt.Sscan(parts[3], &language) // One that is too large stays 0, which has no page.
		name = "cp" + languagePage(language)
	}
	return decode.Encoding(name)
}
