// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/args.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/param.h>

#include "tools/cli/number.h"
#include "tools/cli/output/report.h"
#include "tools/cli/symbols.h"

const char *arg_at(const struct cli *cli, int index)
{
	if (index < cli->arg_count)
		return cli->args[index];
	return NULL;
}

/* A word that is a number in hex, such as "add", counts as that. "add+0" is the symbol. */
static int parse_place(struct cli *cli, const char *text, uint32_t *address, uint32_t *size)
{
	static const char hint[] =
		"An address is hex: 80010000, 0x80010000, '$80010000' or 80010000h.";
	int err;

	*size = 0;
	if (!text)
		return 0;

	err = number_parse_address(text, address);
	if (err == -ERANGE)
		return fail_usage(cli, hint, "the address '%s' has more than 32 bits", text);
	if (err && (isalpha((unsigned char)*text) || *text == '_'))
		return symbols_resolve(cli, text, address, size);
	if (err)
		return fail_usage(cli, hint, "'%s' is not an address", text);

	return 0;
}

int arg_address(struct cli *cli, const char *text, uint32_t *address)
{
	uint32_t size;

	return parse_place(cli, text, address, &size);
}

int arg_length(struct cli *cli, const char *text, uint32_t max, uint32_t *len)
{
	int err;

	if (!text)
		return 0;

	err = number_parse_length(text, len);
	if (err == -EINVAL)
		return fail_usage(
			cli,
			"A length is decimal, marked as hex, or has a unit: 256, 0x100, 100h, 64K, 2MB.",
			"'%s' is not a length", text);
	if (err || !*len || *len > max)
		return fail_usage(cli, NULL,
				  "the length '%s' is outside the limits of 1 to %u bytes", text,
				  max);

	return 0;
}

int arg_range(struct cli *cli, uint32_t max_len, struct range *range)
{
	uint32_t size;
	const int err = parse_place(cli, arg_at(cli, 0), &range->address, &size);

	if (err)
		return err;
	if (size)
		range->len = MIN(size, max_len);

	return arg_length(cli, arg_at(cli, 1), max_len, &range->len);
}

int arg_bytes(struct cli *cli, const char *text, struct bytes *bytes)
{
	if (!text)
		return 0;

	bytes->data = malloc(strlen(text) / 2 + 1);
	if (!bytes->data)
		return fail_no_memory(cli);
	if (!number_parse_bytes(text, bytes->data, &bytes->len))
		return 0;

	free(bytes->data);
	*bytes = (struct bytes){ 0 };

	return fail_usage(
		cli, "Give two digits a byte, first byte first and without 0x: 3412 or '34 12'.",
		"'%s' is not a row of hex bytes", text);
}

int arg_number(struct cli *cli, const char *name, const char *text, uint32_t min, uint32_t max,
	       uint32_t *value)
{
	if (text && (number_parse_count(text, value) || *value < min || *value > max))
		return fail_usage(cli, NULL, "%s takes a number from %u to %u, not '%s'", name, min,
				  max, text);

	return 0;
}

int arg_choice(struct cli *cli, const char *name, const char *text, const struct choice *choices,
	       unsigned int *value)
{
	char hint[200] = "Choose from";

	if (!text)
		return 0;

	for (const struct choice *choice = choices; choice->name; choice++) {
		size_t used = strlen(hint);
		char mark = '.';

		if (!strcasecmp(choice->name, text)) {
			*value = choice->value;
			return 0;
		}
		if (choice[1].name)
			mark = ',';
		snprintf(hint + used, sizeof(hint) - used, " %s%c", choice->name, mark);
	}

	return fail_usage(cli, hint, "%s does not take '%s'", name, text);
}

int arg_transfer_flags(struct cli *cli, unsigned int *flags)
{
	static const struct choice cycles[] = {
		{ "rx", XPLORER_READ_RX },
		{ "rxfast", 0 },
		{ "rxfaster", XPLORER_READ_RX_FASTER },
		{ NULL, 0 },
	};
	unsigned int cycle = 0;
	int err = arg_choice(cli, "--cycle", cli->options[OPTION_CYCLE], cycles, &cycle);

	*flags = cycle;
	if (cli->options[OPTION_VERIFY])
		*flags |= XPLORER_TRANSFER_VERIFY;

	return err;
}
