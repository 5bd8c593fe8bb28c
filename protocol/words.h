/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The words of each message, as indices into struct message's word[]. The words of MESSAGE_X are
 * X_..., those of its reply X_REPLY_..., and those of its items X_ITEM_.... A request has X_WORDS
 * words. A released word never moves, so a new one goes at the end of its list.
 */
#ifndef PROTOCOL_WORDS_H
#define PROTOCOL_WORDS_H

/* The connection */

enum hello_word {
	HELLO_MAGIC,
	HELLO_OLDEST_VERSION,
	HELLO_NEWEST_VERSION,
	HELLO_CART,
	HELLO_WORDS
};

enum hello_reply_word {
	HELLO_REPLY_VERSION,
	HELLO_REPLY_CONSOLE, /* enum xplorer_console */
};

/* ERROR and GOODBYE */
enum error_word {
	ERROR_CODE, /* enum xplorer_error, without its sign */
};

/* The cart and the console */

enum info_reply_word {
	INFO_REPLY_STATE, /* enum xplorer_state */
	INFO_REPLY_FROZEN,
	INFO_REPLY_CAPABILITIES, /* enum xplorer_capability */
};

enum counter_word {
	COUNTER_WHICH, /* enum xplorer_counter */
	COUNTER_WORDS
};

enum counter_reply_word {
	COUNTER_REPLY_LOW,
	COUNTER_REPLY_HIGH,
};

enum call_word {
	CALL_ADDRESS,
	CALL_WORDS
};

enum reboot_word {
	REBOOT_FLAGS,
	REBOOT_WORDS
};

/* FREEZE and RESUME */
enum freeze_word {
	FREEZE_FLAGS,
	FREEZE_WORDS
};

/* READ and WRITE */
enum memory_word {
	MEMORY_ADDRESS,
	MEMORY_LENGTH,	  /* of a read; 0 in a write */
	MEMORY_REMAINING, /* bytes that later requests of this transfer will move */
	MEMORY_FLAGS,
	MEMORY_METHOD, /* enum xplorer_method */
	MEMORY_WORDS
};

/* Starting a program */

enum run_begin_word {
	RUN_BEGIN_FLAGS,
	RUN_BEGIN_METHOD,
	RUN_BEGIN_WORDS
};

enum run_load_word {
	RUN_LOAD_ADDRESS,
	RUN_LOAD_WORDS
};

enum run_clear_word {
	RUN_CLEAR_ADDRESS,
	RUN_CLEAR_LENGTH,
	RUN_CLEAR_WORDS
};

enum run_start_word {
	RUN_START_PC,
	RUN_START_GP,
	RUN_START_SP,
	RUN_START_WORDS
};

/* Events */

enum subscribe_word {
	SUBSCRIBE_TYPES, /* enum xplorer_event_type */
	SUBSCRIBE_WORDS
};

enum watch_add_word {
	WATCH_ADD_ADDRESS,
	WATCH_ADD_LENGTH,
	WATCH_ADD_INTERVAL_MS,
	WATCH_ADD_WORDS
};

enum watch_add_reply_word {
	WATCH_ADD_REPLY_ID,
};

enum watch_remove_word {
	WATCH_REMOVE_ID,
	WATCH_REMOVE_WORDS
};

/* The type decides which of the lists below names the other words. */
enum event_word {
	EVENT_TYPE, /* enum xplorer_event_type */
	EVENT_WORDS = 4
};

enum state_event_word {
	STATE_EVENT_STATE = 1, /* enum xplorer_state */
};

enum memory_event_word {
	MEMORY_EVENT_WATCH = 2,
	MEMORY_EVENT_ADDRESS,
};

enum output_event_word {
	OUTPUT_EVENT_DROPPED = 2, /* bytes */
};

enum stop_event_word {
	STOP_EVENT_REASON = 1, /* enum xplorer_stop */
	STOP_EVENT_VALUE,
	STOP_EVENT_ADDRESS,
};

enum file_event_word {
	FILE_EVENT_PROGRAM = 1, /* changes with each program that is started */
	FILE_EVENT_CODE,	/* of the PCdrv call */
	FILE_EVENT_CALL,	/* the number that FILE_ANSWER repeats */
};

enum access_event_word {
	ACCESS_EVENT_PC = 1,
	ACCESS_EVENT_VALUE,
	ACCESS_EVENT_ADDRESS,
};

enum samples_event_word {
	SAMPLES_EVENT_LOST = 2,
};

/* The diagnosis, the firmware's own commands, and raw cycles */

enum diagnose_item_word {
	DIAGNOSE_ITEM_VERDICT, /* enum xplorer_verdict */
};

enum command_item_word {
	COMMAND_ITEM_OPCODE,
	COMMAND_ITEM_RUNNABLE,
};

enum wire_word {
	WIRE_CYCLE, /* enum xplorer_wire_cycle */
	WIRE_ARGUMENT,
	WIRE_LENGTH,
	WIRE_WORDS
};

/* Memory cards and video memory */

/* CARD_READ and CARD_WRITE */
enum sectors_word {
	SECTORS_SLOT,
	SECTORS_FIRST,
	SECTORS_COUNT,
	SECTORS_REMAINING, /* that later requests of this transfer will move */
	SECTORS_METHOD,
	SECTORS_WORDS
};

