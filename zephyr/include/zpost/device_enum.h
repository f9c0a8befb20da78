/* SPDX-License-Identifier: Apache-2.0 */

/* The linked devices by class, as macros. The build generates them after its first link. */

#ifndef ZPOST_INCLUDE_DEVICE_ENUM_H_
#define ZPOST_INCLUDE_DEVICE_ENUM_H_

#ifdef ZPOST_ENUM_SOURCE
#include <zpost_device_enum_generated.h>
#else
#error "Only sources named in zpost_enum_sources() can use this header: add this one in CMakeLists.txt"
#endif

#endif
