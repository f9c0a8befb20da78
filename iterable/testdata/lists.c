/* One list for each shape that real images hold, sound or broken. See lists.ld. */
#define AT(list, key) __attribute__((section("._" #list ".static." #key), used))
#define ENTRY(type, list, name) type __attribute__((aligned(__alignof__(type)))) AT(list, name) name

struct item { int a, b, c; };
struct wrapper { struct item item; };
struct other { int a; };
struct wide { long long a; } __attribute__((aligned(8)));
struct tight { char a; int b; } __attribute__((packed));
struct record { int length; char text[]; };
struct small { short a; };
struct unused { int a, b; };
const struct unused *const mention_of_unused;

/* Sound. */
const ENTRY(struct item, item, item_a) = {1};
const ENTRY(struct item, item, item_b) = {2};
extern const struct item item_alias __attribute__((alias("item_b")));
ENTRY(struct item, in_ram, ram_a) = {1};
struct item __attribute__((aligned(4))) AT(arrays, a) array_of_3[3] = {{1}};
ENTRY(struct item, arrays, single) = {1};
const ENTRY(struct item, wrapped, plain) = {1};
const ENTRY(struct wrapper, wrapped, wrapping) = {{1}};
const ENTRY(struct tight, packed, tight_a) = {1};
const ENTRY(struct tight, packed, tight_b) = {2};
ENTRY(struct item, in_flash, lacks_const) = {1};
const ENTRY(struct item, unnamed, unnamed_a) = {1};
__asm__(".pushsection ._unnamed.static.unnamed_b, \"a\"\n.long 1, 2, 3\n.popsection");
const struct item __attribute__((aligned(4), section(".log_const_app"), used)) old_style = {1};
const ENTRY(struct item, first, first_a) = {1};
const ENTRY(struct item, second, second_a) = {1};
const struct item *const _variable_list_start = &item_a, *const _variable_list_end = &item_b;

/* Irregular by design, and so free to have gaps. */
const char AT(strings, a) string_a[] = "ab";
const char AT(strings, b) __attribute__((aligned(8))) string_b[] = "cd";
const ENTRY(struct other, mixed, mixed_a) = {1};
const struct item __attribute__((aligned(16))) AT(mixed, mixed_b) mixed_b = {1};
const ENTRY(struct record, records, record_a) = {3, "ab"};
const ENTRY(struct record, records, record_b) = {6, "abcde"};

/* Broken. */
const ENTRY(struct wide, misaligned, wide_a) = {1};
const ENTRY(struct wide, k_timer, kernel_timer) = {1};
const ENTRY(struct other, skipping, skipping_a) = {1};
const ENTRY(struct other, skipping, skipping_b) = {2};
const ENTRY(struct small, subaligned, small_a) = {1};
const ENTRY(struct small, subaligned, small_b) = {2};
const ENTRY(struct item, partial, partial_a) = {1};
const ENTRY(struct wide, early_start, early_a) = {1};
const ENTRY(struct item, cut, cut_a) = {1};
const ENTRY(struct item, cut, cut_b) = {2};
const ENTRY(struct other, cut, cut_c_foreign) = {3};
const ENTRY(struct item, handmade, handmade_a) = {1};
const struct item __attribute__((aligned(4))) AT(handmade, b) handmade_pair[2] = {{1}};
ENTRY(struct item, forgotten, forgotten_a) = {1};
ENTRY(struct item, forgotten, forgotten_b) = {2};
