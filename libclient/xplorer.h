/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * libxplorer: talk to a console's cheat or development cartridge through xplorerd.
 *
 * Unless it says otherwise, a function that returns int gives 0 or a negative enum xplorer_error,
 * blocks until the cart has done the work, and keeps no pointer that it was given. The library
 * never prints, exits or raises SIGPIPE. A handle belongs to one thread at a time; separate
 * handles share nothing.
 *
 * Every enum here can gain values in a later release. A flag or value that library or daemon does
 * not know gives XPLORER_ERR_UNSUPPORTED.
 *
 * A list comes as one call of a function for each item. The item and its strings last until that
 * function returns, and it must not call into the handle. An item can gain members at its end:
 * its @size tells how many bytes of it this library has.
 */
#ifndef XPLORER_H
#define XPLORER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Returns the library's version, such as "0.1.0". The string is static. */
const char *xplorer_version(void);

/*
 * Handles
 */

/* One connection to one cart. */
struct xplorer;

/* Where the system's daemon listens. */
#define XPLORER_DEFAULT_SOCKET "/run/xplorer/socket"

/* Returns a handle that is not connected yet, or NULL when memory runs out. */
struct xplorer *xplorer_new(void);

/* Frees a handle, and with it its lock, freezes and watches. NULL is allowed. */
void xplorer_free(struct xplorer *xp);

/*
 * Connects to cart number @cart, counted from 0, of the daemon at @path. A NULL @path means
 * $XPLORER_SOCKET, or else XPLORER_DEFAULT_SOCKET. The cart itself is not touched. A handle that
 * lost its connection can connect again.
 */
int xplorer_connect(struct xplorer *xp, const char *path, unsigned int cart);

/* The same over a connected stream socket. The handle owns @fd from now on, also on failure. */
int xplorer_connect_fd(struct xplorer *xp, int fd, unsigned int cart);

/*
 * Errors
 */

enum xplorer_error {
	XPLORER_ERR_INVALID = -1, /* a bad argument, or a call out of order */
	XPLORER_ERR_NO_MEMORY = -2,
	XPLORER_ERR_NO_DAEMON = -3,    /* nothing answers at the socket */
	XPLORER_ERR_PERMISSION = -4,   /* on the socket, or the daemon's on the port */
	XPLORER_ERR_DISCONNECTED = -5, /* the handle has no connection, or just lost it */
	XPLORER_ERR_PROTOCOL = -6,     /* library and daemon do not understand each other */
	XPLORER_ERR_NO_PORT = -7,      /* the daemon has no such cart, or cannot use its port */
	XPLORER_ERR_NO_CONSOLE = -8,   /* the console does not answer */
	XPLORER_ERR_TIMEOUT = -9,      /* it stopped answering in the middle of a command */
	XPLORER_ERR_DAMAGED = -10,     /* every try failed its checksum or its read-back */
	XPLORER_ERR_NEEDS_RESET = -11, /* the cart cannot be brought back in step safely */
	XPLORER_ERR_UNSUPPORTED = -12, /* not with this firmware, state or daemon */
	XPLORER_ERR_BUSY = -13,	       /* another client kept the lock for too long */
	XPLORER_ERR_LIMIT = -14,       /* one of the daemon's limits; the message names it */
	XPLORER_ERR_CANCELLED = -15,
	XPLORER_ERR_BAD_FILE = -16,	/* not a program that can run on this console */
	XPLORER_ERR_RANGE = -17,	/* the console has no memory there */
	XPLORER_ERR_SYSTEM = -18,	/* the operating system refused something else */
	XPLORER_ERR_NO_CARD = -19,	/* the slot is empty, or holds no PlayStation memory card */
	XPLORER_ERR_CARD_CHANGED = -20, /* the card was pulled or swapped during the call */
	XPLORER_ERR_CARD_FAILED = -21,	/* the card or the console refuses; the message says why */
	XPLORER_ERR_FLASH_DIFFERS = -22,    /* from the image, or from the plan's backup */
	XPLORER_ERR_FLASH_FAILED = -23,	    /* it was changed, and is not the image: do not reset */
	XPLORER_ERR_FLASH_UNFINISHED = -24, /* after that, the console serves only the flash */
	XPLORER_ERR_BAD_CHEAT = -25,	    /* a row is mistyped, or of no known type */
	XPLORER_ERR_CHEAT_AMBIGUOUS = -26,  /* the codes fit more than one family */
	XPLORER_ERR_CHEAT_REFUSED = -27,    /* they are understood, but neither engine has them */
	XPLORER_ERR_NO_MONITOR = -28,	    /* the program was not started with it, or is gone */
	XPLORER_ERR_NOT_STOPPED = -29,	    /* the call needs a program that stands still */
	XPLORER_ERR_FILE_REFUSED = -30,	    /* the program got an error, and goes on */
};

/* A static one-line description of @error. */
const char *xplorer_strerror(int error);

/* A static name for @error that scripts can rely on, such as "no-console". */
const char *xplorer_error_name(int error);

/*
 * What went wrong in the handle's last failed call, and what to try next ("" if there is no
 * advice). The handle owns both strings until its next call.
 */
const char *xplorer_error_message(const struct xplorer *xp);
const char *xplorer_error_hint(const struct xplorer *xp);

/*
 * Settings. The handlers run inside the handle's calls, and must not call into that handle.
 */

/* Reports the bytes that a read, write or run has moved: first 0, at the end @total. */
typedef void (*xplorer_progress_fn)(void *data, size_t done, size_t total);

/*
 * Asked at least every 50 ms while a call waits. Once it returns true, the call ends with
 * XPLORER_ERR_CANCELLED as soon as the cart is between two commands.
 */
typedef bool (*xplorer_cancel_fn)(void *data);

/* A NULL @fn removes the handler. */
void xplorer_set_progress_handler(struct xplorer *xp, xplorer_progress_fn fn, void *data);
void xplorer_set_cancel_handler(struct xplorer *xp, xplorer_cancel_fn fn, void *data);

