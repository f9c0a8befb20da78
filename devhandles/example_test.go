package devhandles_test

import (
	"fmt"
	"log"

	"zpost/devhandles"
	"zpost/elfparse"
)

func ExampleRead() {
	img, err := elfparse.Open("../testdata/builds/arm/zephyr/zephyr.elf")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = img.Close() }()

	table, err := devhandles.Read(img)
	if err != nil {
		log.Fatal(err)
	}
	thermometer := table.Entries[12]
	for _, handle := range thermometer.Stored.Requires {
		fmt.Println(thermometer.Name, "requires", table.Entries[handle-1].Name)
	}
	// Output:
	// thermometer@48 requires gpio@40010000
	// thermometer@48 requires regulator-sensors
	// thermometer@48 requires i2c@40030000
}
