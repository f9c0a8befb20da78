package drivers

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var shapeImages = []string{"arm.elf", "armeb-dwarf2.elf", "arm64.elf"}

// texts maps the path of each field that has a text of its own to that text.
func texts(fields []Field, prefix string, into map[string]string) map[string]string {
	for _, f := range fields {
		if f.Text != "" {
			into[prefix+f.Name] = f.Text
		} else {
			texts(f.Fields, prefix+f.Name, into)
		}
	}
	return into
}

func TestDecode(t *testing.T) {
	want := map[string]string{
		"offset": "-3", "mask": "18446744073709551615 (0xffffffffffffffff)", "base": "0x40001000", "gain": "1.5", "scale": "-0.1",
		"named": "MODE_OFF (-1)", "unnamed": "7", "low": "5", "wide": "1234 (0x4d2)", "negative": "-9", "flag": "true",
		"half": "1799 (0x707)", "bytes": "{7, 7}",
		"pins[0]pin": "4", "pins[0]active": "true", "pins[1]pin": "5", "pins[1]active": "false",
		"matrix[0]": "{1, -2}", "matrix[1]": "{3, 4}", "tag": `"a\x1bb"`, "text": `"say \"hi\""`,
		"null": "NULL", "registers": "0x50000000", "inside": "&divisors+0x8", "callback": "on_event",
	}
	for _, image := range shapeImages {
		t.Run(image, func(t *testing.T) {
			b := openBuild(t, "testdata/"+image)
			value := decode(b, driverOf(t, b, "shapes").Config)
			got := texts(value.Fields, "", map[string]string{})
			device, _ := b.FindDevice("shapes")
			if parent := findField(value, "parent"); parent.Device != device || parent.Symbol != "__device_shapes" {
				t.Errorf("parent is %+v", parent)
			}
			if table := findField(value, "table"); len(table.Fields) != maxElements || table.Omitted != 70-maxElements {
				t.Errorf("table has %d elements and omits %d", len(table.Fields), table.Omitted)
			}
			// Padding may follow the elements, and counts as more of them.
			if tail := got["tail"]; len(tail) < 8 || tail[:8] != "{9, 8, 7" {
				t.Errorf("tail is %s", tail)
			}
			for _, checked := range []string{"parent", "table", "tail"} {
				delete(got, checked)
			}
			if diff := cmp.Diff(want, got); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestPartsOfObjects(t *testing.T) {
	for _, image := range shapeImages {
		b := openBuild(t, "testdata/"+image)
		for device, want := range map[string]Object{
			"port0": {Name: "ports[0]", Size: 8, SizeKnown: true},
			"port1": {Name: "ports[1]", Size: 8, SizeKnown: true},
			"bank2": {Name: "ports[2].bank", Size: 4, SizeKnown: true},
			"bare":  {},
		} {
			if got := driverOf(t, b, device).Config; got.Name != want.Name || got.Size != want.Size || got.SizeKnown != want.SizeKnown {
				t.Errorf("%s: the config of %s is %+v", image, device, got)
			}
		}
	}
}

func TestOnlyAReturnedErrorIsAStub(t *testing.T) {
	for _, image := range shapeImages {
		b := openBuild(t, "testdata/"+image)
		device, err := b.FindDevice("shapes")
		if err != nil {
			t.Fatal(err)
		}
		operations, err := Operations(b, device)
		var got []string
		for _, o := range operations {
			got = append(got, fmt.Sprintf("%s %s %d%s", o.Name, o.State, o.Returns, o.Errno))
		}
		want := []string{"get_top_value implemented 0", "poll stub -1", "start implemented 0", "cancel stub -134ENOTSUP", "stop null 0"}
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", image, err, diff)
		}
	}
}
