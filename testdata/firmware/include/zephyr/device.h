/*
 * Device objects and their handle arrays. RELEASE (major * 100 + minor) picks
 * the Zephyr release whose struct layout, symbols and sections they take.
 */
#ifndef ACME_DEVICE_H
#define ACME_DEVICE_H

#include <zephyr/devicetree.h>
#include <zephyr/init.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef int16_t device_handle_t;

#define DEVICE_HANDLE_NULL 0
#define HANDLE_SEP INT16_MIN
#define HANDLE_ENDS INT16_MAX

/* Generated source compiles only if it uses the names of the right release. */
#if RELEASE >= 305
#define Z_DEVICE_DEPS_SEP HANDLE_SEP
#define Z_DEVICE_DEPS_ENDS HANDLE_ENDS
#define HANDLES_PREFIX __devicedeps_
#define HANDLES_SECTION ".__device_deps_pass1"
#define HANDLES_FIELD deps
#else
#define DEVICE_HANDLE_SEP HANDLE_SEP
#define DEVICE_HANDLE_ENDS HANDLE_ENDS
#define HANDLES_PREFIX __devicehdl_
#define HANDLES_SECTION ".__device_handles_pass1"
#define HANDLES_FIELD handles
#endif

#ifdef CONFIG_DEVICE_DEPS_DYNAMIC
#define HANDLES_CONST
#else
#define HANDLES_CONST const
#endif

#if RELEASE < 305 || defined(CONFIG_DEVICE_DEPS)
#define HAS_HANDLES 1
#define IF_HANDLES(...) __VA_ARGS__
#else
#define IF_HANDLES(...)
#endif

#if RELEASE >= 402
#define IF_OPS(...) __VA_ARGS__
#else
#define IF_OPS(...)
#endif

#ifdef CONFIG_PM_DEVICE
#define IF_PM(...) __VA_ARGS__
#else
#define IF_PM(...)
#endif

#ifdef CONFIG_DEVICE_DT_METADATA
#define IF_METADATA(...) __VA_ARGS__
#else
#define IF_METADATA(...)
#endif

struct device_state {
	uint8_t init_res;
	bool initialized : 1;
};

struct device_ops {
	int (*init)(const struct device *dev);
#ifdef CONFIG_DEVICE_DEINIT_SUPPORT
	int (*deinit)(const struct device *dev);
#endif
};

struct device_dt_nodelabels {
	size_t num_nodelabels;
	const char *nodelabels[2];
};

struct device_dt_metadata {
	const struct device_dt_nodelabels *nl;
};

#define DEVICE_FLAG_INIT_DEFERRED 1

struct device {
	const char *name;
	const void *config;
	const void *api;
	struct device_state *state;
	void *data;
	IF_OPS(struct device_ops ops; uint8_t flags;)
	IF_HANDLES(HANDLES_CONST device_handle_t *HANDLES_FIELD;)
	IF_PM(struct pm_device *pm;)
	IF_METADATA(const struct device_dt_metadata *dt_meta;)
};

#define LEVEL_NUMBER_PRE_KERNEL_1 1
#define LEVEL_NUMBER_PRE_KERNEL_2 2
#define LEVEL_NUMBER_POST_KERNEL 3

#if RELEASE >= 304
#define DEVICE_SECTION(level, prio) "._device.static." STR(LEVEL_NUMBER_##level) "_" STR(prio) "_"
#define DEVICE_LIST_START _device_list_start
#define DEVICE_LIST_END _device_list_end
#else
#define DEVICE_SECTION(level, prio) ".z_device_" #level STR(prio) "_"
#define DEVICE_LIST_START __device_start
#define DEVICE_LIST_END __device_end
#endif

#define DT_DEVICE_ID(node) CAT(dts_ord_, DT_DEP_ORD(node))
#define DEVICE_SYMBOL(id) CAT(__device_, id)
#define DEVICE_DT_GET(node) (&DEVICE_SYMBOL(DT_DEVICE_ID(node)))

#if RELEASE >= 303
#define DT_HANDLES_ID(node) DT_DEVICE_ID(node)
#else
#define DT_HANDLES_ID(node) node
#endif

/* What follows the injected ordinals in a first-pass array. */
#if RELEASE < 207
#define HANDLES_TAIL(...) HANDLE_ENDS
#elif RELEASE < 300 && !defined(SUPPORTED_HANDLES)
#define HANDLES_TAIL(...)
#else
#define HAS_SUPPORTED_HANDLES 1
#define HANDLES_TAIL(...) HANDLE_SEP, __VA_ARGS__
#endif

#ifdef __cplusplus
#define HANDLES_LINKAGE extern
#else
#define HANDLES_LINKAGE
#endif

