package check

import (
	"slices"
	"strings"
	"testing"
)

func TestSeverityOfAMisplacedAPIFollowsTheHarm(t *testing.T) {
	// The radio's are the SDK's to mend. Zephyr's own i3c is no finding, unlike keys, whose header only has a path like Zephyr's.
	subjects := []string{"plain_api", "radio_api", "booster_api", "keys_api", "radio_boost_api", "radio_antenna_api"}
	for _, c := range []struct {
		image, effect string
		want          []Severity
	}{
		{"flat", "harmless today, but from Zephyr 4.5", []Severity{Error, Warning, Warning, Warning, Warning, Warning}},
		{"nested", "panics once CONFIG_DEVICE_API_ASSERT is on", []Severity{Error, Warning, Error, Error, Warning, Warning}},
		{"asserted", "panics at the first gpio call", []Severity{Error, Error, Error, Error, Error, Error}},
	} {
		result := checkPath(t, "testdata/extends-"+c.image+".elf", []Rule{apiOutsideSection(), apiWrongClass()})
		var got []Severity
		for i, f := range result.Findings {
			got = append(got, f.Severity)
			if i >= len(subjects) || f.Subject != subjects[i]+" in extends.c" || !strings.Contains(f.Effect, c.effect) ||
				strings.HasPrefix(f.Fix, "update the SDK") != strings.HasPrefix(f.Subject, "radio") {
				t.Errorf("%s: %+v", c.image, f)
			}
		}
		if !slices.Equal(got, c.want) || len(result.Skipped) > 0 {
			t.Errorf("%s: got %v and skipped %v, want %v", c.image, got, result.Skipped, c.want)
		}
	}
}

func TestAStructThatBeginsWithAClassGetsAFixThatItsZephyrHas(t *testing.T) {
	for _, c := range []struct{ image, subject, fix string }{
		{"flat", "booster_api", "define it as: static const STRUCT_SECTION_ITERABLE_ALTERNATE(gpio_driver_api, boost_api, booster_api) = ...; from"},
		{"nested", "booster_api", "declare its type in a header as __subsystem struct boost_driver_api, followed by " +
			"DEVICE_API_EXTENDS(boost, gpio, gpio), and define it as: static DEVICE_API(boost, booster_api) = ..."},
		{"flat", "radio_boost_api", "update the SDK, or have its vendor define it as: " +
			"static const TYPE_SECTION_ITERABLE(amplifier_t, radio_boost_api, gpio_driver_api, radio_boost_api) = ...; " +
			"from Zephyr 4.5, declare its type in a header as __subsystem struct amplifier_driver_api,"},
		{"flat", "keys_api", "add DEVICE_API_EXTENDS(keypad, gpio, pins) after struct keypad_driver_api in its header when you move"},
		{"nested", "keys_api", "add DEVICE_API_EXTENDS(keypad, gpio, pins) after struct keypad_driver_api"},
	} {
		findings := checkPath(t, "testdata/extends-"+c.image+".elf", []Rule{apiOutsideSection()}).Findings
		if !slices.ContainsFunc(findings, func(f Finding) bool {
			return strings.HasPrefix(f.Subject, c.subject) && strings.HasPrefix(f.Fix, c.fix)
		}) {
			t.Errorf("%s: %s lacks the fix %q: %+v", c.image, c.subject, c.fix, findings)
		}
	}
}

func TestAPointerIntoTheMiddleGivesItsOffset(t *testing.T) {
	f := checkPath(t, "testdata/apis.elf", []Rule{apiOutsideSection()}).Findings[0]
	if f.Subject != "bundle in apis.c" || !strings.HasPrefix(f.Problem, "bundle at offset 4,") {
		t.Errorf("%+v", f)
	}
}
