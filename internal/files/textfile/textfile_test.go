package textfile

import "testing"

func TestDecode(t *testing.T) {
	for name, saved := range map[string]string{
		"plain":              "aé\n",
		"BOM and CRLF":       "\xef\xbb\xbfaé\r\n",
		"UTF-16LE":           "\xff\xfea\x00\xe9\x00\r\x00\n\x00",
		"UTF-16BE":           "\xfe\xff\x00a\x00\xe9\x00\n",
		"UTF-16 with no BOM": "a\x00\xe9\x00\n\x00",
	} {
		if got := Decode([]byte(saved)); got != "aé\n" {
			t.Errorf("%s: got %q", name, got)
		}
	}
}
