/* The absolute symbols through which a first link describes its structs. */
#include <zephyr/pm.h>

#ifdef __riscv
#define OPERAND "%0"
#else
#define OPERAND "%c0"
#endif

#define ABSOLUTE(name, value) \
	__asm__(".globl " #name "\n.equ " #name ", " OPERAND "\n.type " #name ", %%object" : : "n"(value))

void define_offsets(void)
{
#ifdef HAS_HANDLES
	ABSOLUTE(_DEVICE_STRUCT_HANDLES_OFFSET, offsetof(struct device, HANDLES_FIELD));
#endif
#if RELEASE < 304
	ABSOLUTE(_DEVICE_STRUCT_SIZEOF, sizeof(struct device));
#endif
#if defined(CONFIG_PM_DEVICE) && RELEASE >= 302
	ABSOLUTE(_DEVICE_STRUCT_PM_OFFSET, offsetof(struct device, pm));
#endif
#if RELEASE >= 302
	ABSOLUTE(_PM_DEVICE_STRUCT_FLAGS_OFFSET, offsetof(struct pm_device_base, flags));
	ABSOLUTE(_PM_DEVICE_FLAG_PD, PM_DEVICE_FLAG_PD);
#endif
}
