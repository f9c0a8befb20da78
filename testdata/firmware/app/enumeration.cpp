// The same checks, compiled as C++.
#include "enumeration.c"
