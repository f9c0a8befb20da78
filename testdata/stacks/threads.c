/* A thread for each shape of code. Only bad_sampler certainly outgrows its stack. */
#include "app.h"

#define THREAD(name, size) \
	static void name##_entry(void *p1, void *p2, void *p3); \
	K_THREAD_DEFINE(name, size, name##_entry); \
	static void name##_entry(void *p1, void *p2, void *p3)

KEEP_WHOLE void fill(char *buffer, size_t size)
{
	while (size > 0) {
		buffer[--size] = REGISTERS->gauge;
	}
}

static KEEP_WHOLE void average_samples(void)
{
#ifdef FIXED
	USE_STACK(40);
#else
	USE_STACK(780); /* stack-overflow: bad_sampler */
#endif
}

THREAD(bad_sampler, 256)
{
	for (;;) {
		average_samples();
	}
}

THREAD(roomy_sampler, 1024)
{
	for (;;) {
		average_samples();
	}
}

THREAD(oversized, 4096)
{
	USE_STACK(16);
}

/* A constant argument rules the deep call out. */
static KEEP_WHOLE void sample(bool average)
{
	if (average) {
		average_samples();
	}
	REGISTERS->event = 1;
}

THREAD(plain_sampler, 256)
{
	sample(false);
}

/* Each thread has room for its own callback only. */
static int cheap_out(int c, void *context)
{
	return REGISTERS->uart = c;
}

static int deep_out(int c, void *context)
{
	USE_STACK(512);
	return c;
}

static KEEP_WHOLE void print(cbprintf_cb out, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	cbvprintf(out, NULL, format, arguments);
	va_end(arguments);
}

THREAD(cheap_printer, 384)
{
	print(cheap_out, "%x", REGISTERS->tick);
}

THREAD(deep_printer, 1024)
{
	print(deep_out, "%x", REGISTERS->tick);
}

/* The two frames would not fit together. */
static KEEP_WHOLE void second_half(void)
{
	USE_STACK(304);
}

static KEEP_WHOLE void first_half(void)
{
	USE_STACK(288);
	second_half();
}

THREAD(tail_caller, 512)
{
	first_half();
}

static KEEP_WHOLE void put_line(bool with_prefix)
{
	if (with_prefix) {
		put_line(false);
	}
	USE_STACK(48);
}

THREAD(ended_recursion, 512)
{
	put_line(true);
}

static KEEP_WHOLE void walk_tree(void)
{
	if (REGISTERS->pins != 0) {
		walk_tree();
	}
	USE_STACK(48);
}

THREAD(open_recursion, 512)
{
	walk_tree();
}

static KEEP_WHOLE void read_packet(size_t length)
{
	USE_STACK(length);
}

THREAD(variable_array, 512)
{
	read_packet(REGISTERS->i2c);
}

static KEEP_WHOLE void call_boot_rom(void)
{
	((void (*)(void))REGISTERS->boot_rom_entry)();
	REGISTERS->event = 2;
}

THREAD(unresolved_call, 512)
{
	call_boot_rom();
}

/* The system is about to stop when this outgrows the stack. */
static KEEP_WHOLE NORETURN void dump_and_halt(void)
{
	USE_STACK(640);
	z_fatal_error(3);
}

THREAD(fatal_path, 256)
{
	if (REGISTERS->supply == 0) {
		dump_and_halt();
	}
	USE_STACK(16);
}

/* Only one of the two targets is too deep, and the code does not tell which is called. */
static void short_command(void)
{
	USE_STACK(16);
}

static void long_command(void)
{
	USE_STACK(480);
}

static void (*const commands[])(void) = {short_command, long_command};

THREAD(dispatcher, 384)
{
	for (;;) {
		commands[REGISTERS->command & 1]();
	}
}

static struct k_thread worker_thread;
static K_THREAD_STACK_DEFINE(worker_stack, 768);

static void worker_entry(void *p1, void *p2, void *p3)
{
	USE_STACK(256);
}

int main(void)
{
	start_queues();
	z_impl_k_thread_create(&worker_thread, worker_stack, sizeof(worker_stack), worker_entry, NULL, NULL, NULL, 3, 0,
			       K_NO_WAIT);
	return 0;
}
