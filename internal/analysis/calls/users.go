package calls

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"zpost/internal/analysis/lists"
	"zpost/internal/code"
	"zpost/internal/digraph"
	"zpost/internal/files/source"
	"zpost/internal/firmware"
)

// ErrOtherProgram means that native_sim's program is not from the image beside it.
var ErrOtherProgram = errors.New("zephyr.exe has other devices than the image; build again")

// Way is how a user comes to a device.
type Way uint8

// The ways.
const (
	// ByPointer is by its address, or that of its own state, data or config.
	ByPointer Way = iota
	// ByName is by a look-up with its name as constant text.
	ByName
	// ByText is by text that equals its name, in an image that looks up names which are not constant.
	ByText
)

// User is a function, another device or a variable that refers to a device.
type User struct {
	// Function is set if the user is one, and Device if it is another device's config, data or driver.
	// Without either it is Variable, which no code is seen to refer to.
	Function *Function
	Device   *firmware.Device
	// Variable is the one that points to the device, or "" if code refers to the device itself.
	Variable string
	// List names the iterable section that leads to Variable, for a user that is a variable.
	List string
	Way  Way

	at uint64
}

// Verdict says whether a device is used.
type Verdict uint8

// The verdicts. Those between the two ends are reasons why a device that nothing is seen to use may still be needed.
const (
	// Used is by code, or by a device that is used.
	Used Verdict = iota
	// MayAct is a device that may do its work unasked.
	MayAct
	// Chosen has a role in /chosen, for which its init function may be enough.
	Chosen
	// MayBeLookedUp is any device where Users.LookUps is not empty, or devices are exported to extensions.
	MayBeLookedUp
	// MayBeFolded is any device after link-time optimisation, which can leave a use without the device's address.
	MayBeFolded
	// MayBeInUnknownCode is any device where a function was not analysed.
	MayBeInUnknownCode
	// MayBeRequired is a device with a node, where the dependencies are unknown.
	MayBeRequired
	// MayBeNeeded is required or referred to by a device that may be used.
	MayBeNeeded
	// Unused is none of these.
	Unused
)

// Use is who uses one device.
type Use struct {
	// Users has the functions first, then the variables and then the devices.
	Users   []User
	Verdict Verdict
}

// Users tells who uses each device in code.
type Users struct {
	// Devices is in handle order, with the mutable ones last.
	Devices []Use
	// LookUps holds the functions that may come to any device, by a name that is not constant or through the list of all.
	LookUps []*Function

	graph *Graph
}

// UsersOf finds the users of every device of a build.
func UsersOf(b *firmware.Build) (*Users, error) {
	own, err := b.AllDevices()
	if err != nil || len(own) == 0 {
		return &Users{}, err
	}
	users, err := firmware.Once(b.AtFullLink(), findUsers)
	if err == nil && len(users.Devices) != len(own) {
		return nil, ErrOtherProgram
	}
	return users, err
}

// PlaceOf is where a function refers to the device, or where a variable is defined.
func (u *Users) PlaceOf(user User) source.Place {
	switch {
	case user.Function != nil:
		return u.graph.WrittenAt(user.at)
	case user.Device == nil:
		return u.graph.build.DefinitionAt(user.at).Place
	}
	return source.Place{}
}

func findUsers(b *firmware.Build) (*Users, error) {
	contexts, err := ContextsOf(b)
	if err != nil {
		return nil, err
	}
	if len(contexts.graph.Functions) == 0 {
		return nil, code.ErrNoCode
	}
	index, err := indexDevices(b)
	if err != nil {
		return nil, err
	}
	devices, _ := b.AllDevices() // the index is of them
	r := contexts.graph.findReferences(index, devices)
	r.findOwners(slices.Concat(r.addContexts(contexts), r.listEntries(b)))
	u := &Users{Devices: make([]Use, len(devices)), LookUps: r.lookUps, graph: r.Graph}
	for i, d := range r.devices {
		u.Devices[i].Users = usersOf(d)
	}
	u.judge(devices)
	return u, nil
}

// addContexts gives each device its init function and its interrupt handlers, and returns the entries that have no device.
func (r *references) addContexts(contexts *Contexts) (roots []*thing) {
	for _, c := range contexts.All {
		var owner *firmware.Device
		var argument *thing
		switch {
		case c.Step != nil:
			owner = c.Step.Owner
		case c.Line != nil:
			owner, argument = c.Line.Device, r.thingAt(c.Line.ArgumentAddr)
		default:
			continue // some code or variable refers to it
		}
		entry := r.functions[c.Entry.Index]
		if owner == nil {
			roots = append(roots, entry)
			r.link(entry, argument, entry.symbol.Addr, ByPointer)
			continue
		}
		r.link(r.objects[owner.Symbol.Addr], entry, 0, ByPointer)
		r.link(r.objects[owner.Symbol.Addr], argument, 0, ByPointer)
	}
	return roots
}

// listEntries returns the variables that code can come to by walking an iterable section.
func (r *references) listEntries(b *firmware.Build) (entries []*thing) {
	all, _ := lists.OfZephyr(b) // without them an entry still counts, unless a device refers to it
	for _, list := range all {
		for _, entry := range list.Entries {
			if t := r.objects[entry.Addr]; t != nil && t.device == nil && !r.apis[entry.Addr] {
				t.list, entries = list.Name, append(entries, t)
			}
		}
	}
	return entries
}

