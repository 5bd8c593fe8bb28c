// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/cart/terminal.h"
#include "console/tty-frame.h"
#include "formats/bytes.h"

#include <string.h>

void terminal_take_frame(struct terminal_verdict *verdict, const uint8_t *frame,
			 const uint8_t *input, struct terminal_news *news)
{
	if (verdict->has_frame && frame[TTY_NUMBER] == verdict->number)
		return;

	*verdict = (struct terminal_verdict){ .has_frame = true, .number = frame[TTY_NUMBER] };
	if (frame[TTY_KIND] == TTY_OUTPUT) {
		news->len = frame[TTY_LENGTH];
		memcpy(news->output, frame + TTY_DATA, news->len);
	} else if (frame[TTY_KIND] == TTY_EXIT) {
		news->has_exited = true;
		news->status = bytes_be(frame + TTY_DATA, sizeof(news->status));
	} else if (input) {
		news->took_input = true;
		verdict->has_input = true;
		verdict->input = *input;
	}
}
