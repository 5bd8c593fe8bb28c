// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/diagnose/wire-step.h"

#include <stdlib.h>
#include <string.h>

#include "tools/cli/number.h"
#include "tools/cli/output/report.h"

#define PAUSE_MAX_NS 10000000

enum operand {
	NO_OPERAND,
	BYTES,
	LENGTH,
	PAUSE,
	SUM,
	LEVEL,
};

static const char *const operand_names[] = {
	[BYTES] = "HEXBYTES", [LENGTH] = "LEN", [PAUSE] = "NS", [SUM] = "SUM", [LEVEL] = "0 or 1",
};

static const struct syntax {
	const char *name;
	enum xplorer_wire_cycle cycle;
	enum operand operands[2];
	bool has_reply;
	size_t fixed_len;
} syntaxes[] = {
	{ "tx", XPLORER_WIRE_TX, { BYTES }, false, 0 },
	{ "rx", XPLORER_WIRE_RX, { LENGTH }, true, 0 },
	{ "rxfast", XPLORER_WIRE_RX_FAST, { LENGTH }, true, 0 },
	{ "rxfaster", XPLORER_WIRE_RX_FASTER, { LENGTH, PAUSE }, true, 0 },
	{ "checksum", XPLORER_WIRE_CHECKSUM, { SUM }, true, 4 },
	{ "data", XPLORER_WIRE_DATA, { BYTES, PAUSE }, true, 0 },
	{ "select", XPLORER_WIRE_SELECT, { LEVEL }, false, 0 },
	{ "status", XPLORER_WIRE_STATUS, { NO_OPERAND }, true, 1 },
};

static int take_operand(struct cli *cli, enum operand operand, const char *text,
			struct wire_step *step)
{
	uint32_t len = 0;
	int err;

	switch (operand) {
	case BYTES:
		return arg_bytes(cli, text, &step->buffer);
	case LENGTH:
		err = arg_length(cli, text, XPLORER_WIRE_MAX, &len);
		step->buffer.len = len;
		return err;
	case PAUSE:
		return arg_number(cli, "NS", text, 0, PAUSE_MAX_NS, &step->arg);
	case SUM:
		if (number_parse_address(text, &step->arg) || step->arg > UINT16_MAX)
			return fail_usage(cli, NULL, "SUM is hex from 0 to ffff, not '%s'", text);
		return 0;
	default:
		return arg_number(cli, step->name, text, 0, 1, &step->arg);
	}
}

static int prepare_buffer(struct cli *cli, struct wire_step *step)
{
	struct bytes *buffer = &step->buffer;

	if (buffer->len > XPLORER_WIRE_MAX)
		return fail_usage(cli, "Split it into several steps.",
				  "%s has more than the limit of %u bytes", step->name,
				  XPLORER_WIRE_MAX);
	if (step->cycle == XPLORER_WIRE_RX_FAST && buffer->len % 2)
		return fail_usage(cli,
				  "/ACK toggles, and is back at rest only after a pair of bytes.",
				  "rxfast needs an even length, not %zu", buffer->len);
	if (buffer->data || !buffer->len)
		return 0;

	buffer->data = calloc(1, buffer->len);

	if (!buffer->data)
		return fail_no_memory(cli);

	return 0;
}

int wire_step_parse(struct cli *cli, int *at, struct wire_step *step)
{
	const char *name = cli->args[(*at)++];
	const struct syntax *syntax = NULL;

	for (size_t i = 0; i < ARRAY_SIZE(syntaxes); i++)
		if (!strcmp(syntaxes[i].name, name))
			syntax = &syntaxes[i];
	if (!syntax)
		return fail_usage(cli, NULL, "unknown step '%s'", name);

	step->name = syntax->name;
	step->cycle = syntax->cycle;
	step->has_reply = syntax->has_reply;
	step->buffer.len = syntax->fixed_len;

	for (size_t i = 0; i < ARRAY_SIZE(syntax->operands) && syntax->operands[i]; i++) {
		const char *text = arg_at(cli, (*at)++);
		int err;

		if (!text)
			return fail_usage(cli, NULL, "%s needs %s", name,
					  operand_names[syntax->operands[i]]);
		err = take_operand(cli, syntax->operands[i], text, step);
		if (err)
			return err;
	}

	return prepare_buffer(cli, step);
}
