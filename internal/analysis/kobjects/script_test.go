package kobjects

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"zpost/internal/read/pysource"
)

const frame = "header = '''top'''\nfooter = 'bottom'\n"

func TestTypesAsAListOrADict(t *testing.T) {
	for _, list := range []string{
		`OrderedDict([("k_sem", (None, False, True)), ("k_futex", ("CONFIG_X", True, False))])`,
		"OrderedDict(\r\n [\r\n  ('k_sem', (None, False, True)),  # (\r\n  ('k_futex', (None, True, False)),\r\n ]\r\n)",
		`{"k_sem": (None, False, True), "k_futex": (None, True, False)}`,
	} {
		s := must(parseScript("s.py", frame+"kobjects = "+list))
		if diff := cmp.Diff(map[string]bool{"k_sem": false, "k_futex": true}, s.userMemoryOK); diff != "" {
			t.Errorf("%s:\n%s", list, diff)
		}
	}
}

func TestUnreadableScripts(t *testing.T) {
	for _, source := range []string{
		frame,
		frame + `kobjects = load("types.yaml")`,
		frame + `kobjects = OrderedDict([("k_sem", (None, False))])`,
		frame + `kobjects = OrderedDict([("k_sem", (None, allowed, True))])`,
		frame + `kobjects = OrderedDict([("k sem;", (None, False, True))])`,
		frame + `kobjects = {"k_sem": (None, False, True)} | more`,
		frame + `kobjects = {"k_sem": (None, False, True)`,
		"header = f'{x}'\nfooter = 'bottom'\n" + `kobjects = {"k_sem": (None, False, True)}`,
	} {
		if _, err := parseScript("s.py", source); !errors.Is(err, ErrUnknownScript) {
			t.Errorf("%s: got %v", source, err)
		}
	}
	if _, err := ReadScript(t.TempDir()); !errors.Is(err, ErrUnknownScript) {
		t.Errorf("no script: got %v", err)
	}
}

func TestCheckNamesWhatIsUnfamiliar(t *testing.T) {
	s := must(parseScript("s.py", frame+`kobjects = {"k_sem": (None, False, True)}
import os
thread_counter = 0
def debug(text):
    print(text)
kobjects["k_late"] = (None, False, True)
stack_counter = 1
`))
	const want = "in kobjects (line 8), stack_counter (line 9), find_kobjects (missing) and 15 more"
	if err := s.Check(); !errors.Is(err, ErrUnknownScript) || !strings.HasSuffix(err.Error(), want) {
		t.Errorf("got %v", err)
	}
}

func TestLogicThatMovedToAnotherFileIsUnfamiliar(t *testing.T) {
	s := must(parseScript("s.py", frame+`kobjects = {"k_sem": (None, False, True)}
from shapes import analyze_typedef
`))
	if !slices.Contains(s.unfamiliar, "analyze_typedef (missing)") {
		t.Errorf("got %q", s.unfamiliar)
	}
}

func TestBehaviourIsReadFromTheScript(t *testing.T) {
	base := frame + `kobjects = {"k_sem": (None, False, True)}` + "\n"
	plain := must(parseScript("s.py", base+"# TypedefType, futex_data\n"))
	marked := must(parseScript("s.py", base+`
def analyze_typedef(): return TypedefType()
def find_kobjects(): return "_app_smem_pinned_start", f"&futex_data[{n}]"
def write_gperf_table(): return "[Z_KERNEL_STACK_LEN(n)]"
`))
	if plain.followsTypedefs || plain.hasPinnedMemory || plain.hasFutexData || plain.stackLenMacro != "K_KERNEL_STACK_LEN" {
		t.Errorf("got %+v", plain)
	}
	if !marked.followsTypedefs || !marked.hasPinnedMemory || !marked.hasFutexData || marked.stackLenMacro != "Z_KERNEL_STACK_LEN" {
		t.Errorf("got %+v", marked)
	}
}

func TestFingerprintIgnoresOnlyVerboseMessages(t *testing.T) {
	of := func(body string) string {
		return fingerprint(pysource.Definitions(must(pysource.Parse([]byte("def f():\n    " + body + "\n    return 1"))))[0])
	}
	if of(`debug("a")`) != of(`debug_die(die, "b")`) || of(`debug("a")`) == of(`skip("a")`) {
		t.Error("the wrong statements count")
	}
}

func FuzzParseScript(f *testing.F) {
	f.Add(frame + `kobjects = OrderedDict([("k_sem", (None, False, True))])`)
	f.Fuzz(func(t *testing.T, source string) {
		if _, err := parseScript("s.py", source); err != nil && !errors.Is(err, ErrUnknownScript) {
			t.Error(err)
		}
	})
}
