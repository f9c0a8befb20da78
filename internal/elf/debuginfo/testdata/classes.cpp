struct twice {
	int large[4];
} large;

struct Base {
	int id;
};

class Derived : public Base {
public:
	static int shared;
	int *own;
	int method(twice &other);
};

__attribute__((noinline, used)) int Derived::method(twice &other)
{
	return id + *own + other.large[1];
}

Derived derived;

extern "C" int use_classes()
{
	return derived.method(large);
}
