/* The board's registers, devices and interrupt handlers. */
#pragma once

#include <device.h>

struct registers {
	uint32_t active_irq, stack_pointer, halt, microseconds;
	uint32_t supply, gauge, rtc, tick, i2c, uart, pins, event, command;
	uintptr_t boot_rom_entry;
};

#define REGISTERS ((volatile struct registers *)0x40000000)

extern const struct device __device_gauge_early, __device_gauge_late, __device_gauge_deferred, __device_gauge_on_demand,
	__device_rtc, __device_tick, __device_locked_bus, __device_polled_bus, __device_port, __device_expander,
	__device_console, __device_alarm;

void sys_clock_isr(const void *arg);
void console_isr(const void *arg);
void port_isr(const void *arg);
void bad_locking_isr(const void *arg);
void bad_bus_isr(const void *arg);
void bad_wait_flag_isr(const void *arg);
void fine_polled_bus_isr(const void *arg);
void fine_no_wait_isr(const void *arg);
void fine_tests_context_isr(const void *arg);
void fine_wait_flag_isr(const void *arg);
void fine_logging_isr(const void *arg);
void fine_printing_isr(const void *arg);
void fine_asserting_isr(const void *arg);
