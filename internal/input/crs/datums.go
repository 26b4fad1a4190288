package crs

//go:generate go test -run TestDatumNames -update

import (
	_ "embed"
	"strings"
	"sync"

	"github.com/grasp/grasp/internal/input/lex"
)

// datumNames has a line for each datum that goes by several names: all of them, folded, and its usual one first.
//
//go:embed datums.txt
var datumNames string

var usualNames = sync.OnceValue(func() map[string]string {
	usual := map[string]string{}
	for line := range strings.Lines(datumNames) {
		if names := strings.Fields(line); names[0] != "#" {
			for _, name := range names[1:] {
				usual[name] = names[0]
			}
		}
	}
	return usual
})

// modernDatum is the key of all datums that were fixed by satellites, and so agree with WGS 84 within about two metres.
const modernDatum = "wgs84"

var modernDatums = lex.NewPattern(`^(wgs(19)?84|worldgeodeticsystem1984|etr[sf]|europeanterrestrial|euref|itrf|internationalterrestrial|` +
	`nad(19)?83|northamerican1983|gda|geocentricofaustralia|nzgd2000|newzealandgeodetic2000|sirgas|sistemadereferenciageocentrico|` +
	`rgf(19)?93|reseaugeodesiquefrancais1993|sweref99|irenet95|rdn2008|retedinamicanazionale|jgd20|japanesegeodetic20|china2000|cgcs2000|` +
	`korea2000|geocentricofkorea|koreangeodetic2002|twd(19)?97|taiwan1997|svy21|hartebeesthoek|magna|marcogeocentriconacional|mexicoitrf)`)

// foldDatum drops what dialects add to a name or leave out. A datum is the same from whichever meridian it is counted.
func foldDatum(name string) string {
	key := strings.ReplaceAll(fold(strings.TrimPrefix(name, "D_")), "datum", "")
	for suffix := range strings.FieldsSeq("ensemble paris ferro rome jakarta madrid lisbon oslo bern bogota brussels stockholm athens") {
		if rest := strings.TrimSuffix(key, suffix); rest != "" {
			key = rest
		}
	}
	return key
}

// datumKey returns the same text for datums that agree, however a dialect spells them.
func datumKey(name string) string {
	key := foldDatum(name)
	if !modernDatums.MatchString(key) && usualNames()[key] != "" {
		key = usualNames()[key]
	}
	if modernDatums.MatchString(key) {
		return modernDatum
	}
	return key
}