#define HANDLES_DEFINE(id, ...) \
	HANDLES_LINKAGE HANDLES_CONST Z_DECL_ALIGN(device_handle_t) \
	__attribute__((__weak__, __section__(HANDLES_SECTION))) \
	CAT(HANDLES_PREFIX, id)[] = {__VA_ARGS__};

/* A deferred device keeps its level from 4.2 on; from 3.7 to 4.1 it has a list of its own. */
#define DEVICE_INIT_SECTION_0(level, prio, sub) INIT_SECTION_NAME(level, prio, sub)
#if RELEASE >= 307 && RELEASE < 402
#define HAS_DEFERRED_LIST 1
#define DEVICE_INIT_SECTION_1(level, prio, sub) ".z_deferred_init"
#else
#define DEVICE_INIT_SECTION_1 DEVICE_INIT_SECTION_0
#endif

#if RELEASE >= 402
#define ENTRY_FUNCTION(fn) NULL
#else
#define ENTRY_FUNCTION(fn) fn
#endif

#define DEVICE_OBJECT(linkage, id, handles_id, deferred, sub, meta, name_, init_, pm_, data_, \
		      config_, level, prio, api_) \
	static Z_DECL_ALIGN(struct device_state) CAT(__devstate_, id) KEEP_IN(".z_devstate"); \
	linkage const Z_DECL_ALIGN(struct device) DEVICE_SYMBOL(id) \
	KEEP_IN(DEVICE_SECTION(level, prio)) = { \
		.name = name_, .config = config_, .api = api_, \
		.state = &CAT(__devstate_, id), .data = data_, \
		IF_OPS(.ops = {.init = init_}, .flags = deferred,) \
		IF_HANDLES(.HANDLES_FIELD = CAT(HANDLES_PREFIX, handles_id),) \
		IF_PM(.pm = pm_,) \
		IF_METADATA(.dt_meta = meta,) \
	}; \
	INIT_ENTRY(CAT(__init_, DEVICE_SYMBOL(id)), \
		   CAT(DEVICE_INIT_SECTION_, deferred)(level, prio, sub)) = \
		DEVICE_ENTRY(ENTRY_FUNCTION(init_), &DEVICE_SYMBOL(id))

#define NODELABEL_STRING(label) #label,
#define METADATA_DEFINE(node, id) \
	static const struct device_dt_nodelabels CAT(__dev_dt_nodelabels_, id) = { \
		CAT(node, _NODELABEL_NUM), {CAT(node, _FOREACH_NODELABEL)(NODELABEL_STRING)}}; \
	static const struct device_dt_metadata CAT(__dev_dt_meta_, id) = { \
		&CAT(__dev_dt_nodelabels_, id)};

/* Defines a node's device. Further arguments are injected ordinals, each followed by a comma. */
#define DEVICE_DT_DEFINE(node, ...) DEVICE_DT_DEFINE_NAMED(node, DT_NAME(node), __VA_ARGS__)
#define DEVICE_DT_DEFINE_NAMED(node, name, init, pm, data, config, level, prio, api, ...) \
	IF_HANDLES(HANDLES_DEFINE(DT_HANDLES_ID(node), DT_DEP_ORD(node), \
				  CAT(node, _REQUIRES_ORDS) HANDLE_SEP, \
				  __VA_ARGS__ HANDLES_TAIL(CAT(node, _SUPPORTS_ORDS)))) \
	IF_METADATA(METADATA_DEFINE(node, DT_DEVICE_ID(node))) \
	DEVICE_OBJECT(, DT_DEVICE_ID(node), DT_HANDLES_ID(node), \
		      DT_PROP(node, zephyr_deferred_init), CAT(node, _ORD_STR_SORTABLE), \
		      &CAT(__dev_dt_meta_, DT_DEVICE_ID(node)), \
		      name, init, pm, data, config, level, prio, api)

/* Defines a device without a node. Its symbol is local to the file. */
#define DEVICE_DEFINE(id, name, init, pm, data, config, level, prio, api) \
	IF_HANDLES(HANDLES_DEFINE(id, DEVICE_HANDLE_NULL, HANDLE_SEP, HANDLES_TAIL())) \
	DEVICE_OBJECT(static, id, id, 0, 0, NULL, name, init, pm, data, config, level, prio, api)

#if RELEASE >= 401
#define DEVICE_API(class, name) const ITERABLE(class##_driver_api, name)
#else
#define DEVICE_API(class, name) const struct class##_driver_api name
#endif

#define DEVICE_DECLARE(node) extern const struct device DEVICE_SYMBOL(DT_DEVICE_ID(node));
DT_FOREACH_OKAY_HELPER(DEVICE_DECLARE)

static inline bool device_is_ready(const struct device *dev)
{
	return dev->state->initialized && dev->state->init_res == 0;
}

#ifdef __cplusplus
}
#endif

#endif
