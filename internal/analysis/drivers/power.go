package drivers

import (
	"slices"

	"zpost/elfparse"
	"zpost/internal/firmware"
)

// Power is how a device takes part in power management.
type Power struct {
	// Enabled is whether the build has device power management at all.
	Enabled bool
	// Managed is whether this device has an object or a callback for it, or nil if that is unknown.
	Managed *bool
	// Action is the driver's callback, and Domain the power domain that the device is in.
	Action string
	Domain *firmware.Device
	// WakeupSource and RuntimeAuto come from the node, and are nil if that is unknown.
	WakeupSource, RuntimeAuto *bool
}

// PowerOf reads a device's power management. With an error, which says why,
// Action, Domain and a nil Managed are unknown and the rest holds.
func PowerOf(b *firmware.Build, d *firmware.Device) (Power, error) {
	img, _ := b.Image() // the device is from it
	config := b.ImageConfig()
	// The second option is the first's name before Zephyr 2.5.
	p := Power{Enabled: config.Enabled("PM_DEVICE") || config.Enabled("DEVICE_POWER_MANAGEMENT") || d.PM != 0, Managed: new(d.PM != 0)}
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
				p.Action = callback.Symbol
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
		p.Action = action.Symbol
	}
	if domain := findField(object, "domain"); domain != nil {
		p.Domain = domain.Device
	}
	return p, err
}

func decodeVariable(b *firmware.Build, img *elfparse.Image, addr uint64) (Field, error) {
	v, err := img.VariableAt(addr)
	if err != nil {
		return Field{}, err
	}
	return decode(b, &Object{Addr: v.Addr, Type: v.Type}), nil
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