enum xplorer_method {
	XPLORER_METHOD_AUTO = 0,   /* the daemon chooses */
	XPLORER_METHOD_STOCK = 1,  /* the firmware's own cycles only */
	XPLORER_METHOD_HELPER = 2, /* uploaded code, or XPLORER_ERR_UNSUPPORTED */
};

/* Chooses how the handle's later transfers move their bytes. */
int xplorer_set_method(struct xplorer *xp, enum xplorer_method method);

/*
 * The cart and its console
 */

enum xplorer_console {
	XPLORER_CONSOLE_PLAYSTATION = 0,
	XPLORER_CONSOLE_SATURN = 1,
	XPLORER_CONSOLE_N64 = 2,
};

/* The console that the handle's cart is for, as the daemon said on connecting. It asks nobody. */
enum xplorer_console xplorer_get_console(const struct xplorer *xp);

enum xplorer_state {
	XPLORER_STATE_OFF = 0, /* no answer; seen in events only */
	XPLORER_STATE_MENU = 1,
	XPLORER_STATE_GAME = 2,
	XPLORER_STATE_RESCUE = 3, /* a write of the flash has failed, and it waits for another */
	XPLORER_STATE_ON = 4,	  /* it answers, and cannot tell its menu from a game */
	XPLORER_STATE_PARKED =
		5, /* a write has covered the menu; our code answers until a reboot */
};

/* A static name for @state: "off", "menu", "game", "rescue", "on", "parked". */
const char *xplorer_state_name(enum xplorer_state state);

/* A snapshot of what the cart said. Its strings live as long as it does. */
struct xplorer_info;

/* Asks the cart. On success the caller owns *@info. */
int xplorer_get_info(struct xplorer *xp, struct xplorer_info **info);
void xplorer_info_free(struct xplorer_info *info);

/* The cart's family: "xplorer", "datel", "saturn", "cd64", ... */
const char *xplorer_info_get_cart(const struct xplorer_info *info);
/* Its firmware, as far as probes can tell: "1.x", "4.x", "caetla", our "monitor", ... */
const char *xplorer_info_get_firmware(const struct xplorer_info *info);
enum xplorer_state xplorer_info_get_state(const struct xplorer_info *info);
bool xplorer_info_is_frozen(const struct xplorer_info *info);
/* The daemon's port, such as "/dev/xplorer0", and its kind: "module", "ppdev", "sim", ... */
const char *xplorer_info_get_port(const struct xplorer_info *info);
const char *xplorer_info_get_port_kind(const struct xplorer_info *info);

/* What this firmware can do in this state. */
enum xplorer_capability {
	XPLORER_CAN_READ = 1 << 0,
	XPLORER_CAN_WRITE = 1 << 1,
	XPLORER_CAN_CALL = 1 << 2,
	XPLORER_CAN_RUN = 1 << 3,
	XPLORER_CAN_FREEZE = 1 << 4,
	XPLORER_CAN_REBOOT = 1 << 5,
	XPLORER_CAN_CARDS = 1 << 6,
	XPLORER_CAN_VRAM = 1 << 7,
	XPLORER_CAN_FLASH = 1 << 8,
	XPLORER_CAN_CHEAT = 1 << 9,
	XPLORER_CAN_REBOOT_HARD = 1 << 10,
	XPLORER_CAN_DEBUG = 1 << 11, /* run a program under the monitor */
	XPLORER_CAN_SAVES = 1 << 12, /* the save memories of enum xplorer_slot */
	XPLORER_CAN_TTY = 1 << 13,   /* a terminal without the monitor; DEBUG includes one */
};

/* A set of enum xplorer_capability. */
uint32_t xplorer_info_get_capabilities(const struct xplorer_info *info);

/*
 * Memory. A transfer goes in chunks, between which other clients get their turns; the console
 * stands still from the first chunk to the last. After a failure, part of it may have happened.
 */

enum xplorer_transfer_flag {
	/* Read each chunk back (or twice) and compare: the checksum misses a damaged address. */
	XPLORER_TRANSFER_VERIFY = 1 << 0,
	/* Reads only: in place of RxFast, the slower Rx or the menu's unacknowledged RxFaster. */
	XPLORER_READ_RX = 1 << 1,
	XPLORER_READ_RX_FASTER = 1 << 2,
	/* Have the helper acknowledge every part, even where calibration allows it not to. */
	XPLORER_TRANSFER_ACKNOWLEDGED = 1 << 3,
	/*
	 * Reads only: @buf holds an earlier copy, and the helper fetches just the 1 KB blocks whose
	 * CRC-32 differs from it. Without the helper all is fetched; the result is the same.
	 */
	XPLORER_READ_CHANGED = 1 << 4,
};

int xplorer_read(struct xplorer *xp, uint32_t address, void *buf, size_t len, unsigned int flags);
int xplorer_write(struct xplorer *xp, uint32_t address, const void *buf, size_t len,
		  unsigned int flags);

/*
 * Memory cards. A @slot is 1 or 2. These calls change what they are told to, and keep no backup.
 */

#define XPLORER_CARD_SECTOR_SIZE 128
#define XPLORER_CARD_SECTORS	 1024

/*
 * Both move @count sectors from number @sector on, in rising order. What is read is confirmed, and
 * what is written is read back. The console stands still meanwhile. After a failed write the
 * sectors before one are new, those after it old, and that one is undefined.
 */
int xplorer_card_read(struct xplorer *xp, unsigned int slot, unsigned int sector, void *buf,
		      size_t count);
int xplorer_card_write(struct xplorer *xp, unsigned int slot, unsigned int sector, const void *buf,
		       size_t count);

/*
 * Whole saves, by the commands that firmware 1.x has in its menu; any other gives
 * XPLORER_ERR_UNSUPPORTED. They are for XPLORER_METHOD_STOCK, with which that firmware has no
 * sectors. A @name has up to 20 bytes, and a save is 1 to 15 blocks.
 */

#define XPLORER_CARD_BLOCK_SIZE 8192

struct xplorer_save {
	size_t size;
	const char *name;
	size_t len; /* in bytes */
};

typedef void (*xplorer_save_fn)(void *data, const struct xplorer_save *save);

