// SPDX-License-Identifier: GPL-2.0-or-later
/* What Node.js lacks for the emulated Pico: the simulator, a pseudo-terminal, and poll(). */
#include "sim/inspect.h"

#include <fcntl.h>
#include <node_api.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#define MAX_ARGS 3

#define STATUS_ACK 0x40

/* Two cycles of the chip, as long as its inputs take to reach the PIO. */
#define LOOK_EVERY_NS 10

static struct sim *sim;

struct call {
	napi_env env;
	napi_value args[MAX_ARGS];
};

static struct call begin(napi_env env, napi_callback_info info)
{
	struct call call = { .env = env };
	size_t count = MAX_ARGS;

	napi_get_cb_info(env, info, &count, call.args, NULL, NULL);
	return call;
}

static int64_t number_at(const struct call *call, int index)
{
	int64_t value = 0;

	napi_get_value_int64(call->env, call->args[index], &value);
	return value;
}

static const char *text_of(const struct call *call)
{
	static char text[8192];

	napi_get_value_string_utf8(call->env, call->args[0], text, sizeof(text), NULL);
	return text;
}

static napi_value give_number(napi_env env, int64_t number)
{
	napi_value value;

	napi_create_int64(env, number, &value);
	return value;
}

/* The first argument is the Pico's time. An access takes the last nanosecond up to it. */
static void catch_up(const struct call *call)
{
	const int64_t behind = number_at(call, 0) - (int64_t)sim_now_ns(sim) - 1;

	if (behind > 0)
		sim_sleep(sim, behind);
}

static napi_value start(napi_env env, napi_callback_info info)
{
	const struct call call = begin(env, info);
	char why[SIM_WHY_SIZE];

	sim = sim_new(text_of(&call), why, sizeof(why));
	if (!sim)
		napi_throw_error(env, NULL, why);
	return NULL;
}

static napi_value finish(napi_env env, napi_callback_info info)
{
	char why[SIM_WHY_SIZE];

	(void)info;
	if (sim_finish(sim, why, sizeof(why)))
		napi_throw_error(env, NULL, why);
	sim_free(sim);
	return NULL;
}

static napi_value set_faults(napi_env env, napi_callback_info info)
{
	const struct call call = begin(env, info);
	char why[SIM_WHY_SIZE];

	if (sim_set_faults(sim, text_of(&call), why, sizeof(why)))
		napi_throw_error(env, NULL, why);
	return NULL;
}

static napi_value run_until(napi_env env, napi_callback_info info)
{
	const struct call call = begin(env, info);

	catch_up(&call);
	sim_idle(sim, 0);
	return NULL;
}

static napi_value write_data(napi_env env, napi_callback_info info)
{
	const struct call call = begin(env, info);

	catch_up(&call);
	sim_write_data(sim, number_at(&call, 1));
	return NULL;
}

static napi_value write_control(napi_env env, napi_callback_info info)
{
	const struct call call = begin(env, info);

	catch_up(&call);
	sim_write_control(sim, number_at(&call, 1));
	return NULL;
}

static napi_value read_status(napi_env env, napi_callback_info info)
{
	const struct call call = begin(env, info);

	catch_up(&call);
	return give_number(env, sim_read_status(sim));
}

/* Returns the time at which /ACK has a level, or -1 if that does not come within so many ns. */
static napi_value await_ack(napi_env env, napi_callback_info info)
{
	const struct call call = begin(env, info);
	const uint8_t level = number_at(&call, 1) * STATUS_ACK;
	const uint64_t end_ns = number_at(&call, 0) + number_at(&call, 2);

	catch_up(&call);
	while ((sim_read_status(sim) & STATUS_ACK) != level) {
		if (sim_now_ns(sim) >= end_ns)
			return give_number(env, -1);
		sim_sleep(sim, LOOK_EVERY_NS - 1);
	}
	return give_number(env, (int64_t)sim_now_ns(sim));
}

static napi_value read_data(napi_env env, napi_callback_info info)
{
	const struct call call = begin(env, info);

	catch_up(&call);
	return give_number(env, sim_read_data(sim));
}

/* Links the path to a new terminal, and returns its master. The other end is left closed. */
static napi_value open_terminal(napi_env env, napi_callback_info info)
{
	const struct call call = begin(env, info);
	const int fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

	if (fd < 0 || unlockpt(fd) || close(open(ptsname(fd), O_RDWR | O_NOCTTY)) ||
	    symlink(ptsname(fd), text_of(&call)))
		napi_throw_error(env, NULL, "cannot make a pseudo-terminal");
	return give_number(env, fd);
}

/* Waits for input on two descriptors, for some milliseconds. Returns whether anything happened. */
static napi_value await_input(napi_env env, napi_callback_info info)
{
	const struct call call = begin(env, info);
	struct pollfd files[] = { { (int)number_at(&call, 0), POLLIN, 0 },
				  { (int)number_at(&call, 1), POLLIN, 0 } };

	return give_number(env, poll(files, 2, (int)number_at(&call, 2)) != 0);
}

NAPI_MODULE_INIT()
{
	static const napi_property_descriptor functions[] = {
		{ "start", .method = start },
		{ "finish", .method = finish },
		{ "setFaults", .method = set_faults },
		{ "runUntil", .method = run_until },
		{ "writeData", .method = write_data },
		{ "writeControl", .method = write_control },
		{ "readStatus", .method = read_status },
		{ "awaitAck", .method = await_ack },
		{ "readData", .method = read_data },
		{ "openTerminal", .method = open_terminal },
		{ "awaitInput", .method = await_input },
	};

	napi_define_properties(env, exports, sizeof(functions) / sizeof(*functions), functions);
	return exports;
}
