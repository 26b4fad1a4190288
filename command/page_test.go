package command_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/internal/output/page/pagetest"
)

// checkPage writes a report, opens it in a browser, and looks for the texts.
func checkPage(t *testing.T, name string, args []string, texts ...string) {
	t.Helper()
	file := filepath.Join(t.TempDir(), "report.html")
	output(t, append(args, "--report", file)...)
	if info, err := os.Stat(file); err != nil || info.Size() >= 5e6 {
		t.Fatalf("the page is missing or too large: %v, %v", info, err)
	}
	shown := pagetest.Open(t, file, name)
	for _, text := range texts {
		if !strings.Contains(shown, text) {
			t.Errorf("%s: no %q in\n%s", name, text, shown)
		}
	}
}

func TestPageOfAnAnswer(t *testing.T) {
	t.Parallel()
	checkPage(t, "town", slices.Concat([]string{"solve", "-k", "8", "--alternatives", "3", "--start", "../testdata/town-today.txt",
		"--include", "Harbour Chapel", "--exclude", "Ashby Hall", "--title", "Clinics <2030>", "--words", "site=clinics,weight=people,place=blocks,cost=euros"}, townArgs),
		"Clinics <2030>", "8 clinics reach 66,657 people within 900 m.", "75.22% of 88,611. It is proven optimal", "not reached", "euros",
		"Choose at most 8 clinics", "every block that is at most 900 m away", "among the chosen: Harbour Chapel.", "Ruled out in advance: Ashby Hall.",
		"new clinic", "kept clinic", "fixed clinic", "dropped clinic", "The largest blocks left out", "How far to the nearest clinic",
		"Harbour Chapel", "Changes to the plan", "3 of 3")
}

func TestPageOfATravelTable(t *testing.T) {
	t.Parallel()
	const places = "../testdata/places/"
	checkPage(t, "travel", []string{"solve", places + "drive.csv", "--demand", places + "areas.geojson", "--sites", places + "stations.csv", "--radius", "5", "-k", "1"},
		"1 station reaches 12 people within 5 min.", "in the colour of the nearest station", "12 min")
}

func TestPageOfSanFrancisco(t *testing.T) {
	t.Parallel()
	checkPage(t, "stores", []string{"solve", sharedFile(t, "distances/sf-stores.csv"), "--demand", sharedFile(t, "gis/sf-tracts.csv"), "--sites", sharedFile(t, "gis/sf-sites.csv"),
		"--radius", "5000", "-k", "4", "--words", "site=stores,unit=m"}, "4 stores reach 875,247 people within 5 km.", "The stores and the places, to scale")
}

func TestPageOfACover(t *testing.T) {
	t.Parallel()
	checkPage(t, "cover", []string{"solve", "../testdata/cases/markup.csv", "--cover", "100%"},
		"<b>x</b>", "=1+1", "fewer sets cannot cover 100%")
}

func TestPageOfACurve(t *testing.T) {
	t.Parallel()
	checkPage(t, "curve", slices.Concat([]string{"curve", "--max-k", "12"}, townArgs),
		"57.87% with 5 sites; 81.09% with 10 sites", "The answer with 12 sites", "100%: ")
}

func TestPagesOfRealMaps(t *testing.T) {
	t.Parallel()
	quick := []string{"--constructor", "greedy", "--local-search", "none", "--iterations", "1", "--no-bound"}
	checkPage(t, "manhattan", append([]string{"solve", sharedFile(t, "points/manhattan.csv"), "--radius", "400", "-k", "50"}, quick...),
		"1,122,885", "below the optimum", "within 400 m")
	checkPage(t, "large", append([]string{"solve", sharedFile(t, "points/bds-demand.csv"), "--sites", sharedFile(t, "points/bds-sites.csv"),
		"--radius", "3.25", "-k", "20"}, quick...), "3,532,174", "of 100,000")
}