int xplorer_save_list(struct xplorer *xp, unsigned int slot, xplorer_save_fn fn, void *data);
/* Returns the save's length, or an error. No more than @size bytes of it are stored. */
int xplorer_save_read(struct xplorer *xp, unsigned int slot, const char *name, void *buf,
		      size_t size);
/* Makes a new save, and reads it back. A name that exists is refused. */
int xplorer_save_write(struct xplorer *xp, unsigned int slot, const char *name, const void *buf,
		       size_t len);
int xplorer_save_delete(struct xplorer *xp, unsigned int slot, const char *name);

/*
 * The save memories of the Saturn and the N64, each as an image without the bytes that its bus
 * leaves unused. These calls too keep no backup.
 */

enum xplorer_slot {
	XPLORER_SLOT_SATURN_INTERNAL = 1, /* the console's backup RAM */
	XPLORER_SLOT_SATURN_CART = 2,

	XPLORER_SLOT_N64_PAK_1 = 1, /* the pak in that controller */
	XPLORER_SLOT_N64_PAK_2 = 2,
	XPLORER_SLOT_N64_PAK_3 = 3,
	XPLORER_SLOT_N64_PAK_4 = 4,
	XPLORER_SLOT_N64_SRAM = 5, /* these three are in the game's cartridge */
	XPLORER_SLOT_N64_EEPROM = 6,
	XPLORER_SLOT_N64_FLASHRAM = 7,
};

/* What is read is confirmed. */
int xplorer_slot_read(struct xplorer *xp, unsigned int slot, size_t offset, void *buf, size_t len);

/*
 * What is written is read back. The range must be whole units of the memory's, such as a flash's
 * sectors; the whole image always is. @flags is 0 or XPLORER_CARD_FORCE.
 */
int xplorer_slot_write(struct xplorer *xp, unsigned int slot, size_t offset, const void *buf,
		       size_t len, unsigned int flags);

/*
 * Changing a card safely. Open it, fetch all of it, put that image on a disk as the backup, edit a
 * copy, and commit the copy. Hold xplorer_lock() from the fetch to the commit, so that no other
 * client changes a save in between. Each call fails with XPLORER_ERR_CARD_CHANGED if the slot no
 * longer has the directory that was opened.
 */

/* An image is a raw card, as emulators keep it. */
#define XPLORER_CARD_SIZE 131072

/* The card in one slot, and what has been read of it. */
struct xplorer_card;

enum xplorer_card_flag {
	/* Fail with XPLORER_ERR_UNSUPPORTED where the image would not be exact. */
	XPLORER_CARD_EXACT = 1 << 0,
	/* Take a save memory too. Its image has the size that xplorer_card_get_size() gives. */
	XPLORER_CARD_ANY_KIND = 1 << 1,
	/* Allow writes in spite of xplorer_card_get_warning(). */
	XPLORER_CARD_FORCE = 1 << 2,
};

/* What an image holds. Those of the N64 are in the console's byte order. */
enum xplorer_card_kind {
	XPLORER_CARD_PLAYSTATION = 0,
	XPLORER_CARD_SATURN = 1,	/* backup RAM, in the BIOS's format */
	XPLORER_CARD_ACTION_REPLAY = 2, /* the packed saves in a Saturn cart's flash */
	XPLORER_CARD_N64_PAK = 3,
	XPLORER_CARD_N64_SRAM = 4,
	XPLORER_CARD_N64_EEPROM = 5,
	XPLORER_CARD_N64_FLASHRAM = 6,
};

/* Reads the directory. On success the caller owns *@card. NULL is allowed in the second. */
int xplorer_card_open(struct xplorer *xp, unsigned int slot, unsigned int flags,
		      struct xplorer_card **card);
void xplorer_card_free(struct xplorer_card *card);

enum xplorer_card_kind xplorer_card_get_kind(const struct xplorer_card *card);
size_t xplorer_card_get_size(const struct xplorer_card *card);

/* Why a write needs XPLORER_CARD_FORCE, or "". @card owns the string. */
const char *xplorer_card_get_warning(const struct xplorer_card *card);

/*
 * False if the firmware moves only whole saves. The image then has the card's saves, but in other
 * blocks, and no deleted ones.
 */
bool xplorer_card_is_exact(const struct xplorer_card *card);

/* @card owns the image, and each fetch and commit updates it. What was not fetched is zero. */
const void *xplorer_card_get_image(const struct xplorer_card *card);

/* Fetches at least the first @sectors of each save whose first block has its bit in @blocks. */
int xplorer_card_fetch_saves(struct xplorer *xp, struct xplorer_card *card, unsigned int blocks,
			     unsigned int sectors);
int xplorer_card_fetch_all(struct xplorer *xp, struct xplorer_card *card);

/*
 * Makes the card equal to @image, after xplorer_card_fetch_all(). Only what differs is written, in
 * an order that can be cut off anywhere: a save that both have stays whole, and no save is listed
 * with another's data. Unless it is NULL, *@sectors gets the number of sectors written, or 0 for a
 * card that is not exact. After a failed write, open the card again.
 */
int xplorer_card_commit(struct xplorer *xp, struct xplorer_card *card, const void *image,
			size_t *sectors);

/*
 * These edit the caller's @image of a PlayStation's card, and leave it alone if they fail. @xp
 * needs no connection. Adding and deleting refuse a damaged card. @buf is a save's blocks, without
 * a header. Restoring copies the image @from, but keeps clear of the sectors that @image lists as
 * worn.
 */
int xplorer_card_image_add(struct xplorer *xp, void *image, const char *name, const void *buf,
			   size_t len);
int xplorer_card_image_delete(struct xplorer *xp, void *image, const char *name);
int xplorer_card_image_format(struct xplorer *xp, void *image);
int xplorer_card_image_restore(struct xplorer *xp, void *image, const void *from);

/*
 * Video memory. A pixel is two bytes, the low one first, and rows follow each other without a gap.
 * The console stands still from a rectangle's first pixel to its last.
 */

#define XPLORER_VRAM_WIDTH  1024
#define XPLORER_VRAM_HEIGHT 512

struct xplorer_rect {
	uint16_t x, y, width, height;
};

