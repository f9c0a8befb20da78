package die

import (
	"path"
	"strings"
)

// maxFiles bounds the work for one lookup; a unit includes some hundred files.
const maxFiles = 1 << 14

// File returns the path that a DW_AT_decl_file number stands for, or "" if the
// unit's line table does not tell.
func (u *Unit) File(number uint64) string {
	h, ok := u.lineHeader()
	if !ok || number > maxFiles {
		return ""
	}
	var dir, name string
	if h.version >= 5 {
		dir, name = u.fileFromTables(h.paths, h.format, number)
	} else {
		dir, name = fileFromLists(h.paths, number)
	}
	if name == "" {
		return ""
	}
	return joinPath(u.Dir(), joinPath(dir, name))
}

// fileFromLists reads the header of DWARF 2 to 4, where numbers start at 1 and
// directory 0 is the compiler's own.
func fileFromLists(c cursor, number uint64) (dir, name string) {
	dirs, dirCount := c, uint64(0)
	for len(c.text()) > 0 {
		if dirCount++; dirCount > maxFiles {
			return "", ""
		}
	}
	var nameText, dirText []byte
	var dirNumber uint64
	for range number {
		if nameText = c.text(); len(nameText) == 0 {
			return "", ""
		}
		dirNumber = c.uleb()
		c.uleb() // time
		c.uleb() // size
	}
	if c.failed || dirNumber > dirCount {
		return "", ""
	}
	for range dirNumber {
		dirText = dirs.text()
	}
	return string(dirText[:min(len(dirText), maxText)]), string(nameText[:min(len(nameText), maxText)])
}

// fileFromTables reads the header of DWARF 5, where numbers start at 0.
func (u *Unit) fileFromTables(c cursor, f format, number uint64) (dir, name string) {
	dirs := c
	pathRow(&c, f, maxFiles)
	nameValue, dirNumber := pathRow(&c, f, number)
	dirValue, _ := pathRow(&dirs, f, dirNumber)
	if c.failed || dirs.failed {
		return "", ""
	}
	dir, _ = u.text(dirValue, u.data.Line)
	name, _ = u.text(nameValue, u.data.Line)
	return dir, name
}

// pathRow reads a table of directories or files up to the wanted row. If there
// is no such row, it leaves the cursor behind the table.
func pathRow(c *cursor, f format, wanted uint64) (name value, dirNumber uint64) {
	const contentPath, contentDirectory, maxColumns = 1, 2, 8
	var columns [maxColumns]struct {
		content uint64
		form    form
	}
	count := int(c.byte())
	if count > maxColumns {
		c.fail()
		return value{}, 0
	}
	for i := range count {
		columns[i].content, columns[i].form = c.uleb(), form(c.uleb())
	}
	rows := c.uleb()
	if rows > maxFiles {
		c.fail()
		return value{}, 0
	}
	for row := range rows {
		for _, column := range columns[:count] {
			switch v := c.value(f, column.form); column.content {
			case contentPath:
				name = v
			case contentDirectory:
				dirNumber = v.number
			}
		}
		if row == wanted {
			return name, dirNumber
		}
	}
	return value{}, 0
}

// joinPath resolves name against dir by the rules of the machine that the image
// was built on, whichever that was.
func joinPath(dir, name string) string {
	name = cleanPath(name)
	if dir == "" || strings.HasPrefix(name, "/") || hasDrive(name) {
		return name
	}
	return cleanPath(dir + "/" + name)
}

// cleanPath gives a path forward slashes and removes its "." and ".." steps.
func cleanPath(p string) string {
	if p == "" {
		return ""
	}
	share := strings.HasPrefix(p, `\\`) || strings.HasPrefix(p, "//")
	p = strings.ReplaceAll(p, `\`, "/")
	switch {
	case share:
		return "/" + path.Clean(p)
	case hasDrive(p):
		return p[:2] + path.Clean(p[2:])
	}
	return path.Clean(p)
}

func hasDrive(p string) bool {
	return len(p) >= 3 && p[1:3] == ":/" && 'a' <= p[0]|0x20 && p[0]|0x20 <= 'z'
}
