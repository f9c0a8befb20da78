struct hidden;

typedef struct {
	int ticks;
} delay_t;

typedef struct {
	int count;
} amount_t;

typedef int (*send_t)(const struct hidden *, delay_t *);

struct port_api {
	send_t send;
	unsigned flag : 1;
	void (*print)(const char *, ...);
};

struct port {
	const struct port_api *api;
	struct hidden *state;
};

#define APART __attribute__((noinline, used))

int sink(int value);
void fail(void) __attribute__((cold));
