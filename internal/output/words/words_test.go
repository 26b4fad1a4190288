package words

import "testing"

func TestNumbersInWords(t *testing.T) {
	for _, c := range [][2]string{
		{Grouped(999), "999"}, {Grouped(1155486), "1,155,486"}, {Grouped(1234.5678), "1,234.5678"}, {Grouped(-123456), "-123,456"},
		{Plain(1e21), "1000000000000000000000"}, {ExactPercent(0.07), "7%"}, {ExactPercent(0.99999), "99.999%"},
		{Percent(0), "0%"}, {Percent(1e-9), "0.01%"}, {Percent(2.0 / 3), "66.67%"}, {Percent(1 - 1e-9), "99.99%"}, {Percent(1), "100%"},
		{GapPercent(0), "0%"}, {GapPercent(1.0 / 12), "8.34%"}, {GapPercent(0.07), "7.00%"}, {GapPercent(1e-15), "0.01%"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}
