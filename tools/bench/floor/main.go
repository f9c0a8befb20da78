// Floor is the least that a link step can cost in plain Go: it starts, reads an
// image's symbols and visits every byte of its pickle.
//
//	floor ELF PICKLE
package main

import (
	"debug/elf"
	"fmt"
	"log"
	"os"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: floor ELF PICKLE")
	}
	file, err := elf.Open(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	symbols, err := file.Symbols()
	if err != nil {
		log.Fatal(err)
	}
	pickle, err := os.ReadFile(os.Args[2])
	if err != nil {
		log.Fatal(err)
	}
	var sum byte
	for _, b := range pickle {
		sum += b
	}
	fmt.Println(len(symbols), sum)
}
