/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Who is at the other end of the link: finding out, and talking to it if it is our own code. */
#ifndef DAEMON_CART_XPLORER_PEER_PEER_H
#define DAEMON_CART_XPLORER_PEER_PEER_H

#include "daemon/cart/xplorer/peer/firmware.h"

/* The flags of a read that ask for one of the stock firmware's cycles. */
#define STOCK_CYCLES (XPLORER_READ_RX | XPLORER_READ_RX_FASTER)

/* identify.c */
int link_identify(struct link *link);
int link_identify_within(struct link *link, uint32_t timeout_ms);
int link_ready(struct link *link);
int link_retry(struct link *link, int err, unsigned int tries);

/* probe.c */
int probe_before_query(struct link *link, bool first, bool *found);
int probe_state_reply(struct link *link, uint8_t reply);
bool probe_after_failure(struct link *link, int err, unsigned int tries);
void link_set_peer(struct link *link, const struct firmware *firmware, enum peer peer);
/* As link_set_peer(), for a firmware that has none of the stock commands. */
void firmware_adopt(struct link *link, const struct firmware *firmware, enum peer peer);
/* Waits until @firmware answers again, for at least @timeout_ms. */
int firmware_await(struct link *link, const struct firmware *firmware, uint32_t timeout_ms);
int firmware_cannot(struct link *link, const char *what);

/* control.c: the cart's operations, which go on to the firmware that answers. */
int link_call(struct cart *cart, uint32_t address);
int link_freeze(struct cart *cart, bool frozen);
int link_reboot(struct cart *cart);

/* helper.c */
bool link_helper_can(enum cart_access access, uint32_t address, uint32_t flags);
int link_stop_helper(struct link *link);
int link_regain(struct cart *cart);
int link_restore_ram(struct link *link);

/* loader.c */
int loader_install(struct link *link);
int loader_identify_peer(struct link *link);
int loader_replace_peer(struct link *link);
int loader_install_by_helper(struct link *link);
int loader_reset_kernel(struct link *link);
int loader_load(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len);
int loader_start(struct cart *cart, uint32_t pc, uint32_t gp, uint32_t sp);
int loader_abort(struct cart *cart);
int loader_call(struct link *link, uint32_t address);
void loader_hand_over(struct link *link, uint32_t address);
int loader_fetch(struct link *link, uint32_t address, void *buf, uint32_t len);

/* resident-stub.c */
extern const struct helper_transport resident_stub_transport;
int resident_stub_probe(struct link *link, uint32_t timeout_us, bool *found);
int resident_stub_leave(struct link *link);

/* flasher.c. @steps_done may be NULL. */
int flasher_probe(struct link *link, bool *found, uint32_t *steps_done);

#endif
