// SPDX-License-Identifier: LGPL-2.1-or-later
/* One request out, its reply in, and whatever comes between. */
#include "libclient/handle.h"

#include <errno.h>
#include <poll.h>
#include <sys/socket.h>
#include <time.h>

#define CANCEL_TICK_MS 50

/* A greeting never waits for the cart, so silence means that no daemon is there. */
#define GREETING_TIMEOUT_MS 5000

static int hang_up(struct xplorer *xp, int error)
{
	xp_disconnect(xp);
	return error;
}

static int lost(struct xplorer *xp)
{
	return hang_up(xp, xp_fail(xp, XPLORER_ERR_DISCONNECTED,
				   "Its log says why: `sudo journalctl -u xplorerd`.",
				   "the daemon closed the connection"));
}

static int garbled(struct xplorer *xp)
{
	return hang_up(xp, xp_fail(xp, XPLORER_ERR_PROTOCOL, "Check --socket and $XPLORER_SOCKET.",
				   "what answers at the socket does not talk like xplorerd"));
}

static int take_error(struct xplorer *xp, struct message *m)
{
	const char *text = message_take_text(m);

	if (!m->word[0] || m->word[0] > INT16_MAX)
		return garbled(xp);
	return xp_fail(xp, -(int)m->word[0], message_take_text(m), "%s", text);
}

/* A send that fails is not reported: the next receive finds the daemon's last words, or none. */
static void send_message(struct xplorer *xp, const struct message *m)
{
	uint8_t head[MESSAGE_MAX_HEAD];
	struct iovec parts[] = { { head, message_encode_head(m, head) },
				 { (void *)m->bytes, m->len } };
	struct msghdr out = { .msg_iov = parts, .msg_iovlen = m->len ? 2 : 1 };
	struct pollfd room = { .fd = xp->socket, .events = POLLOUT };
	ssize_t sent;

	while (out.msg_iovlen) {
		sent = sendmsg(xp->socket, &out, MSG_NOSIGNAL);
		if (sent < 0 && errno == EAGAIN) {
			poll(&room, 1, -1);
		} else if (sent < 0 && errno != EINTR) {
			shutdown(xp->socket, SHUT_RDWR);
			return;
		}

		for (; sent > 0 && (size_t)sent >= out.msg_iov->iov_len; out.msg_iov++) {
			sent -= out.msg_iov->iov_len;
			if (!--out.msg_iovlen)
				return;
		}
		if (sent > 0) {
			out.msg_iov->iov_base = (uint8_t *)out.msg_iov->iov_base + sent;
			out.msg_iov->iov_len -= sent;
		}
	}
}

/* Returns 1 if more input came, 0 if none did in time, or an error. */
static int fill(struct xplorer *xp, int timeout_ms)
{
	struct pollfd input = { .fd = xp->socket, .events = POLLIN };
	ssize_t got;

	xp->input_end -= xp->input_start;
	memmove(xp->input, xp->input + xp->input_start, xp->input_end);
	xp->input_start = 0;

	if (timeout_ms && poll(&input, 1, timeout_ms) <= 0)
		return 0;

	got = recv(xp->socket, xp->input + xp->input_end, INPUT_SIZE - xp->input_end, MSG_DONTWAIT);
	if (got < 0 && (errno == EAGAIN || errno == EINTR))
		return 0;
	if (got <= 0)
		return lost(xp);

	xp->input_end += got;
	return 1;
}

/* Returns 1 and a message, 0 if none came in time or a signal did, or an error. */
int xp_receive(struct xplorer *xp, struct message *m, int timeout_ms)
{
	size_t have, size;
	int ret;

	if (xp->socket < 0)
		return xp_fail_plainly(xp, XPLORER_ERR_DISCONNECTED);

	for (;;) {
		have = xp->input_end - xp->input_start;
		size = have < MESSAGE_HEADER_SIZE ? MESSAGE_HEADER_SIZE
						  : message_size(xp->input + xp->input_start);
		if (!size)
			return garbled(xp);
		if (have >= size)
			break;

		ret = fill(xp, timeout_ms);
		if (ret <= 0)
			return ret;
	}

	message_decode(xp->input + xp->input_start, m);
	xp->input_start += size;
	return m->type == MESSAGE_GOODBYE ? hang_up(xp, take_error(xp, m)) : 1;
}

static bool cancelled(const struct xplorer *xp)
{
	return xp->cancel && xp->cancel(xp->cancel_data);
}

static int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* Sends the HELLO in @m, and waits a limited time for its answer. */
int xp_greet(struct xplorer *xp, struct message *m)
{
	const int64_t deadline = now_ms() + GREETING_TIMEOUT_MS;
	int ret;

	send_message(xp, m);
	while (!(ret = xp_receive(xp, m, CANCEL_TICK_MS))) {
		if (cancelled(xp))
			return xp_fail_plainly(xp, XPLORER_ERR_CANCELLED);
		if (now_ms() > deadline)
			return xp_fail(xp, XPLORER_ERR_NO_DAEMON, "Restart xplorerd.",
				       "the daemon did not answer in %d s",
				       GREETING_TIMEOUT_MS / 1000);
	}
	if (ret < 0)
		return ret;
	return m->type == MESSAGE_REPLY && m->word[0] == MESSAGE_VERSION ? 0 : garbled(xp);
}

/* Sends @m and replaces it by the reply. @fn gets each item that comes before that. */
int xp_ask_items(struct xplorer *xp, struct message *m, item_fn fn, const void *data)
{
	static const struct message cancel = { .type = MESSAGE_CANCEL };
	bool cancelling = false;
	int ret;

	if (xp->socket < 0)
		return xp_fail_plainly(xp, XPLORER_ERR_DISCONNECTED);
	send_message(xp, m);

	while ((ret = xp_receive(xp, m, xp->cancel ? CANCEL_TICK_MS : -1)) >= 0) {
		if (ret && (m->type == MESSAGE_REPLY || m->type == MESSAGE_ERROR)) {
			ret = m->type == MESSAGE_ERROR ? take_error(xp, m) : 0;
			break;
		}
		if (ret && m->type == MESSAGE_EVENT)
			xp_queue_event(xp, m);
		if (ret && m->type == MESSAGE_ITEM && fn)
			fn(m, data);

		if (!cancelling && cancelled(xp)) {
			send_message(xp, &cancel);
			cancelling = true;
		}
	}

	xp_update_wake(xp);
	return ret;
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
