package check

import (
	"cmp"
	"errors"
	"fmt"
	"path"

	"zpost/apisections"
	"zpost/elfparse"
	"zpost/internal/firmware"
	"zpost/internal/text/convert"
)

// apiStruct is one API struct with all the devices that point to it, so that
// the rules about APIs give one finding for each cause.
type apiStruct struct {
	apisections.API
	users []*firmware.Device
}

func apiStructs(b *firmware.Build) ([]*apiStruct, error) { return firmware.Once(b, groupByAPI) }

func groupByAPI(b *firmware.Build) ([]*apiStruct, error) {
	devices, err := b.AllDevices()
	var structs []*apiStruct
	byAddr := map[uint64]*apiStruct{}
	for i, d := range devices {
		if d.API == 0 {
			continue
		}
		if byAddr[d.API] == nil {
			byAddr[d.API] = &apiStruct{API: d.APIStruct()}
			structs = append(structs, byAddr[d.API])
		}
		byAddr[d.API].users = append(byAddr[d.API].users, &devices[i])
	}
	return structs, err
}

// name is the struct's name in the source.
func (s *apiStruct) name() string {
	return cmp.Or(s.Variable.Name, firmware.SourceName(s.Symbol), "an unnamed object")
}

// typeName is that of the variable if the type has none.
func (s *apiStruct) typeName() string { return cmp.Or(s.TypeName(), s.name()) }

// handles leaves out mutable devices, which have none.
func (s *apiStruct) handles() (handles []int) {
	for _, d := range s.users {
		if d.Handle != 0 {
			handles = append(handles, d.Handle)
		}
	}
	return handles
}

func (s *apiStruct) userTitles() string {
	return listed(convert.Each(s.users, (*firmware.Device).Title))
}

// finding starts a finding whose problem is that the struct does what predicate says.
func (s *apiStruct) finding(b *firmware.Build, predicate string) Finding {
	name := s.name()
	if start := cmp.Or(s.Variable.Addr, s.Symbol.Addr); start != 0 && s.Addr > start {
		name += fmt.Sprintf(" at offset %d", s.Addr-start)
	}
	f := Finding{
		Subject:  s.name(),
		Devices:  s.handles(),
		Problem:  fmt.Sprintf("%s, the API struct of %s, %s", name, s.userTitles(), predicate),
		Location: placeAt(b, s.Addr),
	}
	// Many drivers give their file-local struct the same name.
	if file := cmp.Or(s.Variable.Unit.File, s.Symbol.File); file != "" {
		f.Subject += " in " + path.Base(file)
	}
	return f
}

// placementFix is the definition that puts the struct into its class's section.
func (s *apiStruct) placementFix() string {
	lead, static, name := s.redefinition(s.Home.Name)
	if !hasClassMacros(s.Home) {
		return fmt.Sprintf("%s: %sconst STRUCT_SECTION_ITERABLE(%s, %s) = ...", lead, static, s.Home.Type, name)
	}
	return fmt.Sprintf("%s: %sDEVICE_API(%s, %s) = ...", lead, static, s.Home.Name, name)
}

// redefinition has the parts of a fix that defines the struct anew, as one of that class.
func (s *apiStruct) redefinition(class string) (lead, static, name string) {
	if s.Symbol.Local || s.Symbol.Name != elfparse.SourceName(s.Symbol.Name) {
		static = "static "
	}
	if s.Variable.Addr != s.Addr || s.Variable.Type.Kind != elfparse.KindStruct {
		return "take it out of " + s.name() + " and define it as", static, class + "_api"
	}
	return "define it as", static, s.name()
}

// unknownTypes is the reason to give for structs that a rule could not judge
// for want of their types, or nil if there are none. where is their place,
// which the symbols tell without debug information.
func unknownTypes(structs []*apiStruct, where string) error {
	var names []string
	cause := undescribed
	for _, s := range structs {
		switch {
		case s.Type != nil:
		case errors.Is(s.TypeErr, elfparse.ErrNoDWARF):
			cause, names = noDebugInfo, append(names, s.name())
		case errors.Is(s.TypeErr, elfparse.ErrNotDescribed):
			names = append(names, s.name())
		case errors.Unwrap(s.TypeErr) != nil:
			return s.TypeErr // damaged debug information
		}
	}
	if len(names) == 0 {
		return nil
	}
	return fmt.Errorf("%s the types of these API structs, which lie %s: %s", cause, where, listed(names))
}
