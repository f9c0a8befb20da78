package firmware

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"

	"zpost/internal/read/kconfig"
)

// KconfigTree reads the Kconfig files of the build's Zephyr tree, application
// and modules, anew on each call. A zephyrBase that is not "" names the tree for
// a build that has moved. The error is short enough to end a sentence.
func (b *Build) KconfigTree(zephyrBase string) (*kconfig.Tree, error) {
	cache, _ := b.CMakeCache() // without it only a named tree can be read
	base := cmp.Or(zephyrBase, b.ZephyrBase())
	switch {
	case b.Files.DotConfig == "":
		return nil, errors.New("the build has no .config")
	case base == "" && cache["ZEPHYR_BASE"] != "":
		return nil, fmt.Errorf("the build's Zephyr tree, %s, is not on this machine", cache["ZEPHYR_BASE"])
	}
	return kconfig.Load(kconfig.Paths{
		Zephyr: base, Build: filepath.Join(b.Files.Dir, ".."),
		Application: cache["APPLICATION_SOURCE_DIR"], Board: cache["BOARD_DIR"],
	})
}