int xplorer_vram_read(struct xplorer *xp, const struct xplorer_rect *rect, void *pixels);
int xplorer_vram_write(struct xplorer *xp, const struct xplorer_rect *rect, const void *pixels);
int xplorer_vram_fill(struct xplorer *xp, const struct xplorer_rect *rect, uint16_t pixel);

/* The GPU's display mode; @depth is 15 or 24. It does not tell where the picture lies in VRAM. */
int xplorer_vram_get_display(struct xplorer *xp, unsigned int *width, unsigned int *height,
			     unsigned int *depth);

/*
 * The cart's flash. Each call locks other clients out, and runs code of ours on a console that
 * stands still. A @file is an image from offset 0, plain or .fcd, and may be shorter than the
 * flash.
 */

#define XPLORER_FLASH_MAX 524288

/* A snapshot of the chips. Its strings live as long as it does. */
struct xplorer_flash_info;

/* Asks the chips who they are, and changes nothing. On success the caller owns *@info. */
int xplorer_flash_get_info(struct xplorer *xp, struct xplorer_flash_info **info);
void xplorer_flash_info_free(struct xplorer_flash_info *info);

/* How the flash is wired: "xplorer", ... */
const char *xplorer_flash_info_get_board(const struct xplorer_flash_info *info);
/* In bytes. An unknown chip is as large as what it shows before that repeats. */
size_t xplorer_flash_info_get_size(const struct xplorer_flash_info *info);
size_t xplorer_flash_info_get_sram_size(const struct xplorer_flash_info *info);
/* Whether the banks behind it show the flash again. */
bool xplorer_flash_info_is_mirrored(const struct xplorer_flash_info *info);
/* Whether the console is in XPLORER_STATE_RESCUE. */
bool xplorer_flash_info_is_unfinished(const struct xplorer_flash_info *info);
/* Why the flash cannot be written, or NULL if it can. */
const char *xplorer_flash_info_get_refusal(const struct xplorer_flash_info *info);
/* Why a write needs XPLORER_FLASH_FORCE, or NULL if it does not. */
const char *xplorer_flash_info_get_doubt(const struct xplorer_flash_info *info);

/* The chips follow each other in the flash, from @index 0. What is not known is 0 or NULL. */
unsigned int xplorer_flash_info_get_chip_count(const struct xplorer_flash_info *info);
/* The maker's byte times 256, plus the device's. */
unsigned int xplorer_flash_info_get_chip_id(const struct xplorer_flash_info *info,
					    unsigned int index);
const char *xplorer_flash_info_get_chip_name(const struct xplorer_flash_info *info,
					     unsigned int index);
size_t xplorer_flash_info_get_chip_size(const struct xplorer_flash_info *info, unsigned int index);
/* The least that the chip can erase. */
size_t xplorer_flash_info_get_chip_page_size(const struct xplorer_flash_info *info,
					     unsigned int index);

/* Reads all banks twice, and compares. Returns the size, or an error if it is above @size. */
int xplorer_flash_read(struct xplorer *xp, void *buf, size_t size);

/* Returns XPLORER_ERR_FLASH_DIFFERS unless the flash begins with the image. */
int xplorer_flash_verify(struct xplorer *xp, const void *file, size_t len);

/* An image, the flash as it was, and the steps from the one to the other. */
struct xplorer_flash_plan;

/*
 * Refuses an image or a chip that must not be written, and reads the flash. It changes nothing.
 * On success the caller owns *@plan. NULL is allowed in the second.
 */
int xplorer_flash_plan_new(struct xplorer *xp, const void *file, size_t len,
			   struct xplorer_flash_plan **plan);
void xplorer_flash_plan_free(struct xplorer_flash_plan *plan);

/* The plan owns both. Put the backup on a disk first. It is empty if a failed write hides it. */
const struct xplorer_flash_info *xplorer_flash_plan_get_info(const struct xplorer_flash_plan *plan);
const void *xplorer_flash_plan_get_backup(const struct xplorer_flash_plan *plan, size_t *len);

enum xplorer_flash_phase {
	XPLORER_PHASE_FILL = 1,	  /* a page that was blank; the old firmware is still whole */
	XPLORER_PHASE_UNSIGN = 2, /* the header is erased, so that the BIOS ignores the cart */
	XPLORER_PHASE_BODY = 3,
	XPLORER_PHASE_SIGN = 4,	 /* the new header */
	XPLORER_PHASE_CLEAR = 5, /* a page that becomes blank; the new firmware is whole already */
};

/* Gives the page of step @index, from 0. Returns its phase, or 0 after the last step. */
int xplorer_flash_plan_get_step(const struct xplorer_flash_plan *plan, size_t index, size_t *offset,
				size_t *len);

enum xplorer_flash_flag {
	/* With XPLORER_METHOD_STOCK: use 4.x's C7h, for the cheat database alone, and not 55h. */
	XPLORER_FLASH_BY_C7 = 1 << 0,
	/* Write also an image that is cut short, or by a method that only a document backs. */
	XPLORER_FLASH_FORCE = 1 << 1,
};

/*
 * Carries out the plan, verifies, and reboots all but an N64; with no step it does nothing.
 * Once the image is on the console the call cannot be cancelled, and the console finishes even
 * without the PC. After XPLORER_ERR_FLASH_FAILED it waits for another write. With
 * XPLORER_METHOD_STOCK the firmware burns the image in its own way, and none of that holds.
 */
int xplorer_flash_write(struct xplorer *xp, const struct xplorer_flash_plan *plan,
			unsigned int flags);

/*
 * Control
 */

enum xplorer_run_flag {
	/* Wait for the console as long as it takes, and until the BIOS has set up its vectors. */
	XPLORER_RUN_WAIT = 1 << 0,
	/* Wait, reboot the console, and start the program before the BIOS vectors exist. */
	XPLORER_RUN_PRE_BOOT = 1 << 1,
	/* Leave the monitor beside the program; see Debugging. */
	XPLORER_RUN_MONITOR = 1 << 2,
	/* The same, with the program stopped at its entry point until a debugger lets it go. */
	XPLORER_RUN_STOPPED = 1 << 3,
};

