package apisections_test

import (
	"fmt"
	"log"

	"zpost/apisections"
	"zpost/elfparse"
)

func ExampleCatalog_Classify() {
	img, err := elfparse.Open("../testdata/builds/api-outside/zephyr/zephyr.elf")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = img.Close() }()

	devices, err := img.Devices()
	if err != nil {
		log.Fatal(err)
	}
	catalog := apisections.New(img, apisections.Options{})
	for _, d := range devices {
		if api := catalog.Classify(d.API); api.Misplaced() {
			fmt.Printf("%s: %s is a %s API outside its section\n", d.Name, api.Symbol.Name, api.Class)
		}
	}
	// Output:
	// gpio@40011000: acme_gpio_lite_api is a gpio API outside its section
}
