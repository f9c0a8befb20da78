package steps

import (
	"regexp"
	"slices"
	"sync"

	"zpost/internal/read/pysource"
)

var logCall = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(self \. )?log \. (debug|info|warning|error) \([^;]*\)$`)
})

// Fingerprint identifies a definition in known.txt. It leaves out log messages
// and the help of flags, which releases reword and no output depends on.
func Fingerprint(d pysource.Definition) string {
	statements := slices.Clone(d.Statements)
	for i, statement := range statements {
		if logCall().MatchString(statement.String()) {
			statements[i].Tokens = nil
		} else {
			statements[i].Tokens = withoutHelp(statement.Tokens)
		}
	}
	d.Statements = statements
	return d.Fingerprint()
}

// withoutHelp empties the string that is given as an argument named help.
func withoutHelp(tokens []pysource.Token) []pysource.Token {
	tokens = slices.Clone(tokens)
	for i := 0; i+3 < len(tokens); i++ {
		if tokens[i].Text != "," || tokens[i+1].Text != "help" || tokens[i+2].Text != "=" {
			continue
		}
		value := tokens[i+3:]
		if len(value) > 1 && value[0] == (pysource.Token{Kind: pysource.Mark, Text: "("}) {
			value = value[1:]
		}
		if value[0].Kind == pysource.String {
			value[0].Text = ""
		}
	}
	return tokens
}
