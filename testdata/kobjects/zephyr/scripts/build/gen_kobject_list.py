"""Not Zephyr's script: only the data that zpost reads from one, for a made-up fork."""

kobjects = OrderedDict([
    ("k_sem", (None, False, True)),
    ("k_mutex", (None, False, True)),
    ("k_queue", (None, False, True)),
    ("k_thread", (None, False, True)),
    ("z_thread_stack_element", (None, False, False)),
    ("device", (None, False, False)),
    ("NET_SOCKET", (None, False, False)),
    ("sys_mutex", (None, True, False)),
    ("k_futex", (None, True, False)),
    ("acme_gadget", ("CONFIG_ACME", False, False)),  # the fork's own
])

header = """%struct-type
struct k_object;
"""

footer = """%%
/* the fork's lookup functions */
"""


def find_kobjects():
    return ["_app_smem_pinned_start", "futex_data"]
