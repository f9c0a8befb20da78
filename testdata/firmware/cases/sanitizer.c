/* What AddressSanitizer's code calls, so that it links. Such an image is only read, never run. */
#define EMPTY(name) __attribute__((no_sanitize_address)) void name(void) {}

EMPTY(__asan_init)
EMPTY(__asan_version_mismatch_check_v8)
EMPTY(__asan_register_globals)
EMPTY(__asan_unregister_globals)
EMPTY(__asan_handle_no_return)
