package pysource

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
)

// Digest is 16 hex digits that change with any statement, and with their order.
func Digest(statements []Statement) string {
	hash := sha256.New()
	var record []byte
	for _, statement := range statements {
		record = binary.AppendUvarint(record[:0], uint64(statement.Depth))
		record = binary.AppendUvarint(record, uint64(len(statement.Tokens)))
		for _, t := range statement.Tokens {
			record = append(append(record, byte(t.Kind), byte(len(t.Prefix))), t.Prefix...)
			record = append(binary.AppendUvarint(record, uint64(len(t.Text))), t.Text...)
		}
		hash.Write(record)
	}
	return hex.EncodeToString(hash.Sum(nil)[:8])
}
