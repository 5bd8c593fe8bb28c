/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What a firmware gives the driver: one row of firmware/list.h. Nothing below firmware/ knows any
 * of them by name. Each firmware's file has its protocol.
 */
#ifndef DAEMON_CART_XPLORER_PEER_FIRMWARE_H
#define DAEMON_CART_XPLORER_PEER_FIRMWARE_H

#include "daemon/cart/xplorer/link/link.h"

/* The cart's operations, once the firmware is known to listen. Results are those of cart.h. */
struct firmware_ops {
	const struct helper_transport *transport;

	/* What `xplorer info` calls it, and the enum xplorer_capability that it lacks just now. */
	const char *(*name)(const struct link *link);
	uint32_t (*missing_capabilities)(const struct link *link);

	int (*prepare_helper)(struct link *link);
	int (*install_loader)(struct link *link);
	int (*read)(struct link *link, uint32_t address, uint8_t *buf, uint32_t *len,
		    uint32_t flags);
	int (*write)(struct link *link, uint32_t address, const uint8_t *buf, uint32_t *len);
	/* NULL without a receiver. */
	int (*write_confirmed)(struct link *link, uint32_t address, const uint8_t *buf,
			       uint32_t *len, bool *confirmed);
	enum cart_guard (*guard)(const struct link *link, uint32_t address, uint32_t flags);
	int (*call)(struct link *link, uint32_t address);
	int (*freeze)(struct link *link, bool frozen);
	int (*reboot)(struct link *link);
};

struct firmware {
	const char *name;
	const char *advice; /* for what it cannot do */
	const struct firmware_ops *ops;
	bool is_unsupported; /* no driver can use it, so `doctor` calls it a fault */

	/*
	 * One of these three recognises it, and the functions then adopt it. @probe is for a
	 * firmware that ignores the state query, and must be harmless to all others. @probe_state
	 * gets the reply to that query. @state is the reply of a firmware that has only one.
	 */
	int (*probe)(struct link *link, bool *found);
	bool (*probe_state)(struct link *link, uint8_t reply);
	uint8_t state;
	bool takes_prefix; /* at times, though it has no state query */

	/*
	 * The rest is for generic_firmware_ops. @enter puts @image at HELPER_BASE, and returns when
	 * the resident stub at its end answers. Without it the firmware is only recognised.
	 */
	int (*enter)(struct link *link, const uint8_t *image, uint32_t len);
	/*
	 * The status lines by which the stub names its caller.
	 * They are unique, and not RESIDENT_STUB_IDLE.
	 */
	uint8_t stub_id;
	bool resumes; /* the firmware goes on when the stub returns */

	/* Its own commands, if any. The first two move a chunk, and lower *@len to its size. */
	int (*read)(struct link *link, uint32_t address, uint8_t *buf, uint32_t *len);
	int (*write)(struct link *link, uint32_t address, const uint8_t *buf, uint32_t *len);
	int (*freeze)(struct link *link, bool frozen);
	int (*reboot)(struct link *link);
	int (*call_in_game)(struct link *link, uint32_t address); /* without the helper */
};

#define for_each_firmware(firmware, link) \
	for (const struct firmware *const *row_ = (link)->firmwares; ((firmware) = *row_); row_++)

static inline const char *firmware_name(const struct link *link)
{
	return link->firmware->ops->name(link);
}

#endif