/*
 * Starts the program in the @len bytes of @file: on a PlayStation a PS-X EXE, ELF, CPE or ECOFF
 * file, on an N64 a ROM in any byte order, and on a Saturn a COFF or ELF file, or bare code for
 * 06004000h. A bad file is refused before the console is touched. A run that fails halfway reboots
 * the console, if the cart can.
 */
int xplorer_run(struct xplorer *xp, const void *file, size_t len, unsigned int flags);

/* The same on a PlayStation, with argc in a0 and @argv, which ends in NULL, in a1: 4 KB at most. */
int xplorer_run_with_arguments(struct xplorer *xp, const void *file, size_t len,
			       const char *const *argv, unsigned int flags);

/* As xplorer_run(), for bare code, which is loaded at @address and starts with its first byte. */
int xplorer_run_at(struct xplorer *xp, uint32_t address, const void *code, size_t len,
		   unsigned int flags);

/* A program that is in memory already, such as one that a debugger has written. */
struct xplorer_loaded {
	size_t size;
	uint32_t entry, gp, sp;
	uint32_t bss, bss_len; /* this range is cleared */
};

/* Starts it as a run would, but sends none of it. The firmware's menu may have overwritten it. */
int xplorer_run_loaded(struct xplorer *xp, const struct xplorer_loaded *loaded, unsigned int flags);

/* Flushes the instruction cache and calls @address. It does not wait for the code to return. */
int xplorer_call(struct xplorer *xp, uint32_t address);

enum xplorer_reboot_flag {
	/* Pull the reset line of a FiveWire cable, which also works on a console that hangs. */
	XPLORER_REBOOT_HARD = 1 << 0,
};

int xplorer_reboot(struct xplorer *xp, unsigned int flags);

enum xplorer_freeze_flag {
	/* The cart's one shared freeze, which outlives the handle and which any client can end. */
	XPLORER_FREEZE_SHARED = 1 << 0,
};

/*
 * Stops the console, and lets it go. A handle's freezes are counted: the console runs again when
 * every client has resumed as often as it froze. A reboot or a run ends all freezes.
 */
int xplorer_freeze(struct xplorer *xp, unsigned int flags);
int xplorer_resume(struct xplorer *xp, unsigned int flags);

/*
 * Makes several calls atomic: other clients wait from the lock to the unlock. Locks nest. One
 * whose holder stays silent for the daemon's lock time lapses, and the holder's next call fails
 * with XPLORER_ERR_LIMIT.
 */
int xplorer_lock(struct xplorer *xp);
int xplorer_unlock(struct xplorer *xp);

/*
 * After XPLORER_ERR_NEEDS_RESET: tells the daemon that the console was reset, for the cases in
 * which it cannot find that out without risk.
 */
int xplorer_note_reset(struct xplorer *xp);

/*
 * Cheats. They outlive the handle. A reset of the console ends them, and so does a run.
 */

enum xplorer_cheat_family {
	XPLORER_FAMILY_ANY = 0, /* told from the codes; in a list, they mean the same in all */
	XPLORER_FAMILY_XPLORER = 1,
	XPLORER_FAMILY_GAMESHARK = 2,
	XPLORER_FAMILY_CAETLA = 3,
	XPLORER_FAMILY_DUCKSTATION = 4,
	XPLORER_FAMILY_SATURN = 5,
};

enum xplorer_cheat_flag {
	/* Apply the codes now, and keep nothing. */
	XPLORER_CHEAT_ONCE = 1 << 0,
};

/* In bytes. */
#define XPLORER_CHEAT_NAME_MAX 255

/*
 * Turns a cheat on in the running game, whole or not at all. @codes is its rows as text, encrypted
 * or not: "800A4C52 0063". It takes the place of one with the same @name, or, if that is NULL or
 * empty, with the same codes. Returns its id, from 1; 0 with XPLORER_CHEAT_ONCE; or an error.
 */
int xplorer_cheat_on(struct xplorer *xp, const char *name, const char *codes,
		     enum xplorer_cheat_family family, unsigned int flags);

#define XPLORER_CHEAT_ALL INT32_MAX

/* Ends the cheat @id, or XPLORER_CHEAT_ALL. What it wrote stays, but for types A7 and A8. */
int xplorer_cheat_off(struct xplorer *xp, int id);

/* Who runs a cheat's codes, once a frame. */
enum xplorer_cheat_engine {
	XPLORER_ENGINE_CART = 1,
	XPLORER_ENGINE_DAEMON = 2,
};

struct xplorer_cheat {
	size_t size;
	int id;
	enum xplorer_cheat_family family;
	enum xplorer_cheat_engine engine;
	const char *name;
	const char *codes; /* the decrypted rows, a line each */
};

typedef void (*xplorer_cheat_fn)(void *data, const struct xplorer_cheat *cheat);

/* Calls @fn for each cheat that is on, the oldest first. */
int xplorer_cheat_list(struct xplorer *xp, xplorer_cheat_fn fn, void *data);

/*
 * Searching memory. A search finds where a game keeps a value: every aligned place in a range
 * starts as a hit, and each step keeps the hits that pass a test. Values are unsigned, and in the
 * console's byte order. Only starting and narrowing need a connection. A call that fails changes
 * nothing.
 */

struct xplorer_search;

/* The longest range, in bytes. */
#define XPLORER_SEARCH_MAX 8388608

/*
 * Reads the range; a @len of 0 stands for the RAM where this console's games keep their variables.
 * @value_size is 1, 2 or 4, and divides @address and @len. On success the caller owns *@search.
 * NULL is allowed in the second.
 */
int xplorer_search_start(struct xplorer *xp, uint32_t address, size_t len, unsigned int value_size,
			 struct xplorer_search **search);
void xplorer_search_free(struct xplorer_search *search);

/* The first four compare with the value at the last step, and ignore the operand. */
enum xplorer_search_test {
	XPLORER_SEARCH_UNCHANGED = 0,
	XPLORER_SEARCH_CHANGED = 1,
	XPLORER_SEARCH_RISEN = 2,
	XPLORER_SEARCH_FALLEN = 3,
	XPLORER_SEARCH_EQUAL = 4,
	XPLORER_SEARCH_GREATER = 5,
	XPLORER_SEARCH_LESS = 6,
	XPLORER_SEARCH_DIFFERENCE = 7, /* the new value minus the old; it wraps around */
};

