package latex_test

import (
	"fmt"

	"github.com/grasp/grasp/internal/output/latex"
)

// The tests of package compare give such names to pdflatex.
func ExampleText() {
	for _, name := range []string{`50% & \input{x}_1`, "[1]--¿*", "Zu\u0308rich, Nîmes, Łódź", "α≤1\n東"} {
		fmt.Println(latex.Text(name))
	}
	// Output:
	// 50\% \& \textbackslash{}input\{x\}\_1
	// {[}1]-{}-{[}U+00BF]{*}
	// Z\"{u}rich, N\^{\i}mes, \L{}\'{o}d\'{z}
	// $\alpha$$\le$1\textbackslash{}n{[}U+6771]
}
