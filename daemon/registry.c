// SPDX-License-Identifier: GPL-2.0-or-later
/* The request table and the list of features: all that the core is told about them. */
#include "daemon/registry.h"
#include "daemon/base/util.h"
#include "daemon/cheat/cheats.h"
#include "daemon/core/session.h"
#include "daemon/debug/debug.h"
#include "daemon/request/requests.h"
#include "libclient/xplorer.h"

#define ANY_CART 0

/* A request that moves a part of a transfer, with or without bytes of its own. */
#define PIECE		 (USES_CART | CONTINUES)
#define PIECE_WITH_BYTES (PIECE | TAKES_BYTES)

/* A program's input goes to the terminal that its cart has. */
static int write_input(struct session *session, struct job *job)
{
	if (cart_of(session)->ops->poll_terminal)
		return job_terminal_write(session, job);
	return job_tty_write(session, job);
}

/* Step, number of words, the capability that it needs, and flags. */
static const struct request_type requests[] = {
	[MESSAGE_INFO] = { job_info, 0, ANY_CART, USES_CART },
	[MESSAGE_GET_COUNTER] = { job_get_counter, COUNTER_WORDS, ANY_CART, 0 },

	[MESSAGE_READ] = { job_read, MEMORY_WORDS, XPLORER_CAN_READ, PIECE_WITH_BYTES },
	[MESSAGE_WRITE] = { job_write, MEMORY_WORDS, XPLORER_CAN_WRITE, PIECE_WITH_BYTES },
	[MESSAGE_ABANDON] = { job_abandon, 0, ANY_CART, RELEASES },

	[MESSAGE_CALL] = { job_call, CALL_WORDS, XPLORER_CAN_CALL, USES_CART },
	/* Any cart can be reset by the cable's own line, so the step checks the capability. */
	[MESSAGE_REBOOT] = { job_reboot, REBOOT_WORDS, ANY_CART, USES_CART },
	[MESSAGE_NOTE_RESET] = { job_note_reset, 0, ANY_CART, WAITS_FOR_LOCK },

	[MESSAGE_FREEZE] = { job_freeze, FREEZE_WORDS, XPLORER_CAN_FREEZE, USES_CART },
	[MESSAGE_RESUME] = { job_resume, FREEZE_WORDS, XPLORER_CAN_FREEZE, USES_CART | RELEASES },
	[MESSAGE_LOCK] = { job_lock, 0, ANY_CART, WAITS_FOR_LOCK },
	[MESSAGE_UNLOCK] = { job_unlock, 0, ANY_CART, RELEASES },

	[MESSAGE_RUN_BEGIN] = { job_run_begin, RUN_BEGIN_WORDS, XPLORER_CAN_RUN,
				USES_CART | TAKES_BYTES },
	[MESSAGE_RUN_LOAD] = { job_run_load, RUN_LOAD_WORDS, XPLORER_CAN_RUN, PIECE_WITH_BYTES },
	[MESSAGE_RUN_CLEAR] = { job_run_clear, RUN_CLEAR_WORDS, XPLORER_CAN_RUN, PIECE },
	[MESSAGE_RUN_START] = { job_run_start, RUN_START_WORDS, XPLORER_CAN_RUN, PIECE },

	[MESSAGE_SUBSCRIBE] = { job_subscribe, SUBSCRIBE_WORDS, ANY_CART, 0 },
	[MESSAGE_WATCH_ADD] = { job_watch_add, WATCH_ADD_WORDS, XPLORER_CAN_READ, 0 },
	[MESSAGE_WATCH_REMOVE] = { job_watch_remove, WATCH_REMOVE_WORDS, ANY_CART, RELEASES },

	[MESSAGE_DIAGNOSE] = { job_diagnose, 0, ANY_CART, WAITS_FOR_LOCK },
	[MESSAGE_CAPTURE_PINS] = { job_capture_pins, 0, ANY_CART, WAITS_FOR_LOCK },
	/* No capability stands for raw access, so these steps look for the driver's operation. */
	[MESSAGE_COMMAND_LIST] = { job_command_list, 0, ANY_CART, USES_CART },
	[MESSAGE_COMMAND_RUN] = { job_command_run, 0, ANY_CART, USES_CART | TAKES_BYTES },
	[MESSAGE_WIRE] = { job_wire, WIRE_WORDS, ANY_CART, USES_CART | TAKES_BYTES },

	[MESSAGE_CARD_READ] = { job_card_read, SECTORS_WORDS, XPLORER_CAN_CARDS, PIECE },
	[MESSAGE_CARD_WRITE] = { job_card_write, SECTORS_WORDS, XPLORER_CAN_CARDS,
				 PIECE_WITH_BYTES },
	[MESSAGE_SAVE_LIST] = { job_save_list, SAVE_WORDS, XPLORER_CAN_CARDS, USES_CART },
	[MESSAGE_SAVE_READ] = { job_save_read, SAVE_WORDS, XPLORER_CAN_CARDS,
				USES_CART | TAKES_BYTES },
	[MESSAGE_SAVE_WRITE] = { job_save_write, SAVE_WRITE_WORDS, XPLORER_CAN_CARDS,
				 PIECE_WITH_BYTES },
	[MESSAGE_SAVE_DELETE] = { job_save_delete, SAVE_WORDS, XPLORER_CAN_CARDS,
				  USES_CART | TAKES_BYTES },

	[MESSAGE_SLOT_PROBE] = { job_slot_probe, SLOT_WORDS, XPLORER_CAN_SAVES, USES_CART },
	[MESSAGE_SLOT_READ] = { job_slot_read, SLOT_WORDS, XPLORER_CAN_SAVES, USES_CART },
	[MESSAGE_SLOT_WRITE] = { job_slot_write, SLOT_WORDS, XPLORER_CAN_SAVES, PIECE_WITH_BYTES },

	[MESSAGE_VRAM_READ] = { job_vram_read, RECT_WORDS, XPLORER_CAN_VRAM, PIECE },
	[MESSAGE_VRAM_WRITE] = { job_vram_write, RECT_WORDS, XPLORER_CAN_VRAM, PIECE_WITH_BYTES },
	[MESSAGE_VRAM_FILL] = { job_vram_fill, RECT_WORDS, XPLORER_CAN_VRAM, PIECE_WITH_BYTES },

	[MESSAGE_FLASH_INFO] = { job_flash_info, 0, XPLORER_CAN_FLASH, PIECE },
	[MESSAGE_FLASH_READ] = { job_flash_read, FLASH_READ_WORDS, XPLORER_CAN_FLASH,
				 PIECE_WITH_BYTES },
	[MESSAGE_FLASH_STAGE] = { job_flash_stage, FLASH_STAGE_WORDS, XPLORER_CAN_FLASH,
				  CONTINUES | TAKES_BYTES },
	[MESSAGE_FLASH_PREPARE] = { job_flash_prepare, FLASH_PREPARE_WORDS, XPLORER_CAN_FLASH,
				    PIECE },
	[MESSAGE_FLASH_BURN] = { job_flash_burn, 0, XPLORER_CAN_FLASH, PIECE },

	[MESSAGE_CHEAT_ON] = { job_cheat_on, CHEAT_ON_WORDS, XPLORER_CAN_CHEAT,
			       USES_CART | TAKES_BYTES },
	[MESSAGE_CHEAT_OFF] = { job_cheat_off, CHEAT_OFF_WORDS, ANY_CART, USES_CART },
	[MESSAGE_CHEAT_LIST] = { job_cheat_list, 0, ANY_CART, USES_CART },

	/* On a cart that cannot have the monitor, these find that no program runs under it. */
	[MESSAGE_TTY_WRITE] = { write_input, 0, ANY_CART, WAITS_FOR_LOCK | TAKES_BYTES },
	[MESSAGE_FILE_ANSWER] = { job_file_answer, FILE_ANSWER_WORDS, ANY_CART,
				  WAITS_FOR_LOCK | RELEASES },
	[MESSAGE_DEBUG_ATTACH] = { job_debug_attach, 0, ANY_CART, USES_CART },
	[MESSAGE_DEBUG_DETACH] = { job_debug_detach, 0, ANY_CART, RELEASES },
	[MESSAGE_DEBUG_HALT] = { job_debug_halt, 0, ANY_CART, 0 },
	[MESSAGE_DEBUG_GO] = { job_debug_go, DEBUG_GO_WORDS, ANY_CART, USES_CART },
	[MESSAGE_DEBUG_GET_REGISTERS] = { job_debug_get_registers, 0, ANY_CART, 0 },
	[MESSAGE_DEBUG_SET_REGISTER] = { job_debug_set_register, SET_REGISTER_WORDS, ANY_CART,
					 USES_CART },
	[MESSAGE_DEBUG_POINT] = { job_debug_point, DEBUG_POINT_WORDS, ANY_CART, 0 },
	[MESSAGE_DEBUG_GTE] = { job_debug_gte, DEBUG_GTE_WORDS, ANY_CART, USES_CART },
	[MESSAGE_SNAPSHOT] = { job_snapshot, 0, XPLORER_CAN_DEBUG, USES_CART },
	[MESSAGE_RECORD] = { job_record, RECORD_WORDS, XPLORER_CAN_DEBUG, USES_CART },
};

/* Hooks are called in this order. The cheats tick first, so that polls share their freeze. */
static const struct feature *const features[] = {
	&cheat_feature,	   /* cheat/feature.c */
	&events_feature,   /* request/events.c */
	&terminal_feature, /* request/terminal.c */
	&debug_feature,	   /* debug/feature.c */
	&transfer_feature, /* request/transfer.c */
	&cards_feature,	   /* request/cards.c */
	&saves_feature,	   /* request/saves.c */
	&slots_feature,	   /* request/slots.c */
	&vram_feature,	   /* request/vram.c */
	&run_feature,	   /* request/run.c */
	&flash_feature,	   /* request/flash.c */
	&diagnose_feature, /* request/diagnose.c */
	NULL,
};

_Static_assert(ARRAY_SIZE(features) - 1 <= FEATURES_MAX, "raise FEATURES_MAX");

const struct registry daemon_registry = {
	.requests = requests,
	.request_count = ARRAY_SIZE(requests),
	.features = features,
};
