#include "kernel.h"

CONSTANT const struct valve_driver_api valve_api = {0};
CONSTANT const struct pump_driver_api pump_api = {{0}, 0};
CONSTANT const struct untagged_api untagged = {0};
CONSTANT const struct wrapper { int id; struct valve_driver_api api; } wrapped = {1, {0}};

CONSTANT const struct device valve = {"valve", 0, &valve_api};
CONSTANT const struct device pump = {"pump", 0, &pump_api};
CONSTANT const struct device wrapped_valve = {"wrapped", 0, &wrapped.api};
CONSTANT const struct device no_api = {"none", 0, 0};
CONSTANT const struct device odd_api = {"odd", 0, &untagged};

CONSTANT const struct device valve_bank[2] = {{"a", 0, &valve_api}, {"b", 0, &valve_api}};
