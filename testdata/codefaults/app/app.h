/* What the application's files share. */
#pragma once

#include <board.h>
#include <drivers.h>
#include <kernel.h>
#include <output.h>

extern const struct device *main_gauge;

void settle_unless_isr(void);
void settle_unless_pre_kernel(void);
int claim_buffer(bool wait);
int claim_buffer_within(k_timeout_t timeout);
int claim_buffer_anywhere(void);
int read_gauge(const struct device *dev);
int launch_counter(const struct device *dev);
int launch_counter_if_able(const struct device *dev);
int halt_counter(const struct device *dev);

void set_callbacks(void);
void run_shapes(void);
