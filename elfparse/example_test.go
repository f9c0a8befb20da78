package elfparse_test

import (
	"fmt"
	"log"

	"zpost/elfparse"
)

func ExampleImage_Devices() {
	img, err := elfparse.Open("../testdata/builds/arm/zephyr/zephyr.elf")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = img.Close() }()

	devices, err := img.Devices()
	if err != nil {
		log.Fatal(err)
	}
	for _, d := range devices[:2] {
		fmt.Println(d.Handle, d.Name, d.Symbol.Name)
	}
	// Output:
	// 1 clock-controller@40000000 __device_dts_ord_10
	// 2 pin-controller@40001000 __device_dts_ord_12
}
