// Imagesummary shows zpost's four Go packages in a program of another module.
package main

import (
	"fmt"
	"log"
	"os"

	"zpost/apisections"
	"zpost/devhandles"
	"zpost/elfparse"
	"zpost/iterable"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: imagesummary zephyr.elf")
	}
	if err := summarise(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func summarise(path string) error {
	img, err := elfparse.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = img.Close() }()

	table, err := devhandles.Read(img)
	if err != nil {
		return err
	}
	catalog := apisections.New(img, apisections.Options{})
	for _, device := range table.Entries {
		fmt.Printf("device %d %q: class %q, requires %v\n", device.Handle, device.Name, catalog.Classify(device.API).Class, device.Stored.Requires)
	}
	for _, list := range iterable.Lists(img) {
		fmt.Printf("list %q: %d bytes\n", list.Name, list.Size())
	}
	return nil
}
