package decode

import (
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// codePages are those of DOS, Windows and the Macintosh that the indexes of x/text do not know by their numbers.
var codePages = map[string]encoding.Encoding{
	"cp65001": unicode.UTF8, "cp874": charmap.Windows874, "cp10000": charmap.Macintosh, "cp10007": charmap.MacintoshCyrillic,
	"cp932": japanese.ShiftJIS, "cp936": simplifiedchinese.GBK, "cp949": korean.EUCKR, "cp950": traditionalchinese.Big5,
	// Greek, Turkish and Icelandic under DOS, and Central European on the Macintosh
	"cp737":   upperHalf("ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩαβγδεζηθικλμνξοπρσςτυφχψ░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀ωάέήϊίόύϋώΆΈΉΊΌΎΏ±≥≤ΪΫ÷≈°∙·√ⁿ²■\u00a0"),
	"cp857":   upperHalf("ÇüéâäàåçêëèïîıÄÅÉæÆôöòûùİÖÜø£ØŞşáíóúñÑĞğ¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ºªÊËÈ\ufffdÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµ\ufffd×ÚÛÙìÿ¯´\u00ad±\ufffd¾¶§÷¸°¨·¹³²■\u00a0"),
	"cp861":   upperHalf("ÇüéâäàåçêëèÐðÞÄÅÉæÆôöþûÝýÖÜø£Ø₧ƒáíóúÁÍÓÚ¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0"),
	"cp10029": upperHalf("ÄĀāÉĄÖÜáąČäčĆćéŹźĎíďĒēĖóėôöõúĚěü†°Ę£§•¶ß®©™ę¨≠ģĮįĪ≤≥īĶ∂∑łĻļĽľĹĺŅņŃ¬√ńŇ∆«»…\u00a0ňŐÕőŌ–—“”‘’÷◊ōŔŕŘ‹›řŖŗŠ‚„šŚśÁŤťÍŽžŪÓÔūŮÚůŰűŲųÝýķŻŁżĢˇ"),
}

// An upperHalf is an encoding that x/text lacks. It has the characters of the bytes from 128 on; the others are ASCII.
type upperHalf string

func (h upperHalf) NewDecoder() *encoding.Decoder {
	return &encoding.Decoder{Transformer: halfDecoder{characters: []rune(h)}}
}

// NewEncoder returns one that refuses all but ASCII, since grasp writes only UTF-8.
func (upperHalf) NewEncoder() *encoding.Encoder { return charmap.XUserDefined.NewEncoder() }

type halfDecoder struct {
	transform.NopResetter
	characters []rune
}

func (d halfDecoder) Transform(to, from []byte, _ bool) (written, read int, _ error) {
	for _, b := range from {
		c := rune(b)
		if c >= utf8.RuneSelf {
			c = d.characters[c-utf8.RuneSelf]
		}
		if written+utf8.RuneLen(c) > len(to) {
			return written, read, transform.ErrShortDst
		}
		written, read = written+utf8.EncodeRune(to[written:], c), read+1
	}
	return written, read, nil
}
