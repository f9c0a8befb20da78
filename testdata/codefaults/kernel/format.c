/* A formatter that writes through its caller's callback. It knows %s and %x. */
#include <output.h>

void cbvprintf(cbprintf_cb out, void *context, const char *format, va_list arguments)
{
	for (; *format != '\0'; format++) {
		if (*format != '%') {
			out(*format, context);
		} else if (*++format == 's') {
			for (const char *text = va_arg(arguments, const char *); *text != '\0'; text++) {
				out(*text, context);
			}
		} else {
			unsigned int number = va_arg(arguments, unsigned int);

			for (int shift = 28; shift >= 0; shift -= 4) {
				out("0123456789abcdef"[number >> shift & 15], context);
			}
		}
	}
}