/* SAVE_LIST, SAVE_READ, SAVE_WRITE and SAVE_DELETE */
enum save_word {
	SAVE_SLOT,
	SAVE_WORDS,
	SAVE_WRITE_REMAINING = SAVE_WORDS, /* bytes that later requests will bring */
	SAVE_WRITE_WORDS
};

enum save_item_word {
	SAVE_ITEM_LENGTH,
};

/* SLOT_PROBE, SLOT_READ and SLOT_WRITE */
enum slot_word {
	SLOT_NUMBER, /* enum xplorer_slot */
	SLOT_OFFSET,
	SLOT_READ_LENGTH,
	SLOT_WRITE_REMAINING = SLOT_READ_LENGTH, /* bytes that later requests will bring */
	SLOT_WRITE_FLAGS,
	SLOT_METHOD,
	SLOT_WORDS
};

enum slot_reply_word {
	SLOT_REPLY_KIND, /* enum xplorer_card_kind */
	SLOT_REPLY_SIZE,
	SLOT_REPLY_WRITE_UNIT,
};

/* VRAM_READ, VRAM_WRITE and VRAM_FILL */
enum rect_word {
	RECT_X,
	RECT_Y,
	RECT_WIDTH,
	RECT_HEIGHT,
	RECT_REMAINING, /* rows that later requests of this transfer will move */
	RECT_METHOD,
	RECT_WORDS
};

/* The flash */

enum flash_info_reply_word {
	FLASH_INFO_REPLY_CHIP_COUNT,
	FLASH_INFO_REPLY_SRAM_SIZE,
	FLASH_INFO_REPLY_MIRRORED,
	FLASH_INFO_REPLY_UNFINISHED,
	FLASH_INFO_REPLY_CHIPS, /* from here on, CHIP_WORDS for each chip */
};

enum chip_word {
	CHIP_ID,
	CHIP_SIZE,
	CHIP_PAGE_SIZE,
	CHIP_WORDS
};

/* The index of an enum chip_word of chip number @chip. */
#define FLASH_INFO_REPLY_CHIP(chip, word) (FLASH_INFO_REPLY_CHIPS + (chip)*CHIP_WORDS + (word))

/* Both are multiples of 2 KB. */
enum flash_read_word {
	FLASH_READ_OFFSET,
	FLASH_READ_LENGTH,
	FLASH_READ_WORDS
};

enum flash_stage_word {
	FLASH_STAGE_LENGTH, /* of one image */
	FLASH_STAGE_OFFSET, /* into the new image, followed by the old */
	FLASH_STAGE_WORDS
};

enum flash_prepare_word {
	FLASH_PREPARE_METHOD,
	FLASH_PREPARE_FLAGS,
	FLASH_PREPARE_WORDS
};

/* The items of FLASH_PREPARE and FLASH_BURN */
enum progress_item_word {
	PROGRESS_ITEM_DONE,
	PROGRESS_ITEM_TOTAL,
};

/* Cheats */

enum cheat_on_word {
	CHEAT_ON_FAMILY, /* enum xplorer_cheat_family */
	CHEAT_ON_FLAGS,
	CHEAT_ON_WORDS
};

enum cheat_on_reply_word {
	CHEAT_ON_REPLY_ID,
};

enum cheat_off_word {
	CHEAT_OFF_ID, /* or CHEAT_OFF_ALL */
	CHEAT_OFF_WORDS
};

#define CHEAT_OFF_ALL 0

enum cheat_item_word {
	CHEAT_ITEM_ID,
	CHEAT_ITEM_FAMILY,
	CHEAT_ITEM_ENGINE, /* enum xplorer_cheat_engine */
};

/* A program under the monitor */

enum tty_write_reply_word {
	TTY_WRITE_REPLY_TAKEN, /* bytes */
};

enum file_answer_word {
	FILE_ANSWER_CALL, /* FILE_EVENT_CALL */
	FILE_ANSWER_V0,
	FILE_ANSWER_V1,
	FILE_ANSWER_CHECK_ONLY, /* do not answer, but fail if the program no longer waits */
	FILE_ANSWER_WORDS
};

enum debug_go_word {
	DEBUG_GO_SINGLE_STEP,
	DEBUG_GO_WORDS
};

enum set_register_word {
	SET_REGISTER_NUMBER,
	SET_REGISTER_VALUE,
	SET_REGISTER_WORDS
};

enum debug_point_word {
	DEBUG_POINT_KIND, /* enum xplorer_point */
	DEBUG_POINT_ADDRESS,
	DEBUG_POINT_LENGTH,
	DEBUG_POINT_ADD, /* or else remove */
	DEBUG_POINT_WORDS
};

enum debug_gte_word {
	DEBUG_GTE_SETS, /* this register first */
	DEBUG_GTE_NUMBER,
	DEBUG_GTE_VALUE,
	DEBUG_GTE_WORDS
};

enum record_word {
	RECORD_EVENT,  /* XPLORER_EVENT_ACCESS or XPLORER_EVENT_SAMPLES; 0 ends the recording */
	RECORD_ACCESS, /* enum xplorer_point */
	RECORD_ADDRESS,
	RECORD_LENGTH,
	RECORD_WORDS
};

#endif
