/* The include path of releases before 3.2. */
#include <zephyr/device.h>
