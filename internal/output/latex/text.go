// Package latex writes tables for papers. Every string that it is given is set as text,
// never as a command, and needs no font encoding but LaTeX's default.
package latex

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/grasp/grasp/internal/output/safetext"
)

// spellings are for the characters that do not stand for themselves.
var spellings = map[rune]string{
	'#': `\#`, '$': `{\char36}`, '%': `\%`, '&': `\&`, '_': `\_`, '{': `\{`, '}': `\}`,
	'\\': `\textbackslash{}`, '^': `\textasciicircum{}`, '~': `\textasciitilde{}`,
	'<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`, '"': `\texttt{\char34}`,
	'[': `{[}`, '*': `{*}`, // At the start of a row, they would belong to the end of the one before.

	'ß': `\ss{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`,
	'–': `\textendash{}`, '—': `\textemdash{}`, '‘': "{`}", '’': `{'}`, '“': "{``}", '”': `{''}`, '…': `\dots{}`, '\u00a0': `~`,
	'−': `$-$`, '×': `$\times$`, '±': `$\pm$`, '≤': `$\le$`, '≥': `$\ge$`, '°': `$^\circ$`, '²': `$^2$`, '³': `$^3$`, 'µ': `$\mu$`,
	'α': `$\alpha$`, 'β': `$\beta$`, 'γ': `$\gamma$`, 'δ': `$\delta$`, 'ε': `$\varepsilon$`, 'η': `$\eta$`, 'θ': `$\theta$`,
	'κ': `$\kappa$`, 'λ': `$\lambda$`, 'μ': `$\mu$`, 'π': `$\pi$`, 'ρ': `$\rho$`, 'σ': `$\sigma$`, 'τ': `$\tau$`, 'φ': `$\varphi$`,
	'χ': `$\chi$`, 'ω': `$\omega$`, 'Δ': `$\Delta$`, 'Σ': `$\Sigma$`, 'Ω': `$\Omega$`,
}

// accents are the commands for combining marks.
var accents = map[string]string{
	"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u", "\u0307": ".",
	"\u0308": `"`, "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0323": "d", "\u0327": "c",
}

// Text returns LaTeX in ASCII that prints s. A character that the default fonts lack
// is printed as its code point, as in [U+4E2D].
func Text(s string) string {
	var b strings.Builder
	var before rune
	for _, r := range norm.NFC.String(safetext.Terminal(s)) {
		parts := norm.NFD.String(string(r))
		switch letter, accent := parts[:1], accents[parts[1:]]; {
		case spellings[r] != "":
			b.WriteString(spellings[r])
		case r == '`' || r == before && strings.ContainsRune("-',", r): // which would make a ligature
			b.WriteString("{}" + letter)
		case r <= '~':
			b.WriteRune(r)
		case accent != "" && 'A' <= parts[0] && parts[0] <= 'z':
			if letter == "i" && accent != "d" {
				letter = `\i`
			}
			fmt.Fprintf(&b, `\%s{%s}`, accent, letter)
		default:
			fmt.Fprintf(&b, "{[}%U]", r)
		}
		before = r
	}
	return b.String()
}
