/* Stand-ins for Zephyr's types: only their names, and a device's third word, count. */
struct k_sem { unsigned int count, limit; };
struct k_mutex { void *owner; };
struct k_queue { void *head, *tail; };
struct k_fifo { struct k_queue queue; };
struct k_thread { int priority; struct k_sem inner; };
struct k_futex { int value; };
struct sys_mutex { int value; };
struct z_thread_stack_element { char byte; };
struct device { const char *name; const void *config, *api; };

struct valve_driver_api { int (*open)(void); };
struct pump_driver_api { struct valve_driver_api valve; int (*run)(void); };
struct untagged_api { int (*poke)(void); };
struct tube_socket { int port; };
struct acme_gadget { int state; };

#define IN(name) __attribute__((used, section(name)))
#define KERNEL IN(".kernel")
#define READY IN(".ready")
#define USER IN(".user")
#define USER_STACK IN(".stacks")
#define CONSTANT IN(".constants")
