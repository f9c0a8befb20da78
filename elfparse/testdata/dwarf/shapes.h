/* Declarations whose definitions are in shapes.c. */
struct node {
	struct node *next;
	const char *label;
	int (*visit)(struct node *);
};

extern struct node declared_first;
extern int sized_later[];
int count_calls(void);
