/* A kernel that runs its threads one after another, and prints a crash in Zephyr's form. */
#include "system.h"

extern const struct init_entry __init_start[], __init_end[];
extern const struct _static_thread_data __static_thread_data_list_start[], __static_thread_data_list_end[];

K_THREAD_STACK_DEFINE(z_interrupt_stacks, INTERRUPT_STACK_SIZE);
K_THREAD_STACK_DEFINE(z_main_stack, 1024);
struct k_thread z_main_thread, _thread_dummy;
bool z_sys_post_kernel;
static struct k_thread *current, *ready;

const struct _isr_table_entry {
	const void *arg;
	void (*isr)(const void *arg);
} _sw_isr_table[ALARM_IRQ + 1] KEEP_IN(void *, ".gnu.linkonce.sw_isr_table") = {[ALARM_IRQ] = {NULL, alarm_isr}};

KEEP_WHOLE void z_dispatch_irq(unsigned int irq)
{
	_sw_isr_table[irq].isr(_sw_isr_table[irq].arg);
}

static void print_number(uint32_t number, uint32_t base, int digits)
{
	char text[10];
	int length = 0;

	for (; number != 0 || length < digits; number /= base) {
		text[length++] = "0123456789abcdef"[number % base];
	}
	while (length > 0) {
		arch_put(text[--length]);
	}
}

/* %x has eight digits. */
void printk(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	for (; *format != '\0'; format++) {
		if (*format != '%') {
			arch_put(*format);
		} else if (*++format == 's') {
			for (const char *s = va_arg(arguments, const char *); *s != '\0'; s++) {
				arch_put(*s);
			}
		} else {
			print_number(va_arg(arguments, uint32_t), *format == 'x' ? 16 : 10, *format == 'x' ? 8 : 1);
		}
	}
	va_end(arguments);
}

void z_fatal_error(enum reason reason, bool in_interrupt)
{
	printk("E: >>> ZEPHYR FATAL ERROR %d: %s on CPU 0\n", reason, reason == KERNEL_PANIC ? "Kernel panic" : "CPU exception");
	if (in_interrupt) {
		printk("E: Fault during interrupt handling\n");
	}
	printk("E: Current thread: 0x%x (%s)\n", current, current->name != NULL ? current->name : "unknown");
	arch_power_off();
}

/* Before the kernel runs no thread is ready, so this reads through a null pointer. */
KEEP_WHOLE NORETURN void z_swap(void)
{
	struct k_thread *next = ready;
	uintptr_t *frame = next->frame;
	k_thread_entry_t entry = (k_thread_entry_t)*(volatile uintptr_t *)frame;

	current = next;
	ready = next->next;
	arch_start_thread(entry, frame);
}

KEEP_WHOLE int32_t z_impl_k_sleep(k_timeout_t timeout)
{
	if (timeout.ticks != 0) {
		z_swap();
	}
	return 0;
}

KEEP_WHOLE int z_impl_k_mutex_lock(struct k_mutex *mutex, k_timeout_t timeout)
{
	ASSERT(!arch_is_in_isr(), "an interrupt cannot own a mutex");
	mutex->owner = current;
	return 0;
}

KEEP_WHOLE void z_thread_entry(k_thread_entry_t entry, void *p1, void *p2, void *p3)
{
	entry(p1, p2, p3);
	if (ready != NULL) {
		z_swap();
	}
	arch_power_off();
}

KEEP_WHOLE char *z_setup_new_thread(struct k_thread *thread, k_thread_stack_t *stack, size_t stack_size, k_thread_entry_t entry,
				    void *p1, void *p2, void *p3, int prio, uint32_t options, const char *name)
{
	thread->frame = (uintptr_t *)(stack + stack_size) - 4;
	thread->frame[0] = (uintptr_t)entry;
	thread->name = name;
	thread->next = ready;
	ready = thread;
	return (char *)thread->frame;
}

static void bg_thread_main(void *p1, void *p2, void *p3)
{
	const struct _static_thread_data *t;

	z_sys_post_kernel = true;
	printk("*** Booting Zephyr OS build miniature ***\n");
	for (t = __static_thread_data_list_start; t < __static_thread_data_list_end; t++) {
		z_setup_new_thread(t->init_thread, t->init_stack, t->init_stack_size, t->init_entry, t->init_p1,
				   t->init_p2, t->init_p3, t->init_prio, t->init_options, t->init_name);
	}
	main();
}

void z_cstart(void)
{
	current = &_thread_dummy;
	for (const struct init_entry *entry = __init_start; entry < __init_end; entry++) {
		if (entry->dev->ops.init != NULL) {
			entry->dev->ops.init(entry->dev);
		}
	}
	z_setup_new_thread(&z_main_thread, z_main_stack, sizeof(z_main_stack), bg_thread_main, NULL, NULL, NULL, 0, 0, "main");
	z_swap();
}
