package csource

import (
	"fmt"
	"testing"
)

func TestParse(t *testing.T) {
	source := Parse(`
#define OWN CONFIG_B_INIT_PRIORITY
/* DEVICE_DT_DEFINE(n, plain, NULL, POST_KERNEL, CONFIG_COMMENTED, api) */
#define DEFINE(n) DEVICE_DT_INST_DEFINE(n, &plain, PM_GET(n, inner), \
	POST_KERNEL, \
	CONFIG_A_INIT_PRIORITY, &api);
SYS_INIT(aliased, POST_KERNEL, OWN);
SYS_INIT(literal, POST_KERNEL, 7);
SYS_INIT(computed, POST_KERNEL, CONFIG_A_INIT_PRIORITY + 1);
#if RAW
DEVICE_DEFINE(radio, "it's", either, POST_KERNEL, CONFIG_A_INIT_PRIORITY, &api);
#else
NET_DEVICE_INIT(radio, "radio", either, 80, &api);
#endif`)
	for function, want := range map[string]string{
		"plain": "[CONFIG_A_INIT_PRIORITY] true", "aliased": "[CONFIG_B_INIT_PRIORITY] true", "literal": "[7] true",
		"computed": "[CONFIG_A_INIT_PRIORITY+] true", "either": "[CONFIG_A_INIT_PRIORITY] false", "inner": "[] false",
	} {
		if got := fmt.Sprint(source.Priorities(function, "POST_KERNEL")); got != want {
			t.Errorf("%s: got %s, want %s", function, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("#define P CONFIG_P\nSYS_INIT(f, POST_KERNEL, P);")
	f.Fuzz(func(t *testing.T, text string) {
		if written, complete := Parse(text).Priorities("f", "POST_KERNEL"); complete && len(written) == 0 {
			t.Error("an empty list of priorities is complete")
		}
	})
}