/* Takes a step. Other clients wait meanwhile, and so does the game if the cart can freeze it. */
int xplorer_search_narrow(struct xplorer *xp, struct xplorer_search *search,
			  enum xplorer_search_test test, uint32_t operand);

/*
 * The same for XPLORER_SEARCH_EQUAL or XPLORER_SEARCH_DIFFERENCE with any operand from @low up to
 * @high. Counting up wraps around, so the two's complement of -5 is a @low for a @high of 5.
 */
int xplorer_search_narrow_range(struct xplorer *xp, struct xplorer_search *search,
				enum xplorer_search_test test, uint32_t low, uint32_t high);

/* Keeps the hits at which the @len bytes begin. As a first step, it makes it a search for bytes. */
int xplorer_search_narrow_bytes(struct xplorer *xp, struct xplorer_search *search,
				const void *bytes, size_t len);

/* Takes the last step back. The next step compares with the values before it. */
int xplorer_search_undo(struct xplorer *xp, struct xplorer_search *search);

enum xplorer_console xplorer_search_get_console(const struct xplorer_search *search);
uint32_t xplorer_search_get_address(const struct xplorer_search *search);
size_t xplorer_search_get_len(const struct xplorer_search *search);
unsigned int xplorer_search_get_value_size(const struct xplorer_search *search);
size_t xplorer_search_get_step_count(const struct xplorer_search *search);
size_t xplorer_search_get_hit_count(const struct xplorer_search *search);

/*
 * Hits are in rising order, from @index 0. The value is the last step's.
 * Past the end, both are 0.
 */
uint32_t xplorer_search_get_hit_address(const struct xplorer_search *search, size_t index);
uint32_t xplorer_search_get_hit_value(const struct xplorer_search *search, size_t index);

/* The cheat that holds a hit at @value, for xplorer_cheat_on(). Release *@codes with free(). */
int xplorer_search_make_cheat(struct xplorer *xp, const struct xplorer_search *search, size_t index,
			      uint32_t value, char **codes);

/*
 * The search with all its steps, as the file that `xplorer search` keeps. On success the caller
 * owns
 * *@file, which it releases with free(), or *@search.
 */
int xplorer_search_save(struct xplorer *xp, const struct xplorer_search *search, void **file,
			size_t *len);
int xplorer_search_load(struct xplorer *xp, const void *file, size_t len,
			struct xplorer_search **search);

/*
 * Events
 */

enum xplorer_event_type {
	/* The console came, went, or moved between menu and game. The first tells how it is now. */
	XPLORER_EVENT_STATE = 1 << 0,
	/* A watched range changed. The first tells how it is now. */
	XPLORER_EVENT_MEMORY = 1 << 1,
	/* The cart stopped at a breakpoint. The data is its 32 words, high byte first. */
	XPLORER_EVENT_BREAKPOINT = 1 << 2,
	/* A program was started under the monitor. The events before this are of another. */
	XPLORER_EVENT_START = 1 << 3,
	/* The data is its next output. It waits while any subscriber is behind with reading. */
	XPLORER_EVENT_OUTPUT = 1 << 4,
	/* It has stopped or ended, or stood still already. This follows its output. */
	XPLORER_EVENT_STOP = 1 << 5,
	/* It waits for xplorer_files_serve(). One client at a time can subscribe to this. */
	XPLORER_EVENT_FILE = 1 << 6,
	/* These two need no subscription. See xplorer_trace_start() and xplorer_profile_start(). */
	XPLORER_EVENT_ACCESS = 1 << 7,
	XPLORER_EVENT_SAMPLES = 1 << 8,
};

struct xplorer_event;

/* Replaces the set of event types that the handle gets. A watch needs no subscription. */
int xplorer_subscribe(struct xplorer *xp, unsigned int types);

/* The most bytes that one watch covers. */
#define XPLORER_WATCH_MAX 4096

/* Reads a range every @interval_ms (10 at least). Returns the watch's id, from 1, or an error. */
int xplorer_watch_add(struct xplorer *xp, uint32_t address, size_t len, unsigned int interval_ms);
int xplorer_watch_remove(struct xplorer *xp, int id);

/*
 * Returns a descriptor that polls readable while xplorer_event_next() has work, or an error. It
 * belongs to the handle, and stays the same for the handle's life.
 */
int xplorer_get_event_fd(struct xplorer *xp);

/* Never blocks. Returns 1 and an event that the caller owns, 0 if none is ready, or an error. */
int xplorer_event_next(struct xplorer *xp, struct xplorer_event **event);
void xplorer_event_free(struct xplorer_event *event);

enum xplorer_event_type xplorer_event_get_type(const struct xplorer_event *event);
/* Each of these gives 0 for an event of another type. This one is of a state event. */
enum xplorer_state xplorer_event_get_state(const struct xplorer_event *event);
/* Of a memory event. */
int xplorer_event_get_watch(const struct xplorer_event *event);
/* Of a memory, stop or access event. */
uint32_t xplorer_event_get_address(const struct xplorer_event *event);
/* The bytes that came with the event, which owns them. */
const void *xplorer_event_get_data(const struct xplorer_event *event, size_t *len);

/*
 * Debugging: a program that was run with XPLORER_RUN_MONITOR. Subscribe before the run, and nothing
 * is missed. Without a subscriber its output is dropped but for the last 2 KB, and its calls for
 * files fail.
 */

enum xplorer_stop {
	XPLORER_STOP_HALT = 1, /* as asked, or at the entry point */
	XPLORER_STOP_STEP = 2,
	XPLORER_STOP_BREAKPOINT = 3,
	XPLORER_STOP_WATCHPOINT = 4, /* before the access; the address is the watchpoint's */
	XPLORER_STOP_CRASH = 5, /* the address is the misaligned one, or else the instruction's */
	XPLORER_STOP_EXIT = 6,
	XPLORER_STOP_GONE = 7, /* the value is an enum xplorer_gone; it has no registers */
};

