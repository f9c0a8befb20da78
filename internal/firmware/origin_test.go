package firmware

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"zpost/internal/files/source"
)

// writeTree makes files in a new directory, for which $DIR stands in their text.
func writeTree(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(strings.ReplaceAll(text, "$DIR", filepath.ToSlash(dir))), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func cacheOf(zephyr, application string) string {
	return "ZEPHYR_BASE:PATH=" + zephyr + "\nAPPLICATION_SOURCE_DIR:PATH=" + application + "\n"
}

func TestWhoseCodeAFileIs(t *testing.T) {
	for about, c := range map[string]struct{ cache, above, modules, sdk, user string }{
		"a workspace": {
			cache: cacheOf("/w/zephyr", "/w/shop/app"),
			sdk: "/w/zephyr/drivers/a.c /w/zephyr/samples/common/a.c /w/nrf/a.c /w/nrfxlib/a.c /w/modules/hal/st/a.c /w/bootloader/mcuboot/a.c " +
				"/w/modules/lib/nanopb/a.c zephyr/boards/a.dts",
			user: "/w/shop/app/a.c /w/shop/nrf/a.c /w/modules/motor/a.c /w/modules/lib/motor/a.c /w/zephyr-motor/a.c /else/zephyr/drivers/a.c a.c",
		},
		"Windows": {
			cache: cacheOf(`C:\ncs\v3\zephyr`, "D:/shop"),
			sdk:   `c:/NCS/v3/nrf/a.c C:\ncs\v3\zephyr\drivers\a.c`, user: "d:/shop/a.c D:/ncs/v3/nrf/a.c",
		},
		"an application in Zephyr's tree": {
			cache: cacheOf("/w/zephyr", "/w/zephyr/samples/shop"), sdk: "/w/zephyr/drivers/a.c", user: "/w/zephyr/samples/shop/src/a.c",
		},
		"a workspace in the application": {
			cache: cacheOf("/shop/deps/zephyr", "/shop"), sdk: "/shop/deps/zephyr/a.c /shop/deps/modules/hal/st/a.c", user: "/shop/drivers/a.c",
		},
		"an extra module among the vendors'": {
			cache: cacheOf("/w/zephyr", "/w/shop") + "EXTRA_ZEPHYR_MODULES:STRING=/w/modules/hal/shop;../modules/fs/shop\n",
			sdk:   "/w/modules/hal/st/a.c", user: "/w/modules/hal/shop/a.c /w/modules/fs/shop/a.c",
		},
		"a known module elsewhere": {
			cache: cacheOf("/w/zephyr", "/w/shop"), modules: `"cmsis":"/opt/cm":"${X}"` + "\r\n" + `"motor":"/opt/motor":"/opt/motor"`,
			sdk: "/opt/cm/a.h", user: "/opt/motor/a.c",
		},
		"a stock image of a sysbuild": {
			cache: cacheOf("/w/zephyr", "/w/nrf/applications/radio") + "SYSBUILD:BOOL=True\n", above: "APP_DIR:PATH=/w/nrf/samples/shop\n",
			sdk: "/w/nrf/applications/radio/a.c", user: "/w/nrf/samples/shop/a.c",
		},
		"the bootloader alone": {cache: cacheOf("/w/zephyr", "/w/bootloader/mcuboot/boot/zephyr"), sdk: "/w/bootloader/mcuboot/boot/zephyr/a.c"},
		"no application":       {cache: cacheOf("/w/zephyr", ""), sdk: "/w/zephyr/drivers/a.c /w/nrf/drivers/a.c", user: "/w/zephyr/shop/a.c /w/nrf/samples/a.c"},
		"nothing recorded":     {user: "/w/zephyr/drivers/a.c"},
	} {
		dir := writeTree(t, map[string]string{"CMakeCache.txt": c.above, "b/CMakeCache.txt": c.cache, "b/zephyr_modules.txt": c.modules})
		b := OpenImage(filepath.Join(dir, "b/zephyr/zephyr.elf"), Options{})
		for want, files := range map[bool]string{true: c.sdk, false: c.user} {
			for file := range strings.FieldsSeq(files) {
				if got := b.InSDK(b.Place(file, 1, "")); got != want {
					t.Errorf("%s: %s is in the SDK: %v", about, file, got)
				}
			}
		}
	}
}

func TestPatternsMatchFromTheRepositoryTheApplicationOrTheWorkspace(t *testing.T) {
	dir := writeTree(t, map[string]string{"CMakeCache.txt": cacheOf("/w/zephyr", "/w/shop/apps/till")})
	b := OpenImage(filepath.Join(dir, "zephyr/zephyr.elf"), Options{})
	const own, sdk = "/w/shop/apps/till/src/a.c", "/w/zephyr/drivers/a.c"
	for _, c := range []struct {
		pattern, file string
		want          bool
	}{
		{"src/*.c", own, true}, {"apps/till/**", own, true}, {"shop/apps/", own, true}, {`.\src\a.c`, own, true}, {"**/a.{c,h}", own, true},
		{"/w/shop/**", own, true}, {"zephyr", sdk, true}, {"**/a.c", "C:/else/a.c", true},
		{"*.c", own, false}, {"src/a", own, false}, {"drivers/**", sdk, false}, {"**/w/**", own, false}, {"**", "", false},
	} {
		pattern, _ := source.ParsePattern(c.pattern)
		if got := b.PathMatches(b.Place(c.file, 1, ""), []source.Pattern{pattern}); got != c.want {
			t.Errorf("%s matches %s: %v", c.pattern, c.file, got)
		}
	}
}

func TestPathsForCIStartAtTheRepository(t *testing.T) {
	dir := writeTree(t, map[string]string{
		"shop/.git/HEAD": "", "shop/app/src/a.c": "", "shop/drivers/a.c": "", "zephyr/.git/HEAD": "", "zephyr/drivers/a.c": "",
		"here/CMakeCache.txt": cacheOf("$DIR/zephyr", "$DIR/shop/app"), "moved/CMakeCache.txt": cacheOf("/no/zephyr", "/no/checkout/app"),
	})
	for _, c := range []struct{ build, workingDir, root, file, want string }{
		{"here", "", "", "$DIR/shop/drivers/a.c", "drivers/a.c"},
		{"here", "shop/app", "", "$DIR/shop/app/src/a.c", "app/src/a.c"},
		{"here", "zephyr", "", "$DIR/zephyr/drivers/a.c", "zephyr/drivers/a.c"},
		{"here", "shop", "..", "$DIR/shop/drivers/a.c", "shop/drivers/a.c"},
		{"bare", "", "", "$DIR/shop/drivers/a.c", "drivers/a.c"},
		{"moved", "shop", "", "/no/checkout/app/src/a.c", "app/src/a.c"},
		{"moved", "shop", "", "/no/zephyr/drivers/a.c", "zephyr/drivers/a.c"},
		{"moved", "", "shop", "/no/checkout/app/src/a.c", "app/src/a.c"},
		{"moved", "", "/no", "/no/checkout/app/src/a.c", "checkout/app/src/a.c"},
	} {
		t.Chdir(filepath.Join(dir, c.workingDir))
		b := OpenImage(filepath.Join(dir, c.build, "zephyr/zephyr.elf"), Options{SourceRoot: c.root})
		if got := b.RepositoryPath(b.Place(strings.ReplaceAll(c.file, "$DIR", dir), 1, "")); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}
