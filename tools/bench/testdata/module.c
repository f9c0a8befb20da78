/*
 * One module of a generated program. The benchmark links many copies, in each of
 * which it numbers "m00000" and lets "p00000" name the copy before.
 */
struct device;

struct sensor_api {
	int (*fetch)(const struct device *dev, int channel);
	int (*get)(const struct device *dev, int *value);
};

struct device {
	const struct sensor_api *api;
	void *data;
};

int sensor_read(const struct device *dev, int channel);
int format(int (*out)(int c, void *context), void *context, const char *text);

#ifdef SHARED
/* These sites get a target from every module. */
int sensor_read(const struct device *dev, int channel)
{
	int value;

	return dev->api->fetch(dev, channel) ?: dev->api->get(dev, &value) ?: value;
}

int format(int (*out)(int c, void *context), void *context, const char *text)
{
	int count = 0;

	while (*text) {
		count += out(*text++, context);
	}
	return count;
}

int m00000_run(int channel)
{
	return channel;
}
#else
#line 1 "m00000.c"
struct m00000_data {
	int (*callback)(int channel, int value);
	volatile int registers[8];
};

static struct m00000_data data;

#define STEP(name, next) \
	static __attribute__((noipa)) int name(int channel, int value) \
	{ \
		for (int i = 0; i < channel; i++) { \
			switch (data.registers[i & 7]) { \
			case 0: value += next(i, value); break; \
			case 1: value ^= data.registers[1]; break; \
			case 2: value -= data.callback(channel, i); break; \
			case 3: data.registers[3] = value; break; \
			case 4: return value; \
			} \
		} \
		return next(channel, value); \
	}

static int last(int channel, int value)
{
	return channel + value;
}

STEP(step1, last)
STEP(step2, step1)
STEP(step3, step2)
STEP(step4, step3)
STEP(step5, step4)

static int fetch(const struct device *dev, int channel)
{
	struct m00000_data *own = dev->data;

	own->callback = channel ? step1 : last;
	return step5(channel, 0);
}

static int get(const struct device *dev, int *value)
{
	struct m00000_data *own = dev->data;

	*value = own->callback(0, 1);
	return 0;
}

static int out(int c, void *context)
{
	return ((struct m00000_data *)context)->registers[0] = c;
}

static const struct sensor_api api = {fetch, get};
static const struct device device = {&api, &data};

int p00000_run(int channel);

int m00000_run(int channel)
{
	return sensor_read(&device, channel) + format(out, &data, "read") + p00000_run(channel);
}
#endif
