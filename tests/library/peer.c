// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/library/peer.h"

#include <sys/socket.h>
#include <unistd.h>

struct peer peer_open(void)
{
	struct peer peer;
	int ends[2];

	expect(!socketpair(AF_UNIX, SOCK_STREAM, 0, ends), "no sockets");
	peer = (struct peer){ xplorer_new(), ends[0], ends[1] };
	expect(peer.xp, "out of memory");

	peer_send(&peer, MESSAGE_REPLY, .word = { [HELLO_REPLY_VERSION] = MESSAGE_VERSION });
	assert_ok(peer.xp, xplorer_connect_fd(peer.xp, peer.library_fd, 0));
	peer_expect(&peer, MESSAGE_HELLO);
	return peer;
}

void peer_close(struct peer *peer)
{
	xplorer_free(peer->xp);
	close(peer->fd);
}

struct message peer_expect(struct peer *peer, enum message_type type)
{
	struct message m;

	expect(receive_raw(peer->fd, &m), "the library hung up");
	assert_int_equal(m.type, type);
	return m;
}
