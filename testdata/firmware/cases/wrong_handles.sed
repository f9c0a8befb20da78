# Makes the first device that requires only handle 1 require handle 3 instead,
# and gives the first that requires handles 1 and 2 a handle that no device has.
0,/{ 1, Z_DEVICE_DEPS_SEP/s//{ 3, Z_DEVICE_DEPS_SEP/
0,/{ 1, 2, Z_DEVICE_DEPS_SEP/s//{ 1, 99, Z_DEVICE_DEPS_SEP/
