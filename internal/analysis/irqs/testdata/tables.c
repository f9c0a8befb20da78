/* The forms of interrupt table that the Acme firmware does not have. */
#define STRING(x) #x
#define OPTION(name, value) __asm__(".globl CONFIG_" #name "\n.set CONFIG_" #name ", " STRING(value))

struct entry {
	const void *first, *second;
};

__asm__(".globl _device_list_start, _device_list_end\n_device_list_start:\n_device_list_end:");

int calls;
void z_irq_spurious(void) { calls += 1; }
void _isr_wrapper(void) { calls += 2; }
void z_shared_isr(void) { calls += 3; }
void fast_isr(void) { calls += 4; }
void timer_isr(void) { calls += 5; }
void trampoline(void) { calls += 6; }

#define UNUSED {0, z_irq_spurious}

#if defined(VECTORS)
OPTION(GEN_ISR_TABLES, 1);
OPTION(GEN_IRQ_VECTOR_TABLE, 1);
OPTION(GEN_IRQ_START_VECTOR, 16);
OPTION(NUM_IRQS, 20);
OPTION(SHARED_IRQ_MAX_NUM_CLIENTS, 2);
/* Handler first, as the first releases with shared lines have it. */
const struct entry clients[] = {{timer_isr, &calls}, {fast_isr, (void *)7}, {(void *)2}};
const struct entry _sw_isr_table[] = {UNUSED, UNUSED, {timer_isr, trampoline}, {clients, z_shared_isr}};
void (*const _irq_vector_table[])(void) = {_isr_wrapper, fast_isr, _isr_wrapper, _isr_wrapper};

#elif defined(LEVELS)
OPTION(GEN_ISR_TABLES, 1);
OPTION(NUM_IRQS, 16);
OPTION(GEN_IRQ_VECTOR_TABLE, 1);
OPTION(IRQ_VECTOR_TABLE_JUMP_BY_CODE, 1);
OPTION(MULTI_LEVEL_INTERRUPTS, 1);
OPTION(MAX_IRQ_PER_AGGREGATOR, 4);
OPTION(1ST_LEVEL_INTERRUPT_BITS, 4);
OPTION(2ND_LEVEL_INTERRUPT_BITS, 12);
OPTION(2ND_LEVEL_INTERRUPTS, 1);
OPTION(2ND_LVL_ISR_TBL_OFFSET, 4);
OPTION(NUM_2ND_LEVEL_AGGREGATORS, 2);
OPTION(2ND_LVL_INTR_00_OFFSET, 1);
OPTION(2ND_LVL_INTR_01_OFFSET, 3);
OPTION(3RD_LEVEL_INTERRUPTS, 1);
OPTION(3RD_LVL_ISR_TBL_OFFSET, 12);
OPTION(NUM_3RD_LEVEL_AGGREGATORS, 1);
OPTION(3RD_LVL_INTR_00_OFFSET, 2);
const struct entry _sw_isr_table[] = {[0 ... 15] = UNUSED, [8] = {0, timer_isr}, [13] = {0, trampoline}};
__asm__(".text\n.option norvc\n.globl _irq_vector_table\n_irq_vector_table:\n"
	"j _isr_wrapper\nj _isr_wrapper\nj fast_isr\n.rept 13\nj _isr_wrapper\n.endr");

#elif defined(STUBS)
__asm__(".text\ntimer_isr_irq2_stub:\npush $0\npush $timer_isr\njmp _isr_wrapper\n"
	"fast_isr_irq11_stub:\nendbr32\npush $calls\npush $fast_isr\njmp _isr_wrapper\n"
	"other_irq_stub:\npush $0\npush $timer_isr\njmp _isr_wrapper");

#elif defined(SWITCH)
OPTION(GEN_ISR_TABLES, 1);
OPTION(GEN_SW_ISR_TABLE, 1);

#elif defined(CONFLICT)
/* A first link that asks for two handlers on line 5. */
OPTION(GEN_ISR_TABLES, 1);
OPTION(NUM_IRQS, 8);
#define LISTED __attribute__((section(".intList"), used))
struct record {
	int irq, flags;
	struct entry handler;
};
static int header[2] LISTED = {8, 0};
static struct record timer LISTED = {5, 0, {timer_isr, &calls}};
static struct record alone LISTED = {6, 0, {trampoline}};
static struct record fast LISTED = {5, 0, {fast_isr}};
#endif
