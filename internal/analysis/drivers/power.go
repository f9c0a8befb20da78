package drivers

import (
	"slices"

	"zpost/elfparse"
	"zpost/internal/firmware"
	"zpost/internal/text/document"
)

// Power is how a device takes part in power management.
type Power struct {
	// Enabled is whether the build has device power management at all.
	Enabled bool `json:"enabled"`
	// Managed is whether this device has an object or a callback for it, or nil if that is unknown.
	Managed *bool `json:"managed"`
	// Action is the driver's callback.
	Action *string `json:"action"`
	// IsDomain marks a power domain. Domain is the handle of the one that the device is in.
	IsDomain bool `json:"is_domain"`
	Domain   *int `json:"domain"`
	// WakeupSource and RuntimeAuto come from the node, and are nil if that is unknown.
	WakeupSource *bool `json:"wakeup_source"`
	RuntimeAuto  *bool `json:"runtime_auto"`
}

// PowerOf reads a device's power management. With an error, which says why,
// Action, Domain and a nil Managed are unknown and the rest holds.
func PowerOf(b *firmware.Build, d *firmware.Device) (Power, error) {
	img, err := b.Image()
	if err != nil {
		return Power{}, err
	}
	_, enabled := img.Config("CONFIG_PM_DEVICE")
	_, enabledBefore25 := img.Config("CONFIG_DEVICE_POWER_MANAGEMENT")
	p := Power{Enabled: enabled || enabledBefore25 || d.PM != 0, Managed: new(d.PM != 0), IsDomain: d.PowerDomain}
	if d.Node != nil {
		if details, err := d.Node.Details(); err == nil {
			isSet := func(name string) *bool { return new(details.Property(name) != nil && details.Property(name).Bool) }
			p.WakeupSource, p.RuntimeAuto = isSet("wakeup-source"), isSet("zephyr,pm-device-runtime-auto")
		}
	}
	if !p.Enabled {
		return p, nil
	}
	address := d.PM
	// Before Zephyr 3.1 no symbol says where a device points to its object.
	if _, located := img.Symbol("_DEVICE_STRUCT_PM_OFFSET"); !located {
		device, err := decodeVariable(b, img, d.Symbol.Addr)
		if err != nil && address == 0 {
			p.Managed = nil
			return p, err
		}
		// Up to 2.7 every device has an object, and the callback is its own member.
		if callback := findField(device, "pm_control", "device_pm_control"); callback != nil {
			if *p.Managed = callback.address != 0 && callback.Symbol != "device_pm_control_nop"; *p.Managed {
				p.Action = document.OrNull(callback.Symbol)
			}
			return p, nil
		}
		if pointer := findField(device, "pm"); pointer != nil {
			address = pointer.address
		}
	}
	if *p.Managed = address != 0; !*p.Managed {
		return p, nil
	}
	object, err := decodeVariable(b, img, address)
	if action := findField(object, "action_cb"); action != nil {
		p.Action = document.OrNull(action.Symbol)
	}
	if domain := findField(object, "domain"); domain != nil {
		p.Domain = document.OrNull(domain.Device)
	}
	return p, err
}

func decodeVariable(b *firmware.Build, img *elfparse.Image, addr uint64) (Field, error) {
	v, err := img.VariableAt(addr)
	return Decode(b, &Object{Addr: v.Addr, Type: v.Type, TypeErr: err})
}

// findField finds a member with one of the names in f or in a struct nested in it.
func findField(f Field, names ...string) *Field {
	if i := slices.IndexFunc(f.Fields, func(member Field) bool { return slices.Contains(names, member.Name) }); i >= 0 {
		return &f.Fields[i]
	}
	for _, member := range f.Fields {
		if found := findField(member, names...); found != nil {
			return found
		}
	}
	return nil
}
