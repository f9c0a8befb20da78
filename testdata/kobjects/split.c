/* Optimising clang keeps only the count of this variable, and describes it as a piece. */
#include "kernel.h"

static struct {
	int count;
	struct k_sem unused;
} split;

KERNEL struct k_sem whole;

int start(void)
{
	return split.count++;
}
