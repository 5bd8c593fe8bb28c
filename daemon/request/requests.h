/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The steps and the features of this folder, for daemon/registry.c. */
#ifndef DAEMON_REQUEST_REQUESTS_H
#define DAEMON_REQUEST_REQUESTS_H

#include "daemon/core/hooks.h"

/* info.c */
job_step job_info, job_get_counter;

/* control.c */
job_step job_call, job_reboot, job_note_reset;

/* lock-freeze.c */
job_step job_lock, job_unlock, job_freeze, job_resume;

/* transfer.c */
extern const struct feature transfer_feature;
job_step job_abandon;

/* memory.c */
job_step job_read, job_write;

/* cards.c */
extern const struct feature cards_feature;
job_step job_card_read, job_card_write;

/* saves.c */
extern const struct feature saves_feature;
job_step job_save_list, job_save_read, job_save_write, job_save_delete;

/* slots.c */
extern const struct feature slots_feature;
job_step job_slot_probe, job_slot_read, job_slot_write;

/* vram.c */
extern const struct feature vram_feature;
job_step job_vram_read, job_vram_write, job_vram_fill;

/* run.c */
extern const struct feature run_feature;
job_step job_run_begin, job_run_load, job_run_clear, job_run_start;

/* flash.c */
extern const struct feature flash_feature;
job_step job_flash_info, job_flash_read, job_flash_stage, job_flash_prepare, job_flash_burn;

/* events.c */
extern const struct feature events_feature;
job_step job_subscribe, job_watch_add, job_watch_remove;

/* diagnose.c */
extern const struct feature diagnose_feature;
job_step job_diagnose;
job_step job_capture_pins;

/* raw.c */
job_step job_command_list, job_command_run, job_wire;

/* terminal.c */
extern const struct feature terminal_feature;
int job_terminal_write(struct session *session, struct job *job);

#endif
