/* Shapes of code that a call graph must follow. None is a fault. */
#include "app.h"

#define LEAF(name, value) \
	KEEP_WHOLE void name(void) \
	{ \
		REGISTERS->command = value; \
	}

LEAF(case_0, 10)
LEAF(case_1, 11)
LEAF(case_2, 12)
LEAF(case_3, 13)
LEAF(case_4, 14)
LEAF(case_5, 15)
LEAF(case_6, 16)
LEAF(case_7, 17)
LEAF(tail_callee, 20)
LEAF(door_open, 30)
LEAF(door_close, 31)
LEAF(valve_open, 32)
LEAF(valve_close, 33)

/* Only a jump table leads to these calls. */
KEEP_WHOLE void dense_switch(unsigned int command)
{
	switch (command) {
	case 0:
		case_0();
		break;
	case 1:
		case_1();
		break;
	case 2:
		case_2();
		break;
	case 3:
		case_3();
		break;
	case 4:
		case_4();
		break;
	case 5:
		case_5();
		break;
	case 6:
		case_6();
		break;
	case 7:
		case_7();
		break;
	}
	REGISTERS->command = 0;
}

KEEP_WHOLE void tail_caller(void)
{
	REGISTERS->command = 21;
	tail_callee();
}

KEEP_WHOLE NORETURN void never_returns(void)
{
	for (;;) {
		REGISTERS->halt = 22;
	}
}

/* Its last instruction is a call, and what lies behind that is no part of it. */
KEEP_WHOLE void ends_in_halt(void)
{
	REGISTERS->command = 23;
	never_returns();
}

struct actuator_ops {
	void (*open)(void);
	void (*close)(void);
};

static const struct actuator_ops actuators[] = {{door_open, door_close}, {valve_open, valve_close}};

/* Calls door_open or valve_open, and neither of the functions that close. */
KEEP_WHOLE void open_from_table(unsigned int index)
{
	if (index < ARRAY_SIZE(actuators)) {
		actuators[index].open();
	}
}

/* Calls door_close or valve_close. */
KEEP_WHOLE void close_through_ops(const struct actuator_ops *ops)
{
	ops->close();
	REGISTERS->command = 0;
}

static struct k_sem modem_ready = {.count = 1, .limit = 1};

static int modem_out(int c, void *context)
{
	k_sem_take(context, K_FOREVER);
	REGISTERS->command = c;
	return c;
}

KEEP_WHOLE void modem_printf(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	cbvprintf(modem_out, &modem_ready, format, arguments);
	va_end(arguments);
}

/* Nothing in the image can tell where this call goes. */
KEEP_WHOLE void call_boot_rom(void)
{
	((void (*)(void))REGISTERS->boot_rom_entry)();
	REGISTERS->command = 0;
}

void run_shapes(void)
{
	dense_switch(REGISTERS->command);
	tail_caller();
	open_from_table(REGISTERS->command);
	close_through_ops(&actuators[REGISTERS->command & 1]);
	modem_printf("AT+%x\r", REGISTERS->command);
	call_boot_rom();
	if (REGISTERS->halt) {
		ends_in_halt();
	}
}
