/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The daemon's jobs on a rig, without its threads and socket: the caller hands out the turns. So
 * everything happens in modelled time, and the same in every run.
 */
#ifndef TESTS_SUPPORT_TURNS_H
#define TESTS_SUPPORT_TURNS_H

#include "tests/support/rig.h"

#include "protocol/message.h"

/* A client, and the transfer that it has under way. */
struct client {
	struct rig *rig;
	struct session *session;
	enum xplorer_method method;
	uint32_t flags;
	uint64_t longest_turn_ns;

	uint16_t type;
	uint32_t address, len, done;
	uint8_t *bytes;
	bool asked; /* for the piece at @done */
};

/* A client alone on @rig, or beside @other. The last one to be closed takes the worker along. */
void client_open(struct client *client, struct rig *rig, enum xplorer_method method);
void client_join(struct client *client, struct client *other, enum xplorer_method method);
void client_close(struct client *client);

/* As client_open(), with features that keep their journals beside that file. */
void client_open_with_journal(struct client *client, struct rig *rig, enum xplorer_method method,
			      const char *journal);

/* Frees it as the daemon's death does: nothing is tidied up. */
void client_vanish(struct client *client);

/* Runs one request to its end. */
int client_ask(struct client *client, struct message request);
/* The bytes of its reply. */
const uint8_t *client_reply(const struct client *client);

/* Sets a MESSAGE_READ or MESSAGE_WRITE going, in pieces as the library does. */
void client_begin(struct client *client, uint16_t type, uint32_t address, void *bytes,
		  uint32_t len);

/* Gives it one turn. Returns CART_AGAIN until the transfer has ended. */
int client_turn(struct client *client);
int client_finish(struct client *client);
void client_cancel(struct client *client);

int client_read(struct client *client, uint32_t address, void *buf, uint32_t len);
int client_write(struct client *client, uint32_t address, const void *buf, uint32_t len);

/* Loads @len bytes, clears @bss more behind them, and starts at @entry. */
int client_run(struct client *client, uint32_t address, const void *code, uint32_t len,
	       uint32_t bss, uint32_t entry);

#endif
