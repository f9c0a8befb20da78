/* API structs in shapes that the miniature firmware lacks. See apis.ld. */
#define IN(list, key) __attribute__((section("._" #list ".static." #key), used, aligned(4)))
#define DEVICE(list, key, api) const struct device IN(list, key) __device_##key = {#key, 0, api, 0, 0}

struct device { const char *name; const void *config, *api, *state, *data; };
struct gpio_driver_api { int (*get)(void), (*set)(void); };
struct adc_driver_api { int (*read)(void); };
struct led_driver_api { int (*on)(void); };
struct vendor_gpio { struct gpio_driver_api gpio; int (*boost)(void); };
struct bundle { int version; struct gpio_driver_api gpio; };

/* Sound. This makes the GPIO class's output section writable, as it is in a hosted build. */
int variable = 1;
static const struct gpio_driver_api IN(gpio_driver_api, a) plain_api;
static const struct vendor_gpio IN(gpio_driver_api, b) wrapper_inside;
static const struct vendor_gpio wrapper_outside = {{0}}; /* but for this one */
DEVICE(device, a_plain, &plain_api);
DEVICE(device, b_inside, &wrapper_inside);
DEVICE(device, c_outside, &wrapper_outside);

/* Broken. */
static const struct vendor_gpio IN(adc_driver_api, a) wrapper_astray;
static const struct bundle bundle = {1, {0}};
static const struct led_driver_api IN(led_driver_api, a) twice_api;
const struct gpio_driver_api mutable_api = {0};
DEVICE(device, d_astray, &wrapper_astray);
DEVICE(device, e_member, &bundle.gpio);
DEVICE(device, f_twice, &twice_api);
DEVICE(device_mutable, g_mutable, &mutable_api);

/* Only their types tell these from structs with a gap between them. */
const char IN(note, a) note_a[] = "ab";
const char IN(note, b) note_b[] = "cd";
