/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The other end of the cable, as a PC sees it: three port registers and a clock. */
#ifndef SIM_SIM_H
#define SIM_SIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct sim;

/* Room for a reason. One with a very long path or value in it is cut short. */
#define SIM_WHY_SIZE 1024

/* Builds what @spec ("key=value,...") describes, or returns NULL with the reason in @why. */
struct sim *sim_new(const char *spec, char *why, size_t why_size);

/* Writes the files that the spec asked for. Returns 0, or -1 with the reason in @why. */
int sim_finish(struct sim *sim, char *why, size_t why_size);

void sim_free(struct sim *sim);

/* The registers of a PC port, inversions included. Each call is one access and takes its time. */
void sim_write_data(struct sim *sim, uint8_t value);
void sim_write_control(struct sim *sim, uint8_t value);
uint8_t sim_read_status(struct sim *sim);
uint8_t sim_read_data(struct sim *sim);

/* Sets control bit 5, the direction of the data lines. sim_write_control() sets it too. */
void sim_set_direction(struct sim *sim, bool input);

/* The ISA bus, where a Comms Link has its data at base + 0 and its status at base + 2. */
void sim_write_isa(struct sim *sim, uint16_t port, uint8_t value);
uint8_t sim_read_isa(struct sim *sim, uint16_t port);

/* Why the console has stopped for good, or NULL while it runs. Valid until the next reset. */
const char *sim_stop_reason(const struct sim *sim);

/* Presses the reset button; switches on a console that is off. */
void sim_reset(struct sim *sim);

/* Turns the cart's switch to its other position. */
void sim_flip_switch(struct sim *sim);

/* Virtual time since sim_new(). */
uint64_t sim_now_ns(const struct sim *sim);

/* The PC waits in the middle of its work: the console runs, and the time counts as modelled. */
void sim_sleep(struct sim *sim, uint64_t ns);

/* The PC has nothing to do: the console runs, and the time is left out of the statistics. */
void sim_idle(struct sim *sim, uint64_t ns);

#endif
