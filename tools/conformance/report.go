package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// report prints the table, as Markdown so that the docs can take it as it is,
// then the figures and the differences. It fails unless something agrees and nothing differs.
func report(w io.Writer, rows []*row) error {
	const layout = "| %-28s | %-18s | %6s | %7s | %8s | %9s | %14s |\n"
	fmt.Fprintf(w, layout, "Comparison", "Against", "Inputs", "Items", "Agreeing", "Differing", "Not applicable")
	fmt.Fprintln(w, "|"+strings.Repeat("-", 30)+"|"+strings.Repeat("-", 20)+"|-------:|--------:|---------:|----------:|---------------:|")
	agreeing, differing := 0, 0
	for _, r := range rows {
		n, itoa := len(r.differences), strconv.Itoa
		fmt.Fprintf(w, layout, r.name, r.against, itoa(r.inputs), itoa(r.agreeing+n), itoa(r.agreeing), itoa(n), itoa(r.notApplicable))
		agreeing, differing = agreeing+r.agreeing, differing+n
	}
	for _, r := range rows {
		r.printFigures(w)
	}
	for _, r := range rows {
		if len(r.differences) > 0 {
			fmt.Fprintf(w, "\n%s:\n  %s\n", r.name, strings.Join(r.differences, "\n  "))
		}
	}
	switch {
	case differing > 0:
		return fmt.Errorf("%d of %d items differ", differing, agreeing+differing)
	case agreeing == 0:
		return errors.New("no comparison applies to these inputs")
	}
	return nil
}
