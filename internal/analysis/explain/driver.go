package explain

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"zpost/internal/dt"
	"zpost/internal/read/kconfig"
	"zpost/internal/text/document"
	"zpost/internal/text/escape"
)

// option is a driver with what it takes to build it.
type option struct {
	kconfig.Driver
	plan kconfig.Plan
}

// driverOptions lists a node's drivers, the easiest to build first.
func driverOptions(tree *kconfig.Tree, n *dt.Node, c kconfig.Config) []option {
	var options []option
	for _, d := range tree.Drivers(n.Compatibles) {
		options = append(options, option{d, tree.Satisfy(d.Condition, c)})
	}
	slices.SortStableFunc(options, func(a, b option) int { return a.plan.Compare(b.plan) })
	return options
}

func (o option) describe(tree *kconfig.Tree) *Driver {
	d := &Driver{Source: document.OrNull(tree.Relative(o.Source))}
	if o.Symbol != "" {
		d.Option = new("CONFIG_" + o.Symbol)
	}
	return d
}

// String gives the option and the source file, as far as they are known.
func (d *Driver) String() string {
	var parts []string
	for _, part := range []*string{d.Option, d.Source} {
		if part != nil {
			parts = append(parts, *part)
		}
	}
	return strings.Join(parts, ", ")
}

// explainDriver is for a node with nothing wrong in the devicetree.
func (x *explainer) explainDriver(e *Explanation, n *dt.Node) {
	tree, err := x.kconfig()
	if err != nil {
		x.explainDriverFromConfig(e, n, err)
		return
	}
	options := driverOptions(tree, n, x.config)
	if len(options) == 0 {
		e.conclude(NoDriver, "No driver in Zephyr, the build's modules or the application defines devices for %s.", quotedCompatibles(n))
		e.Cure.Text = "If the driver is in a module, add that to the build. Otherwise the node only describes hardware: " +
			"read its properties with the DT_* macros instead of asking for a device."
		return
	}
	best := options[0]
	e.Driver = best.describe(tree)
	if best.plan.Done() {
		e.conclude(DriverSkipsNode, "The node is enabled and its driver is configured. If the error comes from this "+
			"configuration, the driver defines no device for this node.")
		e.Cure.Text = "Build again if you have changed anything. If the error stays, read the end of the driver: " +
			"some define no device at all, some only the first instance, and some need an option for each instance."
		if number := slices.Index(x.tree.Compatibles[n.BindingCompatible()], n); number > 0 {
			e.note("The node is instance %d of %q.", number, n.BindingCompatible())
		}
		e.addPlan(best.plan)
		return
	}
	e.conclude(DriverNotBuilt, "The node is enabled, but no driver defined its device: the driver is not built.")
	e.Cure.Text = "Turn the driver on."
	if len(best.plan.Blockers) > 0 {
		e.Cure.Text = "The driver needs more than prj.conf can give it."
	}
	e.addPlan(best.plan)
	// Its bus would be the next error.
	if details, err := n.Details(); err == nil && details.Bus != nil {
		e.planDrivers(tree, []*dt.Node{details.Bus}, best.plan.Apply(x.config))
	}
	for _, other := range options[1:] {
		if other.Symbol != best.Symbol && len(other.plan.Blockers) == 0 && len(other.plan.Settings) > 0 {
			e.note("The node has another driver (%s), built with %s.", other.describe(tree), strings.Join(other.plan.Settings, " "))
		}
	}
}

// addDriverSettings adds what the drivers of nodes will need once those are enabled.
func (x *explainer) addDriverSettings(e *Explanation, nodes []*dt.Node) {
	tree, err := x.kconfig()
	if err != nil {
		for _, n := range nodes {
			if class := x.classOption(n); class != "" && !x.config.Enabled(class) {
				e.addPlan(kconfig.Plan{Settings: []string{"CONFIG_" + class + "=y"}})
			}
		}
		e.note("Whether its driver needs further options is unknown: %v.", err)
		return
	}
	c := maps.Clone(x.config)
	for _, n := range nodes {
		for _, compatible := range n.Compatibles {
			c[kconfig.CompatibleSymbol(compatible)] = "y"
		}
	}
	last := nodes[len(nodes)-1]
	if options := driverOptions(tree, last, c); len(options) > 0 {
		e.Driver = options[0].describe(tree)
	}
	// A device's driver comes first, as it usually selects its bus's.
	ordered := slices.Clone(nodes)
	slices.Reverse(ordered)
	if details, err := last.Details(); err == nil && details.Bus != nil && !slices.Contains(nodes, details.Bus) {
		ordered = append(ordered, details.Bus)
	}
	e.planDrivers(tree, ordered, c)
}

func (e *Explanation) planDrivers(tree *kconfig.Tree, nodes []*dt.Node, c kconfig.Config) {
	for _, n := range nodes {
		if options := driverOptions(tree, n, c); len(options) > 0 {
			e.addPlan(options[0].plan)
			c = options[0].plan.Apply(c)
		}
	}
}

