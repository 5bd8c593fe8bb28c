// SPDX-License-Identifier: GPL-2.0-or-later
/* The driver's operations by a firmware's own commands, or else through the resident stub. */
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/firmware/firmwares.h"

static const char *generic_name(const struct link *link)
{
	return link->firmware->name;
}

/* In a game the helper comes only for a run, which ends that game. */
static uint32_t generic_missing_capabilities(const struct link *link)
{
	if (!link->firmware->enter)
		return UINT32_MAX;
	if (link->place != IN_GAME)
		return 0;
	if (link->firmware->call_in_game)
		return XPLORER_CAN_CARDS | XPLORER_CAN_VRAM | XPLORER_CAN_FLASH;
	return XPLORER_CAN_CALL | XPLORER_CAN_CARDS | XPLORER_CAN_VRAM | XPLORER_CAN_FLASH;
}

static bool goes_by_helper(const struct link *link)
{
	return link->peer == PEER_STUB || !link->firmware->read ||
	       link->cart.method == XPLORER_METHOD_HELPER;
}

static int generic_prepare_helper(struct link *link)
{
	if (!goes_by_helper(link))
		return 0;
	return helper_prepare(&link->helper);
}

/* A firmware that was not frozen gets the console back after each piece of work. */
static int finish(struct link *link, int ret)
{
	if (link->peer != PEER_STUB || !link->firmware->resumes ||
	    link->cart.motion != CART_RUNNING)
		return ret;
	if (ret) {
		link_set_motion(link, CART_MAYBE_FROZEN);
		return ret;
	}
	return resident_stub_leave(link);
}

static int generic_read(struct link *link, uint32_t address, uint8_t *buf, uint32_t *len,
			uint32_t flags)
{
	if (!link->firmware->enter)
		return firmware_cannot(link, "read memory");
	if (flags & (XPLORER_READ_RX | XPLORER_READ_RX_FASTER))
		return firmware_cannot(link, "read by a cycle of your choice");
	if (!goes_by_helper(link))
		return link->firmware->read(link, address, buf, len);
	return finish(link, helper_read_standalone(&link->helper, address, buf, len, flags));
}

static int generic_write(struct link *link, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	if (!link->firmware->enter)
		return firmware_cannot(link, "write memory");
	if (!goes_by_helper(link))
		return link->firmware->write(link, address, buf, len);
	return finish(link, helper_write_standalone(&link->helper, address, buf, len));
}

static enum cart_guard generic_guard(const struct link *link, uint32_t address __always_unused,
				     uint32_t flags __always_unused)
{
	if (goes_by_helper(link))
		return CART_GUARD_CRC;
	return CART_GUARD_SECOND_LOOK;
}

/* The code returns to the stub in its own time, and the next thaw makes the stub leave. */
static int generic_call(struct link *link, uint32_t address)
{
	int err;

	if (!link->firmware->enter)
		return firmware_cannot(link, "call code");
	if (link->place == IN_GAME && link->firmware->call_in_game)
		return link->firmware->call_in_game(link, address);

	err = helper_call_standalone(&link->helper, address);
	if (link->peer == PEER_STUB && link->firmware->resumes && link->cart.motion == CART_RUNNING)
		link_set_motion(link, CART_MAYBE_FROZEN);
	return err;
}

static int generic_freeze(struct link *link, bool frozen)
{
	const struct firmware *firmware = link->firmware;

	if (!firmware->enter && frozen)
		return firmware_cannot(link, "freeze the console, which this needs");
	if (frozen && link->cart.motion == CART_RUNNING)
		link_set_motion(link, CART_MAYBE_FROZEN);

	if (firmware->resumes && frozen)
		return helper_start(&link->helper);
	if (firmware->resumes)
		return resident_stub_leave(link);
	if (firmware->freeze && link->peer != PEER_STUB)
		return firmware->freeze(link, frozen);
	return 0;
}

static int generic_reboot(struct link *link)
{
	int err;

	if (!link->firmware->enter)
		return firmware_cannot(link, "reboot the console");
	if (link->firmware->reboot && link->peer != PEER_STUB)
		return link->firmware->reboot(link);

	err = helper_call_standalone(&link->helper, REBOOT_ADDRESS);
	if (!err) {
		helper_forget(&link->helper);
		link->peer = PEER_FIRMWARE;
		*link->helper_runs = false;
	}
	return err;
}

const struct firmware_ops generic_firmware_ops = {
	.transport = &resident_stub_transport,
	.name = generic_name,
	.missing_capabilities = generic_missing_capabilities,
	.prepare_helper = generic_prepare_helper,
	.install_loader = loader_install_by_helper,
	.read = generic_read,
	.write = generic_write,
	.guard = generic_guard,
	.call = generic_call,
	.freeze = generic_freeze,
	.reboot = generic_reboot,
};
