package calls

import (
	"slices"
	"strings"
)

// This file is what the search for a device's users knows of Zephyr by name.

// handsOutDevices tells the functions, besides the look-up by name, whose caller can come to any device.
func handsOutDevices(function string) bool {
	return function == "z_device_get_all_static" || strings.TrimPrefix(function, systemCallPrefix) == "device_get_by_dt_nodelabel"
}

// managesAllDevices tells the functions that do the same to each device, and so use none.
func managesAllDevices(function string) bool {
	return slices.Contains([]string{
		"pm_suspend_devices", "_pm_devices", "pm_system_suspend", "pm_device_is_any_busy", "device_any_busy_check", "sys_pm_create_device_list",
	}, function)
}

// knowsListBounds tells the functions that have the start of the device list, or the end of the init entries before it.
func knowsListBounds(function string) bool {
	return handsOutDevices(function) || managesAllDevices(function) || slices.Contains([]string{
		"device_get_binding", "device_init", "device_handle_get", "device_from_handle", "device_visitor", "device_required_foreach",
		"device_supported_foreach", "z_device_state_init", "z_sys_init_run_level", "z_cstart", mainThread,
	}, strings.TrimPrefix(function, systemCallPrefix))
}

// holdsSectionBounds tells the functions and variables whose pointers are the bounds
// of sections, and not the variables that happen to lie there.
func holdsSectionBounds(symbol string) bool {
	name := strings.TrimPrefix(symbol, "z_sys_init_run_level.") // clang's name for a static in it
	if end := strings.IndexAny(name, ".$"); end > 0 {
		name = name[:end]
	}
	return name == "levels" && symbol != name || slices.Contains([]string{
		"z_bss_zero", "arch_bss_zero", "z_data_copy", "arch_data_copy", "z_prep_c",
		"z_arm_configure_static_mpu_regions", "static_regions", "mpu_regions",
	}, name)
}

// waitsToBeCalled tells the classes whose drivers do nothing of use until code
// calls them. A regulator, a clock, a watchdog or a flash chip that code runs from is set up by its init function.
func waitsToBeCalled(class string) bool {
	return slices.Contains([]string{
		"adc", "auxdisplay", "bbram", "can", "comparator", "counter", "crc", "crypto", "dac", "display", "dma", "eeprom", "entropy", "fuel_gauge",
		"gpio", "haptics", "i2c", "i2s", "i3c", "led", "led_strip", "lora", "pwm", "rtc", "sdhc", "sensor", "smbus", "spi", "uart", "video", "w1",
	}, class)
}
