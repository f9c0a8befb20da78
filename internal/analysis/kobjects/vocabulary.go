package kobjects

import (
	"fmt"
	"strings"

	"zpost/elfparse"
	"zpost/internal/read/structtags"
	"zpost/internal/text/escape"
)

// The structs that the table treats in a way of their own.
const (
	structDevice = "device"
	// StructStack is one byte of a thread stack.
	StructStack = "z_thread_stack_element"
	// familySocket stands in the script's list for every struct that is tagged as a socket.
	familySocket = "NET_SOCKET"
	socketTag    = "__net_socket"
)

// The types that have data of their own in the table, and the start of a device's.
const (
	TypeThread   = "K_OBJ_THREAD"
	TypeSysMutex = "K_OBJ_SYS_MUTEX"
	TypeFutex    = "K_OBJ_FUTEX"
	TypeStack    = "K_OBJ_THREAD_STACK_ELEMENT"
	DriverPrefix = "K_OBJ_DRIVER_"
)

// vocabulary is the structs that matter in one build: the script's, and those
// that the build found tagged in its sources.
type vocabulary struct {
	rules Rules
	roles map[string]role
}

type role struct {
	api          bool // it gives a device its class, and is no object itself
	userMemoryOK bool
	kernelType   string
}

func newVocabulary(rules Rules, tagFiles []structtags.Tags) *vocabulary {
	v := &vocabulary{rules: rules, roles: map[string]role{}}
	// Where a name is in several lists, the later assignment wins.
	for _, tags := range tagFiles {
		for _, s := range tags[socketTag] {
			v.roles[s.Name] = role{userMemoryOK: rules.UserMemoryOK[familySocket], kernelType: kernelType(familySocket)}
		}
	}
	for _, tags := range tagFiles {
		for _, s := range tags[structtags.Subsystem] {
			v.roles[s.Name] = role{api: true}
		}
	}
	for name, userMemoryOK := range rules.UserMemoryOK {
		r := role{userMemoryOK: userMemoryOK}
		if name != structDevice {
			r.kernelType = kernelType(name)
		}
		v.roles[name] = r
	}
	return v
}

func (v *vocabulary) knows(structName string) bool {
	_, known := v.roles[structName]
	return known
}

func (v *vocabulary) knowsType(t *elfparse.Type) bool {
	return t.Kind == elfparse.KindStruct && t.Size > 0 && v.knows(t.Name)
}

func kernelType(structName string) string {
	if strings.HasPrefix(structName, "k_") || strings.HasPrefix(structName, "z_") {
		structName = structName[2:]
	}
	return "K_OBJ_" + strings.ToUpper(structName)
}

func driverType(apiStruct string) (string, error) {
	class, ok := strings.CutSuffix(apiStruct, "_driver_api")
	if !ok || !escape.IsCIdentifier(apiStruct) {
		return "", fmt.Errorf("its API is a struct %q, but the name of a subsystem's struct must end in _driver_api; rename it", apiStruct)
	}
	return DriverPrefix + strings.ToUpper(class), nil
}
