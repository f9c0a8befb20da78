/* One variable for each shape of type. The tests know these line numbers. */
#include "shapes.h"

struct node declared_first = {&declared_first, "first", 0};
int sized_later[3] = {1, 2, 3};
int never_used = 7;

typedef unsigned short word_t;
typedef struct node *link_t;
enum level { LOW = -2, HIGH = 200 };

struct mixed {
	const volatile word_t status;
	short grid[2][3];
	enum level level;
	link_t link;
	union {
		float ratio;
		_Bool on;
	};
	char tail[];
} mixed = {.status = 1};

/* Only "middle" is set, so the stored bytes show where its bits are. */
struct flags {
	unsigned int low : 11, middle : 3, high : 9;
} flags = {.middle = 7};

int count_calls(void)
{
	static int calls = 1;
	return calls++;
}

int never_called(int x)
{
	return x * never_used;
}

/* The compiler's own answer stands beside each sample. */
#define SAMPLE(name, ...)                                                      \
	__attribute__((section(".keep"), used)) __VA_ARGS__ sample_##name;     \
	__attribute__((section(".keep"), used)) char align_##name =            \
		_Alignof(__typeof__(sample_##name))

SAMPLE(bytes, struct { char a, b; });
SAMPLE(wide, struct { char a; long long b; });
SAMPLE(real, struct { char a; double b; });
SAMPLE(long_real, struct { char a; long double b; });
SAMPLE(pointer, struct { char a; void *b; });
SAMPLE(nested, struct { char a; struct { short b[3]; } c; });
SAMPLE(either, union { char a[5]; int b; });
SAMPLE(bits, struct { char a; int b : 3; });
SAMPLE(packed, struct __attribute__((packed)) { char a; int b; char c[3]; });
SAMPLE(packed_odd, struct __attribute__((packed)) { int a; char b; });
SAMPLE(stated, struct __attribute__((aligned(32))) { int a; });
SAMPLE(stated_member, struct { int a; char b __attribute__((aligned(16))); });
#pragma pack(2)
SAMPLE(unknowable, struct { short a; int b; });
#pragma pack()
SAMPLE(unknowable_too, __attribute__((aligned(1))) union __attribute__((packed)) { int a; });

__attribute__((section(".keep"), used, aligned(64))) int asks_for_64 = 1;
