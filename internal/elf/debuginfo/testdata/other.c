#include "port.h"

struct hidden {
	char first;
	delay_t delay;
};

struct twice {
	char small;
};

struct hidden hidden __attribute__((used, section(".keep.other")));
struct twice small __attribute__((used, section(".keep.other")));
volatile int sunk;

APART int sink(int value)
{
	return sunk += value;
}

APART void fail(void)
{
	sunk = 0;
}
