#include "kernel.h"

namespace plant {
KERNEL k_sem scoped_sem;

struct open_struct {
	k_mutex lock;
	static k_sem shared;
};
KERNEL open_struct open;
KERNEL k_sem open_struct::shared;

class closed_class {
public:
	k_mutex lock;
};
KERNEL closed_class closed;

struct derived_struct : open_struct {
	k_sem own;
};
KERNEL derived_struct derived;
} // namespace plant
