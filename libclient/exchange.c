// SPDX-License-Identifier: LGPL-2.1-or-later
/* One request out, its reply in, and whatever comes between. */
#include "libclient/handle.h"

#include <errno.h>
#include <poll.h>
#include <sys/socket.h>
#include <time.h>

/* How often the cancel handler is asked during a wait. */
#define CANCEL_TICK_MS 50
#define NO_TIMEOUT     (-1)

/* A greeting never waits for the cart, so silence means that no daemon is there. */
#define GREETING_TIMEOUT_MS 5000

static int connection_lost(struct xplorer *xp)
{
	xp_disconnect(xp);
	return xp_fail(xp, XPLORER_ERR_DISCONNECTED,
		       "Its log says why: `sudo journalctl -u xplorerd`.",
		       "the daemon closed the connection");
}

static int protocol_error(struct xplorer *xp)
{
	xp_disconnect(xp);
	return xp_fail(xp, XPLORER_ERR_PROTOCOL, "Check --socket and $XPLORER_SOCKET.",
		       "what answers at the socket does not talk like xplorerd");
}

static int take_error(struct xplorer *xp, struct message *m)
{
	const uint32_t code = m->word[ERROR_CODE];
	const char *text = message_take_text(m);
	const char *hint = message_take_text(m);

	if (!code || code > INT16_MAX)
		return protocol_error(xp);
	return xp_fail(xp, -(int)code, hint, "%s", text);
}

/* Drops the first @sent bytes, and every part that is empty then. */
static void skip_sent(struct msghdr *out, size_t sent)
{
	while (out->msg_iovlen && sent >= out->msg_iov->iov_len) {
		sent -= out->msg_iov->iov_len;
		out->msg_iov++;
		out->msg_iovlen--;
	}
	if (!out->msg_iovlen)
		return;

	out->msg_iov->iov_base = (uint8_t *)out->msg_iov->iov_base + sent;
	out->msg_iov->iov_len -= sent;
}

/* A failure is not reported here: the next receive finds the daemon's GOODBYE, or the end. */
static void send_message(struct xplorer *xp, const struct message *m)
{
	uint8_t head[MESSAGE_MAX_HEAD];
	struct iovec parts[] = { { head, message_encode_head(m, head) },
				 { (void *)m->bytes, m->len } };
	struct msghdr out = { .msg_iov = parts, .msg_iovlen = 2 };
	struct pollfd room = { .fd = xp->socket, .events = POLLOUT };
	ssize_t sent;

	if (!m->len)
		out.msg_iovlen = 1;
	while (out.msg_iovlen) {
		sent = sendmsg(xp->socket, &out, MSG_NOSIGNAL);
		if (sent >= 0) {
			skip_sent(&out, sent);
		} else if (errno == EAGAIN) {
			poll(&room, 1, -1);
		} else if (errno != EINTR) {
			shutdown(xp->socket, SHUT_RDWR);
			return;
		}
	}
}

static int read_input(struct xplorer *xp, int timeout_ms, bool *got_more)
{
	struct pollfd input = { .fd = xp->socket, .events = POLLIN };
	int flags = MSG_DONTWAIT;
	ssize_t got;

	xp->input_end -= xp->input_start;
	memmove(xp->input, xp->input + xp->input_start, xp->input_end);
	xp->input_start = 0;

	/* Without a time-out the receive itself waits, which saves each call a poll. */
	*got_more = false;
	if (timeout_ms < 0)
		flags = 0;
	else if (timeout_ms && poll(&input, 1, timeout_ms) <= 0)
		return 0;

	got = recv(xp->socket, xp->input + xp->input_end, INPUT_SIZE - xp->input_end, flags);
	if (got < 0 && (errno == EAGAIN || errno == EINTR))
		return 0;
	if (got <= 0)
		return connection_lost(xp);

	xp->input_end += got;
	*got_more = true;
	return 0;
}

int xp_receive(struct xplorer *xp, struct message *m, int timeout_ms, bool *received)
{
	size_t have, size;
	bool got_more;
	int err;

	*received = false;
	if (xp->socket < 0)
		return xp_fail_plainly(xp, XPLORER_ERR_DISCONNECTED);

	for (;;) {
		have = xp->input_end - xp->input_start;
		if (have >= MESSAGE_HEADER_SIZE) {
			size = message_size(xp->input + xp->input_start);
			if (!size)
				return protocol_error(xp);
			if (have >= size)
				break;
		}

		err = read_input(xp, timeout_ms, &got_more);
		if (err || !got_more)
			return err;
	}

	message_decode(xp->input + xp->input_start, m);
	xp->input_start += size;
	if (m->type == MESSAGE_GOODBYE) {
		err = take_error(xp, m);
		xp_disconnect(xp);
		return err;
	}

	*received = true;
	return 0;
}

bool xp_is_cancelled(const struct xplorer *xp)
{
	return xp->cancel && xp->cancel(xp->cancel_data);
}

static int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

int xp_greet(struct xplorer *xp, struct message *m)
{
	const int64_t deadline = now_ms() + GREETING_TIMEOUT_MS;
	bool received;
	int err;

	send_message(xp, m);
	for (;;) {
		err = xp_receive(xp, m, CANCEL_TICK_MS, &received);
		if (err)
			return err;
		if (received)
			break;

		if (xp_is_cancelled(xp))
			return xp_fail_plainly(xp, XPLORER_ERR_CANCELLED);
		if (now_ms() > deadline)
			return xp_fail(xp, XPLORER_ERR_NO_DAEMON, "Restart xplorerd.",
				       "the daemon did not answer in %d s",
				       GREETING_TIMEOUT_MS / 1000);
	}

	if (m->type != MESSAGE_REPLY || m->word[HELLO_REPLY_VERSION] != MESSAGE_VERSION)
		return protocol_error(xp);
	return 0;
}

static int await_reply(struct xplorer *xp, struct message *m, item_fn fn, const void *data)
{
	static const struct message cancel = { .type = MESSAGE_CANCEL };
	bool received, cancelling = false;
	int err;

	for (;;) {
		int timeout_ms = NO_TIMEOUT;

		if (xp->cancel)
			timeout_ms = CANCEL_TICK_MS;
		err = xp_receive(xp, m, timeout_ms, &received);
		if (err)
			return err;

		if (received) {
			if (m->type == MESSAGE_REPLY)
				return 0;
			if (m->type == MESSAGE_ERROR)
				return take_error(xp, m);
			if (m->type == MESSAGE_EVENT)
				xp_queue_event(xp, m);
			if (m->type == MESSAGE_ITEM && fn)
				fn(m, data);
		}

		if (!cancelling && xp_is_cancelled(xp)) {
			send_message(xp, &cancel);
			cancelling = true;
		}
	}
}

int xp_ask_items(struct xplorer *xp, struct message *m, item_fn fn, const void *data)
{
	int err;

	if (xp->socket < 0)
		return xp_fail_plainly(xp, XPLORER_ERR_DISCONNECTED);

	send_message(xp, m);
	err = await_reply(xp, m, fn, data);
	xp_update_wake(xp);
	return err;
}

int xp_ask(struct xplorer *xp, struct message *m)
{
	return xp_ask_items(xp, m, NULL, NULL);
}

int xp_ask_word(struct xplorer *xp, enum message_type type, uint32_t word)
{
	struct message m = { type, .word = { word } };

	return xp_ask(xp, &m);
}
