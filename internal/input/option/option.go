// Package option names the ways in which a user can steer reading. A fault's remedy and
// a file's plan are made of these, and only package spell knows what a command line calls them.
package option

// A Name is that of an option.
type Name string

// The options that say how a file is written.
const (
	Format      Name = "format"
	Sheet       Name = "sheet"
	Encoding    Name = "encoding"
	Delimiter   Name = "delimiter"
	Header      Name = "header"
	NoHeader    Name = "no header"
	Columns     Name = "columns"
	SiteColumns Name = "site columns"
	Decimal     Name = "decimal"
	Split       Name = "split"
	SkipRows    Name = "skip rows"
	Fill        Name = "fill"
	CRS         Name = "crs"
)

// The options that say what a file means.
const (
	Transpose  Name = "transpose"
	Counts     Name = "counts"
	Directed   Name = "directed"
	Branches   Name = "branches"
	Radius     Name = "radius"
	AnyRadius  Name = "any radius"
	AtLeast    Name = "at least"
	Conflicts  Name = "conflicts"
	Unmatched  Name = "unmatched"
	InputLimit Name = "input limit"
)

// The options that name other files.
const (
	Sites       Name = "sites"
	Demand      Name = "demand"
	Weights     Name = "weights"
	Costs       Name = "costs"
	Groups      Name = "groups"
	Only        Name = "only"
	IncludeFrom Name = "include from"
)

// The options of the question and its rules.
const (
	Budget   Name = "budget"
	Exclude  Name = "exclude"
	Levels   Name = "levels"
	Times    Name = "times"
	Bands    Name = "bands"
	Quota    Name = "quota"
	Apart    Name = "apart"
	By       Name = "by"
	Floor    Name = "floor"
	Add      Name = "add"
	Close    Name = "close"
	Move     Name = "move"
	Capacity Name = "capacity"
)

// A Setting is an option with its value. A switch has none.
type Setting struct {
	Name  Name
	Value string
}

// Is returns the option with a value.
func (n Name) Is(value string) Setting { return Setting{n, value} }

// On returns the setting of a switch.
func (n Name) On() Setting { return Setting{Name: n} }