func (e *Explanation) addPlan(plan kconfig.Plan) {
	for _, setting := range plan.Settings {
		if !slices.Contains(e.Cure.Config, setting) {
			e.Cure.Config = append(e.Cure.Config, setting)
		}
	}
	for _, blocker := range plan.Blockers {
		if !slices.Contains(e.Cure.Unmet, blocker) {
			e.Cure.Unmet = append(e.Cure.Unmet, blocker)
		}
	}
	for _, condition := range plan.Unknown {
		e.note("The driver also depends on %s, which zpost cannot evaluate.", condition)
	}
}

// describeUnmet says what lies behind a condition that prj.conf cannot meet.
func describeUnmet(condition string) string {
	between := func(prefix, suffix string) (string, bool) {
		rest, hasPrefix := strings.CutPrefix(condition, prefix)
		middle, hasSuffix := strings.CutSuffix(rest, suffix)
		return strings.ToLower(middle), hasPrefix && hasSuffix
	}
	if module, ok := between("ZEPHYR_", "_MODULE"); ok {
		return fmt.Sprintf("%s: add the module %s to the west manifest and run west update", condition, module)
	}
	if compatible, ok := between("DT_HAS_", "_ENABLED"); ok {
		return fmt.Sprintf("%s: enable a node whose compatible is spelled %s in macros", condition, compatible)
	}
	return condition
}

// explainDriverFromConfig says what can be told without the Zephyr tree.
func (x *explainer) explainDriverFromConfig(e *Explanation, n *dt.Node, reason error) {
	e.conclude(DriverNotBuilt, "The node is enabled, but no driver defined its device.")
	e.Cure.Text = fmt.Sprintf("Turn on the driver for %s in prj.conf. Its option is the one that depends on %s, "+
		"or that compiles the file with DT_DRV_COMPAT %s. If there is neither, the node only describes hardware.",
		quotedCompatibles(n), kconfig.CompatibleSymbol(n.BindingCompatible()), escape.MacroName(n.BindingCompatible()))
	if class := x.classOption(n); class != "" && !x.config.Enabled(class) {
		e.Message += fmt.Sprintf(" CONFIG_%s, which the drivers of its binding's class usually need, is off.", class)
		e.Cure.Text, e.Cure.Config = "Turn the class on; most drivers then follow by default.", []string{"CONFIG_" + class + "=y"}
	} else if off := x.optionsNamedAfter(n); len(off) > 0 {
		e.note("Switched off in .config, and named like the compatible: %s.", listOf(off, "and"))
	}
	e.note("The driver's own option is unknown: %v. Give the Zephyr tree with --zephyr-base.", reason)
}

// classOption tells the option for a class of drivers from the directory of
// the node's binding. It returns only an option that .config knows.
func (x *explainer) classOption(n *dt.Node) string {
	details, err := n.Details()
	if err != nil || details.Binding == nil {
		return ""
	}
	_, below, _ := strings.Cut(strings.ReplaceAll(details.Binding.File, `\`, "/"), "dts/bindings/")
	directory, _, _ := strings.Cut(below, "/")
	name := strings.ToUpper(escape.MacroName(directory))
	switch name {
	case "CLOCK":
		name = "CLOCK_CONTROL"
	case "FLASH_CONTROLLER":
		name = "FLASH"
	case "MTD":
		if name = "FLASH"; details.Property("pagesize") != nil || strings.Contains(n.BindingCompatible(), "eeprom") {
			name = "EEPROM"
		}
	case "RNG":
		name = "ENTROPY_GENERATOR"
	}
	if hasCompatible(n, "gpio-leds", "pwm-leds") {
		name = "LED" // older trees keep their bindings with those of the pins
	}
	if _, known := x.config[name]; !known {
		return ""
	}
	return name
}

// optionsNamedAfter finds the options that are off and made only of words from
// the node's compatible and class, such as SPI_NOR for jedec,spi-nor.
func (x *explainer) optionsNamedAfter(n *dt.Node) []string {
	class := x.classOption(n)
	words := strings.Split(strings.ToUpper(escape.MacroName(n.BindingCompatible()))+"_"+class, "_")
	isForeign := func(word string) bool { return !slices.Contains(words, word) }
	var names []string
	for _, name := range slices.Sorted(maps.Keys(x.config)) {
		if x.config[name] == "n" && !slices.ContainsFunc(strings.Split(name, "_"), isForeign) {
			names = append(names, "CONFIG_"+name)
		}
	}
	return names
}

func (x *explainer) explainDuplicate(e *Explanation, n *dt.Node) {
	e.conclude(DefinedTwice, "Two drivers both define a device for the node.")
	e.Cure.Text = "Turn one of them off, or give the node a compatible that only one of them claims."
	if tree, err := x.kconfig(); err == nil {
		for _, o := range driverOptions(tree, n, x.config) {
			if o.plan.Done() {
				e.note("Built for this node: %s.", o.describe(tree))
			}
		}
	}
}

func quotedCompatibles(n *dt.Node) string {
	quoted := make([]string, len(n.Compatibles))
	for i, compatible := range n.Compatibles {
		quoted[i] = `"` + compatible + `"`
	}
	return listOf(quoted, "or")
}
