// The tests know these line numbers.
namespace outer {
struct node {
	char not_the_one_at_file_scope;
};
struct base {
	int id;
};
class derived : public base {
public:
	node extra;
	static int instances;
	int twice();
};
int derived::instances = 1;
derived object = {};
int derived::twice()
{
	return 2 * id + instances++;
}
} // namespace outer

extern "C" void *cxx_entry()
{
	return &outer::object + outer::object.twice();
}
