package apisections

import (
	"errors"
	"slices"

	"zpost/elfparse"
)

// Evidence says how a class was found.
type Evidence string

// The kinds of evidence. An API without a class has "".
const (
	BySection Evidence = "section" // the struct lies within the class's bounds
	ByType    Evidence = "type"    // DWARF gives the struct's type
	ByMapping Evidence = "config"  // [Options] maps its type or symbol
)

// API is what a device's api pointer points to.
type API struct {
	// Addr is the pointer. If it is 0, every other field is empty.
	Addr uint64
	// Symbol is the object that holds the struct. Its Name is empty if none does.
	Symbol elfparse.Symbol
	// Section is the output section, or nil if the pointer dangles.
	Section *elfparse.Section

	// Type is the struct's type. If it is nil, TypeErr says why.
	Type    *elfparse.Type
	TypeErr error
	// Variable is the definition that holds the struct, where Type is known.
	Variable elfparse.Variable

	// Class is empty if there is no Evidence for one.
	Class    string
	Evidence Evidence
	// Parents lists the classes that Class extends, the nearest first.
	Parents []string

	// Within is the class whose section holds the struct, or nil.
	Within *Class
	// Home is the class whose section the struct's type belongs in. It is nil
	// for an untagged or unknown type, and in an image without API sections.
	Home *Class
}

// TypeName returns the name of the struct's type, or "" if it is unknown.
func (a API) TypeName() string { return typeName(a.Type) }

// Is reports whether the API is of that class or extends it.
func (a API) Is(class string) bool {
	return a.Class != "" && (a.Class == class || slices.Contains(a.Parents, class))
}

// Misplaced reports a struct that DEVICE_API_IS does not find in its own class.
func (a API) Misplaced() bool { return a.Home != nil && !a.Home.holds(a.Addr) }

var errNoStruct = errors.New("no struct starts at that address")

// Classify describes the API struct at addr, a device's api pointer.
func (c *Catalog) Classify(addr uint64) API {
	api := API{Addr: addr}
	if addr == 0 {
		return api
	}
	api.Section = c.image.SectionAt(addr)
	api.Symbol, _ = c.image.SymbolAt(addr)
	structs := c.describe(&api)
	api.Home = c.byType[api.TypeName()]

	var enclosing []string
	for _, class := range c.filled {
		switch {
		case !class.holds(addr):
		case api.Within == nil:
			api.Within = class
		default:
			enclosing = append(enclosing, class.Name)
		}
	}
	if class := c.options.Symbols[elfparse.SourceName(api.Symbol.Name)]; class != "" {
		api.Class, api.Evidence, api.Parents = class, ByMapping, c.ancestors(class+typeSuffix)
	} else if api.Within != nil {
		api.Class, api.Evidence, api.Parents = api.Within.Name, BySection, enclosing
		// Bounds alone cannot order two ancestors that hold nothing of their own.
		if tagged := c.ancestors(api.Within.Type); len(tagged) == len(enclosing) {
			api.Parents = tagged
		}
	} else {
		c.classifyByType(&api, structs)
	}
	return api
}

// classifyByType also knows a vendor's struct that begins with a class's.
func (c *Catalog) classifyByType(api *API, structs []*elfparse.Type) {
	for _, t := range structs {
		name := typeName(t)
		if class := c.options.Types[name]; class != "" {
			api.Class, api.Evidence, api.Parents = class, ByMapping, c.ancestors(class+typeSuffix)
			return
		}
		if c.isClassType(name) || c.byType[name] != nil {
			api.Class, api.Evidence, api.Parents = className(name), ByType, c.ancestors(name)
			return
		}
	}
}

// describe fills in what DWARF says, and returns every struct that starts at
// the API's address, the outermost first.
func (c *Catalog) describe(api *API) []*elfparse.Type {
	variable, err := c.image.VariableAt(api.Addr)
	if err != nil {
		api.TypeErr = err
		return nil
	}
	if variable.Type.Kind == elfparse.KindVoid { // GCC's -g1 lists global variables without their types
		api.TypeErr = elfparse.ErrNotDescribed
		return nil
	}
	structs := structsAt(variable.Type, api.Addr-variable.Addr)
	if len(structs) == 0 {
		api.TypeErr = errNoStruct
		return nil
	}
	api.Variable, api.Type = variable, structs[0]
	return structs
}

// structsAt descends through arrays and members, as a driver may point into either.
func structsAt(t *elfparse.Type, offset uint64) (structs []*elfparse.Type) {
	for t != nil {
		if t.Kind == elfparse.KindArray && t.Elem != nil && t.Elem.Size > 0 {
			t, offset = t.Elem, offset%t.Elem.Size
			continue
		}
		if t.Kind == elfparse.KindStruct && offset == 0 {
			structs = append(structs, t)
		}
		i := slices.IndexFunc(t.Fields, func(f elfparse.Field) bool { return f.Offset <= offset && offset-f.Offset < f.Type.Size })
		if i < 0 {
			break
		}
		t, offset = t.Fields[i].Type, offset-t.Fields[i].Offset
	}
	return structs
}

func typeName(t *elfparse.Type) string {
	switch {
	case t == nil:
		return ""
	case t.Name == "":
		return t.Typedef
	}
	return t.Name
}
