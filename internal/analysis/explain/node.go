package explain

import (
	"fmt"
	"slices"
	"strings"

	"zpost/internal/dt"
	"zpost/internal/read/kconfig"
	"zpost/internal/text/escape"
)

// explainNode looks for the first reason, in the order in which a user would
// have to remove them, why a node has no device.
func (x *explainer) explainNode(e *Explanation, p *Problem, n *dt.Node) {
	e.setNode(n)
	switch {
	case p.Duplicate:
		x.explainDuplicate(e, n)
	case x.explainExisting(e, x.linkedDevice(n)):
	case explainNeverADevice(e, n):
	case !n.Enabled():
		e.conclude(Disabled, "The node's status is %q, and only an enabled node gets a device.", n.Status)
		x.cureDisabled(e, n)
	case len(disabledAncestors(n)) > 0:
		e.conclude(ParentDisabled, "The node is enabled, but lies under %s, which is not.", disabledAncestors(n)[0].Path)
		x.cureDisabled(e, n)
	case len(n.Compatibles) == 0:
		x.explainWithoutCompatible(e, n)
	case n.BindingCompatible() == "":
		x.explainWithoutBinding(e, n)
	default:
		x.explainDriver(e, n)
	}
	if p.Undeclared && n.Enabled() {
		e.note("The compiler found the symbol undeclared, which is what happens to a disabled node. This one is " +
			"enabled, so the log may be from before a change to the devicetree, or from another image.")
	}
}

// disabledAncestors returns them outermost first.
func disabledAncestors(n *dt.Node) []*dt.Node {
	var disabled []*dt.Node
	for a := n.Parent; a != nil; a = a.Parent {
		if !a.Enabled() {
			disabled = append(disabled, a)
		}
	}
	slices.Reverse(disabled)
	return disabled
}

// cureDisabled enables a node with all that it lies under, and their drivers.
func (x *explainer) cureDisabled(e *Explanation, n *dt.Node) {
	chain := append(disabledAncestors(n), n)
	var enabled []string
	for _, member := range chain {
		if !member.Enabled() {
			e.addOverlay(member, `status = "okay";`)
			enabled = append(enabled, member.Path)
		}
	}
	e.Cure.Text = "Enable " + listOf(enabled, "and") + "."
	x.addDriverSettings(e, chain)

	if n.Status == "reserved" {
		e.note("A reserved node is run by other firmware or another core. Make sure that it is free before you enable it.")
	}
	if len(n.Compatibles) == 0 || n.BindingCompatible() == "" {
		e.note("The node also has no binding of its own, so enabling it may not be enough.")
	}
	var users, needs []string
	for _, user := range n.RequiredBy {
		if !n.Enabled() && user.Enabled() && len(user.Compatibles) > 0 {
			users = append(users, user.Path+describeEdge(user, n))
		}
	}
	for _, need := range n.DependsOn {
		if !need.Enabled() && !slices.Contains(chain, need) {
			needs = append(needs, need.Path+describeEdge(n, need))
		}
	}
	if len(users) > 0 {
		e.note("Enabled and relying on it: %s. If you do not use the hardware, disable that instead.", listOf(users, "and"))
	}
	if len(needs) > 0 {
		e.note("Also disabled, and referred to by the node: %s. Its driver may need that enabled too.", listOf(needs, "and"))
	}
}

func describeEdge(from, to *dt.Node) string {
	if from.Parent == to {
		return ""
	}
	// An edge that the devicetree's file cannot explain is still worth naming.
	if causes, err := from.Causes(to); err == nil && len(causes) > 0 {
		return " (through " + causes[0].Describe(from) + ")"
	}
	return ""
}

func (x *explainer) explainWithoutCompatible(e *Explanation, n *dt.Node) {
	owner := n.Parent
	for owner != nil && len(owner.Compatibles) == 0 {
		owner = owner.Parent
	}
	if details, err := n.Details(); err != nil || details.Binding == nil || owner == nil {
		e.conclude(NoCompatible, "The node has no compatible property, so no driver claims it.")
		e.Cure.Text = "If it is a piece of hardware, give it its driver's compatible. If it only groups other nodes, refer to one of those."
		if len(n.Children) == 0 {
			e.addOverlay(n, `compatible = "VENDOR,DEVICE";`)
		}
		return
	}
	// Some drivers, such as those of regulators, define a device for each child.
	if x.linkedDevice(owner) == nil {
		x.explainDriver(e, owner)
		if len(e.Cure.Config)+len(e.Cure.Unmet) > 0 {
			e.Message = fmt.Sprintf("The node is a part of %s, and only that node's driver can give it a device. %s", owner.Path, e.Message)
			e.note("Not every driver defines devices for its child nodes. If the error stays, use the device of %s.", owner.Path)
			return
		}
		e.Cure, e.Driver, e.Notes = Cure{}, nil, nil
	}
	e.conclude(NotADevice, "The node has no compatible of its own. It is a part of %s, and no driver defined a device for it.", owner.Path)
	e.Cure.Text = fmt.Sprintf("Use the device of %s: DEVICE_DT_GET(%s).", owner.Path, nodeIdentifier(owner))
}

func (x *explainer) explainWithoutBinding(e *Explanation, n *dt.Node) {
	var known []string
	if tree, err := x.kconfig(); err == nil {
		known = tree.Compatibles()
	}
	for _, compatible := range n.Compatibles {
		// Zephyr defines the symbol only for a compatible that has some binding.
		if !x.config.Enabled(kconfig.CompatibleSymbol(compatible)) && !slices.Contains(known, compatible) {
			continue
		}
		place := "is on no bus"
		if details, err := n.Details(); err == nil && len(details.OnBuses) > 0 {
			place = "is on " + strings.Join(details.OnBuses, " and ")
		}
		e.conclude(NoBinding, "%q has a binding, but not for this place: the node %s.", compatible, place)
		e.Cure.Text = "Move the node under the controller of the bus that the binding's on-bus names."
		return
	}
	e.conclude(NoBinding, "No binding matches the compatible %q.", n.Compatibles[0])
	e.Cure.Text = "Check the spelling. For a driver outside Zephyr, add its module to the build, or its binding to dts/bindings."
	e.noteSimilar(n.Compatibles[0], known)
}

// nodeIdentifier is how C code names a node.
func nodeIdentifier(n *dt.Node) string {
	switch {
	case len(n.Labels) > 0:
		return "DT_NODELABEL(" + escape.MacroName(n.Labels[0]) + ")"
	case n.Parent == nil:
		return "DT_ROOT"
	}
	var parts []string
	for part := range strings.SplitSeq(n.Path[1:], "/") {
		parts = append(parts, escape.MacroName(part))
	}
	return "DT_PATH(" + strings.Join(parts, ", ") + ")"
}