// findOwners tells what the image holds only for some devices from what it would hold anyway.
func (r *references) findOwners(roots []*thing) {
	reach := func(starts []*thing, visit func(*thing)) {
		digraph.From(nil, func(t *thing) []*thing {
			switch {
			case t == nil:
				return starts
			case t.device != nil || t.free:
				return nil
			}
			visit(t)
			return t.refersTo
		})
	}
	ofDevices := map[*thing]bool{}
	var starts []*thing
	for _, d := range r.devices {
		starts = append(starts, d.refersTo...)
	}
	reach(starts, func(t *thing) { ofDevices[t] = true })
	for _, t := range r.all {
		if !ofDevices[t] {
			roots = append(roots, t)
		}
	}
	reach(roots, func(t *thing) { t.free = true })
	for _, d := range r.devices {
		d.owners = []*firmware.Device{d.device}
		reach(d.refersTo, func(t *thing) { t.owners = append(t.owners, d.device) })
	}
}

// usersOf climbs from a device through the variables that lead to it, as far as the first function or device on each way.
func usersOf(d *thing) (users []User) {
	type identity struct {
		function *Function
		device   *firmware.Device
		variable *thing
	}
	seen := map[identity]bool{{device: d.device}: true}
	add := func(id identity, user User) {
		if !seen[id] {
			seen[id], users = true, append(users, user)
		}
	}
	// addCode reports false for a variable that belongs to no device.
	addCode := func(ref reference, variable string, way Way) bool {
		for _, owner := range ref.from.owners {
			add(identity{device: owner}, User{Device: owner, Variable: variable, Way: way})
		}
		if f := ref.from.function; f != nil && ref.from.free {
			add(identity{function: f}, User{Function: f, Variable: variable, Way: way, at: ref.at})
		}
		return ref.from.function != nil || !ref.from.free
	}
	var holders []reference
	for _, ref := range d.referrers {
		if !addCode(ref, "", ref.way) {
			holders = append(holders, ref)
		}
	}
	for _, holder := range holders {
		name, reached := firmware.SourceName(holder.from.symbol), false
		addVariable := func(list string) {
			add(identity{variable: holder.from}, User{Variable: name, List: list, Way: holder.way, at: holder.from.symbol.Addr})
		}
		digraph.From(holder.from, func(variable *thing) (next []*thing) {
			if variable.list != "" {
				addVariable(variable.list)
			}
			inCode := false
			for _, ref := range variable.referrers {
				if !addCode(ref, name, holder.way) {
					next = append(next, ref.from)
				} else if ref.from.free {
					inCode, reached = true, true
				}
			}
			if inCode {
				return nil // what lies above adds only ever more distant users
			}
			return next
		})
		if !reached {
			addVariable("")
		}
	}
	slices.SortStableFunc(users, func(a, b User) int { return cmp.Compare(a.rank(), b.rank()) })
	return users
}

func (u User) rank() int {
	switch {
	case u.Function != nil:
		return -2
	case u.Device == nil:
		return -1
	}
	return u.Device.Handle
}

// judge spreads use, and then doubt, from each device to those that it needs.
func (u *Users) judge(devices []firmware.Device) {
	positions, needs := map[uint64]int{}, make([][]int, len(devices))
	for i := range devices {
		positions[devices[i].Symbol.Addr] = i
	}
	var used, doubtful []int
	doubt := u.doubtOfAll()
	for i := range devices {
		for _, handle := range devices[i].Needs() {
			needs[i] = append(needs[i], handle-1)
		}
		u.Devices[i].Verdict = min(u.doubtOf(&devices[i]), doubt)
		for _, user := range u.Devices[i].Users {
			if user.Device == nil {
				used = append(used, i)
			} else {
				needs[positions[user.Device.Symbol.Addr]] = append(needs[positions[user.Device.Symbol.Addr]], i)
			}
		}
		if u.Devices[i].Verdict != Unused {
			doubtful = append(doubtful, i)
		}
	}
	spread := func(starts []int, verdict Verdict) {
		digraph.From(-1, func(i int) []int {
			if i < 0 {
				return starts
			}
			u.Devices[i].Verdict = min(u.Devices[i].Verdict, verdict)
			return needs[i]
		})
	}
	spread(used, Used)
	spread(doubtful, MayBeNeeded)
}

func (u *Users) doubtOf(d *firmware.Device) Verdict {
	if !waitsToBeCalled(d.APIStruct().Class) {
		return MayAct
	}
	if tree, _ := u.graph.build.MatchedDevicetree(); d.Node != nil && slices.Contains(slices.Collect(maps.Values(tree.Chosen)), d.Node) {
		return Chosen
	}
	if d.HasNode() && !d.ListsKnown {
		return MayBeRequired
	}
	return Unused
}

func (u *Users) doubtOfAll() Verdict {
	config, functions := u.graph.build.ImageConfig(), u.graph.Functions
	switch {
	case len(u.LookUps) > 0 || config.Enabled("CONFIG_LLEXT_EXPORT_DEVICES"):
		return MayBeLookedUp
	case config.Enabled("CONFIG_LTO") || u.graph.Debug.LinkTimeOptimised():
		return MayBeFolded
	case slices.ContainsFunc(functions, func(f Function) bool { return f.Run.Err != nil }):
		return MayBeInUnknownCode
	}
	return Unused
}
