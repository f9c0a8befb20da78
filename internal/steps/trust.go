package steps

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"

	"zpost/internal/read/pysource"
)

func (s *script) requireKnownOr(trusted []string) error {
	if s.unknown == "" {
		return nil
	}
	if fingerprint := s.fingerprint(); !slices.Contains(trusted, fingerprint) {
		return fmt.Errorf("zpost does not know this version (%s; fingerprint %s for CONFIG_ZPOST_TRUSTED_SCRIPTS)", s.unknown, fingerprint)
	}
	return nil
}

// fingerprint is how a user names a script with its modules. It leaves out log
// messages and the help of flags. Users have stored it, so it must never change.
func (s *script) fingerprint() string {
	logCall := regexp.MustCompile(`^(self \. )?log \. (debug|info|warning|error) \([^;]*\)$`)
	all := sha256.New()
	for _, file := range s.files {
		for _, definition := range pysource.Definitions(file) {
			one := sha256.New()
			fmt.Fprintln(one, definition.Name)
			for _, statement := range definition.Statements {
				if logCall.MatchString(statement.String()) {
					statement.Tokens = nil
				}
				statement.Tokens = withoutHelp(statement.Tokens)
				fmt.Fprintln(one, statement.Depth, statement)
			}
			fmt.Fprintf(all, "%x\n", one.Sum(nil)[:8])
		}
	}
	return fmt.Sprintf("%x", all.Sum(nil)[:6])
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
