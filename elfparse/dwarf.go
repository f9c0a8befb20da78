package elfparse

type debugInfo struct{}
