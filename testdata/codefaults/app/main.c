/* The main thread, which takes the waiting side of the shared helpers. */
#include "app.h"

int main(void)
{
	set_callbacks();
	settle_unless_isr();
	claim_buffer(true);
	claim_buffer_within(K_MSEC(1000));
	claim_buffer_anywhere();
	log_message("gauge: %x", read_gauge(main_gauge));
	run_shapes();
	return 0;
}
