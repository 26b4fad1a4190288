package paper

// Pairs are the comparisons of the paper's three tables.
var Pairs = [numPairs][2]string{
	{"greedy", "bigstep:p=2"},
	{"greedy", "bigstep:p=4"},
	{"randomized", "bigstep:p=3"},
	{"randomized", "bigstep:p=4"},
	{"randomized", "best-of-bigsteps"},
}

const numPairs = 5

// Tables groups the Pairs by the question that they answer.
var Tables = [][]int{{0, 1}, {2, 3}, {4}}

// A Shape is the kind of random instance of a row.
type Shape struct {
	Elements int `json:"elements"`
	Sets     int `json:"sets"`
	MeanSize int `json:"mean_size"`
	K        int `json:"k"`
}

// A Row counts, for each of the Pairs, the strict wins of its first and its second.
type Row struct {
	Shape
	Wins [numPairs][2]int
}

// PublishedInstances is the number of instances behind each published row.
const PublishedInstances = 100

// Published holds the figures of Drona Pratap Chandu, "Big Step Greedy Heuristic
// for Maximum Coverage Problem". Some shapes have two rows there.
var Published = []Row{
	{Shape{1000, 100, 70, 10}, [numPairs][2]int{{9, 31}, {9, 49}, {16, 32}, {19, 39}, {7, 47}}},
	{Shape{1000, 100, 80, 10}, [numPairs][2]int{{18, 30}, {16, 47}, {34, 27}, {30, 28}, {7, 38}}},
	{Shape{1000, 150, 60, 15}, [numPairs][2]int{{18, 36}, {17, 59}, {49, 15}, {37, 32}, {18, 35}}},
	{Shape{1000, 150, 25, 5}, [numPairs][2]int{{2, 11}, {5, 20}, {11, 6}, {11, 10}, {2, 10}}},
	{Shape{1000, 150, 30, 5}, [numPairs][2]int{{3, 3}, {3, 7}, {4, 2}, {10, 3}, {2, 4}}},
	{Shape{1000, 150, 40, 5}, [numPairs][2]int{{3, 11}, {3, 18}, {8, 5}, {8, 9}, {2, 10}}},
	{Shape{1000, 150, 50, 5}, [numPairs][2]int{{3, 12}, {1, 26}, {6, 16}, {4, 16}, {0, 22}}},
	{Shape{1000, 150, 25, 5}, [numPairs][2]int{{1, 1}, {3, 10}, {6, 1}, {9, 5}, {4, 6}}},
	{Shape{1000, 150, 30, 5}, [numPairs][2]int{{0, 9}, {0, 18}, {9, 1}, {4, 5}, {2, 5}}},
	{Shape{1000, 150, 40, 5}, [numPairs][2]int{{5, 5}, {4, 15}, {7, 6}, {8, 8}, {3, 11}}},
	{Shape{1000, 150, 50, 5}, [numPairs][2]int{{3, 19}, {1, 36}, {3, 11}, {1, 26}, {0, 28}}},
	{Shape{1000, 150, 25, 10}, [numPairs][2]int{{6, 10}, {9, 29}, {26, 2}, {26, 6}, {10, 7}}},
	{Shape{1000, 150, 30, 10}, [numPairs][2]int{{4, 19}, {1, 29}, {23, 7}, {17, 7}, {10, 10}}},
	{Shape{1000, 150, 40, 10}, [numPairs][2]int{{5, 19}, {8, 33}, {26, 15}, {35, 12}, {12, 22}}},
	{Shape{1000, 150, 50, 10}, [numPairs][2]int{{10, 27}, {3, 50}, {27, 15}, {22, 23}, {10, 28}}},
	{Shape{1000, 150, 25, 15}, [numPairs][2]int{{10, 21}, {8, 33}, {49, 5}, {41, 9}, {32, 12}}},
	{Shape{1000, 150, 30, 15}, [numPairs][2]int{{10, 26}, {14, 45}, {38, 7}, {36, 5}, {23, 11}}},
	{Shape{1000, 150, 40, 15}, [numPairs][2]int{{12, 31}, {12, 53}, {42, 14}, {36, 17}, {18, 23}}},
	{Shape{1000, 150, 50, 15}, [numPairs][2]int{{16, 27}, {10, 57}, {45, 14}, {36, 23}, {25, 26}}},
	{Shape{1000, 150, 25, 20}, [numPairs][2]int{{9, 29}, {6, 53}, {52, 6}, {39, 11}, {30, 12}}},
	{Shape{1000, 150, 30, 20}, [numPairs][2]int{{17, 21}, {22, 39}, {55, 8}, {49, 10}, {29, 16}}},
	{Shape{1000, 150, 40, 20}, [numPairs][2]int{{15, 35}, {13, 51}, {62, 10}, {51, 14}, {36, 21}}},
	{Shape{1000, 150, 60, 5}, [numPairs][2]int{{2, 14}, {1, 25}, {9, 11}, {6, 17}, {3, 21}}},
	{Shape{1000, 150, 70, 5}, [numPairs][2]int{{3, 12}, {4, 31}, {8, 19}, {12, 25}, {2, 31}}},
	{Shape{1000, 150, 80, 5}, [numPairs][2]int{{6, 12}, {6, 26}, {9, 14}, {7, 17}, {2, 22}}},
	{Shape{1000, 150, 60, 10}, [numPairs][2]int{{11, 29}, {13, 38}, {26, 19}, {22, 17}, {9, 27}}},
	{Shape{1000, 150, 70, 10}, [numPairs][2]int{{15, 30}, {10, 46}, {21, 25}, {20, 28}, {3, 36}}},
	{Shape{1000, 150, 80, 10}, [numPairs][2]int{{10, 26}, {10, 43}, {32, 20}, {26, 27}, {11, 39}}},
	{Shape{1000, 150, 90, 5}, [numPairs][2]int{{8, 23}, {10, 40}, {17, 26}, {15, 28}, {3, 38}}},
	{Shape{1000, 150, 90, 10}, [numPairs][2]int{{11, 43}, {9, 64}, {23, 35}, {24, 43}, {8, 55}}},
}