enum xplorer_gone {
	XPLORER_GONE_REPLACED = 0,	    /* by a reset or another run */
	XPLORER_GONE_SIMULATOR_STOPPED = 1, /* the next request that needs the console says why */
	XPLORER_GONE_NO_ROOM = 2, /* it runs on, and has control blocks where the monitor was */
};

/* The CPU's exception codes, and one more. */
enum xplorer_crash {
	XPLORER_CRASH_LOAD_ADDRESS = 4,
	XPLORER_CRASH_STORE_ADDRESS = 5,
	XPLORER_CRASH_FETCH_BUS = 6,
	XPLORER_CRASH_DATA_BUS = 7,
	XPLORER_CRASH_BREAK = 9, /* with no debugger attached */
	XPLORER_CRASH_INSTRUCTION = 10,
	XPLORER_CRASH_COPROCESSOR = 11,
	XPLORER_CRASH_OVERFLOW = 12,
	XPLORER_CRASH_DIVISION = 32, /* the break that a compiler puts behind it */
};

/* After r0 to r31, in GDB's order. */
enum xplorer_register {
	XPLORER_REGISTER_STATUS = 32, /* as the exception left it */
	XPLORER_REGISTER_LO = 33,
	XPLORER_REGISTER_HI = 34,
	XPLORER_REGISTER_BAD_ADDRESS = 35,
	XPLORER_REGISTER_CAUSE = 36,
	XPLORER_REGISTER_PC = 37, /* for a delay slot, of its branch */
};

#define XPLORER_REGISTERS 38

/* Of a stop event. A register that it lacks is 0. */
enum xplorer_stop xplorer_event_get_stop(const struct xplorer_event *event);
uint32_t xplorer_event_get_register(const struct xplorer_event *event, unsigned int number);
/* An exit's status, a crash's enum xplorer_crash, or the bytes dropped before this output. */
int xplorer_event_get_value(const struct xplorer_event *event);

/* Queues standard input, 4 KB at most. Returns how many bytes found room, or an error. */
int xplorer_tty_write(struct xplorer *xp, const void *buf, size_t len);

/* One folder, and the files that a program has open in it. No name or link leads out of it. */
struct xplorer_files;

enum xplorer_files_flag {
	XPLORER_FILES_WRITABLE = 1 << 0,
};

/* @xp needs no connection. On success the caller owns *@files. NULL is allowed in the second. */
int xplorer_files_new(struct xplorer *xp, const char *folder, unsigned int flags,
		      struct xplorer_files **files);
void xplorer_files_free(struct xplorer_files *files);

/*
 * Carries out the PCdrv call of a file event, and lets the program go on. After
 * XPLORER_ERR_FILE_REFUSED, and XPLORER_ERR_NOT_STOPPED for an outdated event, serve the next.
 */
int xplorer_files_serve(struct xplorer *xp, struct xplorer_files *files,
			const struct xplorer_event *event);

/*
 * Makes the handle the program's one debugger, and halts it: a stop event follows. When the handle
 * detaches or goes, so do its breakpoints, and the program runs on. A game that runs without the
 * monitor gets it for that long, here and in the calls below that say "any program".
 */
int xplorer_debug_attach(struct xplorer *xp);
int xplorer_debug_detach(struct xplorer *xp);

/* These do not wait for the stop. A step takes a branch together with its delay slot. */
int xplorer_debug_halt(struct xplorer *xp);
int xplorer_debug_continue(struct xplorer *xp);
int xplorer_debug_step(struct xplorer *xp);

/* The rest needs a stopped program. Its memory, by xplorer_read(), then shows no breakpoint. */
int xplorer_debug_get_registers(struct xplorer *xp, uint32_t *registers, size_t count);
int xplorer_debug_set_register(struct xplorer *xp, unsigned int number, uint32_t value);

/* The GTE has 32 registers of data, and then 32 of control. */
#define XPLORER_GTE_REGISTERS 64

int xplorer_debug_get_gte(struct xplorer *xp, uint32_t *registers, size_t count);
int xplorer_debug_set_gte(struct xplorer *xp, unsigned int number, uint32_t value);

enum xplorer_point {
	XPLORER_POINT_READ = 1, /* one watchpoint, of any of these three kinds */
	XPLORER_POINT_WRITE = 2,
	XPLORER_POINT_ACCESS = 3,
	XPLORER_POINT_SOFTWARE = 4, /* 64 breakpoints in RAM */
	XPLORER_POINT_HARDWARE = 5, /* one anywhere */
};

/* @len is a watchpoint's. It covers the smallest aligned power of two around its range. */
int xplorer_debug_point_add(struct xplorer *xp, enum xplorer_point kind, uint32_t address,
			    size_t len);
int xplorer_debug_point_remove(struct xplorer *xp, enum xplorer_point kind, uint32_t address,
			       size_t len);

/* The registers of any program: where it stands still, or else at its next interrupt. */
int xplorer_snapshot_registers(struct xplorer *xp, uint32_t *registers, size_t count);

/*
 * Recording what any program does, while it runs. There is one recording at a time, and no debugger
 * beside it. It ends with the handle, or with the program: subscribe to stops to hear of that.
 */

/*
 * Sends an access event for each instruction that touches the range, in RAM or the scratchpad.
 * @access is one of the first three of enum xplorer_point. None is missed: the program waits while
 * the handle is behind with reading.
 */
int xplorer_trace_start(struct xplorer *xp, enum xplorer_point access, uint32_t address,
			size_t len);

/* Samples a second, on average. */
#define XPLORER_PROFILE_RATE 689

/* Sends events with samples of the pc. It needs a root counter whose interrupt is not in use. */
int xplorer_profile_start(struct xplorer *xp);

/* Ends a trace or a profile. Events that were sent before can still be read. */
int xplorer_record_stop(struct xplorer *xp);

/* Of an access event: the instruction. Its value is what was stored or loaded. */
uint32_t xplorer_event_get_pc(const struct xplorer_event *event);
uint32_t xplorer_event_get_opcode(const struct xplorer_event *event);

