package buildlog

import (
	"regexp"
	"sync"
)

type patterns struct {
	escape, lineStart, messageEnd, openingQuote, nameRest    *regexp.Regexp
	name, swallowed, otherError                              *regexp.Regexp
	linker, inFunction, object, place, diagnostic, lldObject *regexp.Regexp
}

// quote is one character of a quotation mark. Read in another code page than it
// was written in, a mark becomes any characters beyond ASCII, question marks or escapes.
const quote = "(?:[`'\"?]|[^\\x00-\\x7f]|\\\\[xu]?[0-9a-fA-F]{2,4}|&#?\\w+;)"

var logPatterns = sync.OnceValue(func() *patterns {
	const (
		device = `__device_(?:dts_ord_\d+|dts_ord_\w+|DT_N_\w+)`
		macro  = `DT_(?:N|CHOSEN|COMPAT|FOREACH_OKAY)_\w+`
		// What a devicetree macro makes of an argument that is no node identifier.
		pasted = `\w+_(?:P_[a-z]|(?:REG|IRQ)_IDX_\d+_VAL_)\w*`
	)
	return &patterns{
		escape: regexp.MustCompile(`\x1b(?:\[[0-9;:?]*.?|\][^\a\x1b]*\a?|\\)?`),
		lineStart: regexp.MustCompile(`^(?:>>> |FAILED: |\[\d+/\d+\] |ninja: |collect2|ld\.lld: |-- [A-Z]|CMake |In file included |` +
			` +\d* \| |\d+ (?:error|warning))`),
		messageEnd:   regexp.MustCompile(`(?:\w` + quote + `+:?|[)\]]|undeclared|scope|follow|defined here|status)$`),
		openingQuote: regexp.MustCompile(quote + `$`),
		nameRest:     regexp.MustCompile(`^ *\w+(?:` + quote + `| *$)`),

		// The subject of a message is quoted, in whatever language, or follows one of a few words.
		name: regexp.MustCompile(`(` + quote + ` ?|symbol:? |error: |reference to |identifier )(` + device + `|` + macro + `|` + pasted + `)`),
		// A code page of two bytes a character makes one of the quote's end and the name's start.
		swallowed:  regexp.MustCompile(`[^\x00-\x7f](_device_dts_ord_|T_N_|T_CHOSEN_)`),
		otherError: regexp.MustCompile(`^(?:[^"|]*: )?(?:(?:fatal )?error: |Error: |undefined reference to |multiple definition of )`),

		linker:     regexp.MustCompile(`^(?:.*?[/\\-])??ld(?:\.bfd|\.gold|\.lld)?(?:\.exe)?: (?:error: )?`),
		inFunction: regexp.MustCompile(`^(.*): [Ii]n function ` + quote + `+(.*?)` + quote + `+:$`),
		object:     regexp.MustCompile(`^(.*?\.(?:obj|o)\)?):`),
		place:      regexp.MustCompile(`^(?:(.+?):(\d{1,9})|(?:(.+?):)?\(([^()+]+)\+0x[0-9a-f]+\))(?::| |$)`),
		diagnostic: regexp.MustCompile(`^(.+?):(\d{1,9}):\d+: `),
		lldObject:  regexp.MustCompile(`^(.*?)(?::\((.*)\))?(?: in archive (.*))?$`),
	}
})