/* The cheat that disables the store of an access event. Release *@codes with free(). */
int xplorer_trace_make_cheat(struct xplorer *xp, const struct xplorer_event *event, char **codes);

/* Of an event with samples, whose value counts those lost before it. @index is from 0. */
size_t xplorer_event_get_sample_count(const struct xplorer_event *event);
uint32_t xplorer_event_get_sample(const struct xplorer_event *event, size_t index);

/*
 * Symbols and instructions. None of this needs a connection.
 */

/* The names and source lines of a program. NULL stands for a program without any. */
struct xplorer_symbols;

/*
 * Reads an ELF file, a Psy-Q .SYM, or the map of GNU ld, psylink or nm. On success the caller owns
 * *@symbols. The strings that come from it live as long as it does.
 */
int xplorer_symbols_new(struct xplorer *xp, const void *file, size_t len,
			struct xplorer_symbols **symbols);
void xplorer_symbols_free(struct xplorer_symbols *symbols);

/* Returns whether there is such a symbol. *@size is 0 if the file does not tell. */
bool xplorer_symbols_find(const struct xplorer_symbols *symbols, const char *name,
			  uint32_t *address, uint32_t *size);

/* The symbol that covers @address, and its source file. Each is NULL if there is none. */
const char *xplorer_symbols_get_name(const struct xplorer_symbols *symbols, uint32_t address,
				     uint32_t *offset);
const char *xplorer_symbols_get_source(const struct xplorer_symbols *symbols, uint32_t address,
				       unsigned int *line);

/* Bytes that hold the text of any instruction. */
#define XPLORER_INSTRUCTION_MAX 64

/* Writes the PlayStation's instruction @opcode, which stands at @address, into @text. */
int xplorer_disassemble(uint32_t opcode, uint32_t address, char *text, size_t size);

/*
 * Diagnosis
 */

enum xplorer_verdict {
	XPLORER_VERDICT_OK = 0,
	XPLORER_VERDICT_NOTE = 1, /* it works, and could work better */
	XPLORER_VERDICT_FAULT = 2,
};

struct xplorer_finding {
	size_t size;
	enum xplorer_verdict verdict;
	const char *check; /* a name that scripts can rely on */
	const char *text;  /* what was seen */
	const char *cure;  /* what to do, or "" */
};

typedef void (*xplorer_finding_fn)(void *data, const struct xplorer_finding *finding);

/*
 * Walks from the kernel module to the firmware, calls @fn for each check, and stops after the
 * first fault. A fault is a result, not an error.
 */
int xplorer_diagnose(struct xplorer *xp, xplorer_finding_fn fn, void *data);

#define XPLORER_CAPTURE_MAX 65536

/*
 * Asks the console for its state, and gives what the pins did meanwhile, also if it does not
 * answer: a string in the format of a Value Change Dump. An adapter's pins cannot be captured.
 */
int xplorer_capture_pins(struct xplorer *xp, char vcd[XPLORER_CAPTURE_MAX]);

/* Each only rises, and is shared by all clients of a cart. */
enum xplorer_counter {
	/* The port's clock, which for a simulated port is the modelled one. */
	XPLORER_COUNTER_CLOCK_NS = 1,
	/* Commands and blocks that had to be sent again. */
	XPLORER_COUNTER_RETRIES = 2,
	/* Writes that have ended the cart's menu; see XPLORER_STATE_PARKED. */
	XPLORER_COUNTER_PARKINGS = 3,
	/* Chunks that crossed a noisy cable with no second look, and so may be wrong. */
	XPLORER_COUNTER_UNCHECKED = 4,
	/* Chunks that are right after a second try. The first may have gone to a wrong address. */
	XPLORER_COUNTER_DAMAGED_WRITES = 5,
};

/* The cart itself is not touched. */
int xplorer_get_counter(struct xplorer *xp, enum xplorer_counter counter, uint64_t *value);

/*
 * The firmware's own commands and cycles, for those who study it
 */

struct xplorer_command {
	size_t size;
	unsigned int opcode;
	bool runnable; /* by xplorer_command_run(), now */
	const char *name;
	const char *shape; /* the bytes that go each way */
};

typedef void (*xplorer_command_fn)(void *data, const struct xplorer_command *command);

/* Calls @fn for each command that this firmware has in this state. */
int xplorer_command_list(struct xplorer *xp, xplorer_command_fn fn, void *data);

/* The longest reply of a command. */
#define XPLORER_REPLY_MAX 2048

/*
 * Runs one command of fixed shape, such as "set-breakpoint" or "swap-irq-mask". @args are the
 * bytes that the shape sends after the opcode. Returns the size of the reply, or an error; no
 * more than @reply_size bytes of it are stored. A command that the firmware lacks is not sent.
 */
int xplorer_command_run(struct xplorer *xp, const char *name, const void *args, size_t args_len,
			void *reply, size_t reply_size);

enum xplorer_wire_cycle {
	XPLORER_WIRE_TX = 1,	    /* sends @buf */
	XPLORER_WIRE_RX = 2,	    /* fills @buf */
	XPLORER_WIRE_RX_FAST = 3,   /* fills @buf, whose length is even */
	XPLORER_WIRE_RX_FASTER = 4, /* fills @buf, pausing @arg ns for each nibble */
	XPLORER_WIRE_CHECKSUM = 5,  /* exchanges the sum @arg; fills the 4 bytes of @buf */
	/* Puts each byte of @buf on the data lines, and after @arg ns replaces it by the nibble. */
	XPLORER_WIRE_DATA = 6,
	XPLORER_WIRE_SELECT = 7, /* sets /SEL to the level @arg; no @buf */
	/* Stores the nibble (/ACK, BUSY, PE, SLCT) in the 1 byte of @buf. */
	XPLORER_WIRE_STATUS = 8,
};

/* The most bytes of one raw cycle. */
#define XPLORER_WIRE_MAX 32768

/* Runs one raw cycle. The handle must hold the lock. Nothing guards the cart against it. */
int xplorer_wire(struct xplorer *xp, enum xplorer_wire_cycle cycle, uint32_t arg, void *buf,
		 size_t len);

#ifdef __cplusplus
}
#endif

#endif
