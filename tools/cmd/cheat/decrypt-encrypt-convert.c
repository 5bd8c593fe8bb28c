// SPDX-License-Identifier: GPL-2.0-or-later
/* cheat decrypt, encrypt and convert. A cheat that cannot be rewritten is left out whole. */
#include <limits.h>
#include <string.h>

#include "formats/cheat/cipher.h"
#include "formats/cheat/list/write.h"
#include "formats/cheat/n64.h"
#include "tools/cli/args.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cmd/cheat/selection.h"

#define DEFAULT_KEY	 5
#define FLASH_WIPING_KEY 7

struct rewriter {
	struct selection selection;
	uint32_t key;	    /* to encrypt with */
	enum family target; /* to convert to */
	/* Fills the empty @rows, and returns as codes_decode() does. */
	int (*rewrite)(const struct rewriter *w, const struct cheat *cheat, struct rows *rows,
		       struct format_error *why);

	struct cheat_writer writer;
};

/*
 * Copies the cheat's rows to @rows, and decrypts them if they may be an Xplorer's. The ciphers work
 * on codes of unknown types too. With -ENOTUNIQ, @rows is decrypted as if they were an Xplorer's.
 */
static int decrypt_rows(const struct cheat *cheat, struct rows *rows, bool *is_xplorer,
			struct format_error *why)
{
	enum family family = cheat->family;
	struct codes codes;
	const int err = cheat_decode(cheat, &codes, why);

	if (!err) {
		family = codes.family;
		codes_free(&codes);
	}
	if (err == -ENOMEM || rows_copy(rows, &cheat->rows))
		return -ENOMEM;
	if (cheat->fault)
		return -EINVAL;

	if (family == FAMILY_XPLORER64)
		n64_decrypt(rows);
	*is_xplorer = family == FAMILY_ANY || family == FAMILY_XPLORER;
	if (!*is_xplorer)
		return 0;

	cipher_decrypt(rows);
	if (err == -ENOTUNIQ)
		return err;

	return 0;
}

static int decrypt(const struct rewriter *w __attribute__((unused)), const struct cheat *cheat,
		   struct rows *rows, struct format_error *why)
{
	bool is_xplorer;
	const int err = decrypt_rows(cheat, rows, &is_xplorer, why);

	if (err != -ENOTUNIQ)
		return err;

	/* The family does not matter if no row was encrypted. */
	for (uint32_t i = 0; i < rows->count; i++)
		if (rows->at[i].word != cheat->rows.at[i].word)
			return err;

	return 0;
}

static int encrypt(const struct rewriter *w, const struct cheat *cheat, struct rows *rows,
		   struct format_error *why)
{
	bool is_xplorer;
	const int err = decrypt_rows(cheat, rows, &is_xplorer, why);

	if (err)
		return err;
	if (family_is_n64(cheat->family))
		return format_refuse(why, "An Xplorer64 takes codes in the clear too.",
				     "an N64's codes cannot be encrypted");
	if (!is_xplorer)
		return format_refuse(why, "Try `xplorer cheat convert --to xplorer` first.",
				     "only an Xplorer's codes can be encrypted");

	cipher_encrypt(rows, w->key);

	return 0;
}

static int convert(const struct rewriter *w, const struct cheat *cheat, struct rows *rows,
		   struct format_error *why)
{
	struct codes codes;
	int err = cheat_decode(cheat, &codes, why);

	if (err)
		return err;

	if (cheat->once && w->target != FAMILY_DUCKSTATION)
		err = format_refuse(why, "`xplorer cheat on` can run the cheat as it is.",
				    "it is applied once, and a cart would do so every frame");
	else
		err = codes_encode(&codes, w->target, rows, why);
	codes_free(&codes);

	return err;
}

/* @rows take the place of the cheat's own. Returns 0 or -ENOMEM. */
static int print(struct rewriter *w, const struct cheat *cheat, const struct rows *rows)
{
	struct cheat rewritten = *cheat;

	rewritten.rows = *rows;
	if (w->target != FAMILY_ANY)
		rewritten.family = w->target;

	return cheat_write(&w->writer, &rewritten);
}

static int add_result(struct rewriter *w, json_t *cheats, const struct cheat *cheat,
		      const struct rows *rows, int error, const struct format_error *why)
{
	json_t *object = selection_json_cheat(&w->selection, cheat, error, why);

	if (json_array_append_new(cheats, object))
		return -1;
	if (error)
		return json_object_set_new(object, "rows", json_null());
	return json_object_set_new(object, "rows", selection_json_rows(rows->at, rows->count));
}

static int rewrite_all(struct cli *cli, struct rewriter *w)
{
	json_t *cheats = NULL;

	if (!selection_open(cli, false, &w->selection))
		cheats = selection_json_begin(cli, &w->selection);

	w->writer = (struct cheat_writer){
		.out = stdout,
		.duckstation =
			w->target == FAMILY_DUCKSTATION ||
			(w->target == FAMILY_ANY && w->selection.list.family == FAMILY_DUCKSTATION),
		.titles = w->selection.count > 1,
	};
	for (struct cheat *cheat = NULL; cheats && !selection_is_cancelled(cli) &&
					 (cheat = selection_next(&w->selection, cheat));) {
		struct format_error why = { "out of memory", "" };
		struct rows rows = { 0 };
		const int error = selection_error(w->rewrite(w, cheat, &rows, &why));

		if (error)
			selection_fail(cli, &w->selection, cheat, error, &why);
		if (cli->json && add_result(w, cheats, cheat, &rows, error, &why))
			fail_no_memory(cli);
		if (!cli->json && !error && print(w, cheat, &rows))
			fail_no_memory(cli);
		rows_free(&rows);
	}
	selection_close(&w->selection);

	return cli->failure.error;
}

static int run_decrypt(struct cli *cli)
{
	struct rewriter w = { .rewrite = decrypt };

	return rewrite_all(cli, &w);
}

static int run_encrypt(struct cli *cli)
{
	struct rewriter w = { .rewrite = encrypt, .key = DEFAULT_KEY };
	const int err = arg_number(cli, "--key", cli->options[OPTION_KEY], CIPHER_FIRST_KEY,
				   CIPHER_LAST_KEY, &w.key);

	if (err)
		return err;

	if (w.key == FLASH_WIPING_KEY)
		report_warning(cli, "Unless you know the cart's firmware, use --key 5.",
			       "one code with key 7 wipes the flash of an Xplorer Pro 2.14");
	return rewrite_all(cli, &w);
}

static int run_convert(struct cli *cli)
{
	struct rewriter w = { .rewrite = convert };
	int err;

	if (!cli->options[OPTION_TO])
		return fail_usage(cli, NULL, "cheat convert needs --to FAMILY");

	err = arg_family(cli, "--to", cli->options[OPTION_TO], &w.target);
	if (err)
		return err;

	return rewrite_all(cli, &w);
}

const struct command cheat_decrypt = {
	.name = "cheat decrypt",
	.args = SELECTION_ARGS,
	.min_args = 1,
	.max_args = INT_MAX,
	.options = SELECTION_OPTIONS,
	.summary = "print cheats as a plain list, decrypted",
	.details = SELECTION_HELP
	"Rows are printed as AAAAAAAA VVVV. Unencrypted ones stay as they are.\n"
	"\n"
	"    xplorer cheat decrypt game.cht > game.txt\n",
	.run = run_decrypt,
};

const struct command cheat_encrypt = {
	.name = "cheat encrypt",
	.args = SELECTION_ARGS,
	.min_args = 1,
	.max_args = INT_MAX,
	.options = SELECTION_OPTIONS | OPTION(KEY),
	.summary = "print an Xplorer's cheats encrypted",
	.details = SELECTION_HELP
	"A block's data gets the key that its header names. Rows with blanks, and those\n"
	"of types A, C and E, stay in the clear. Do not enter key 7 in firmware Pro 2.14:\n"
	"it overwrites its own flash.\n"
	"\n"
	"    xplorer cheat encrypt 800A4C52 0063 --key 5\n",
	.run = run_encrypt,
};

const struct command cheat_convert = {
	.name = "cheat convert",
	.args = SELECTION_ARGS,
	.min_args = 1,
	.max_args = INT_MAX,
	.options = SELECTION_OPTIONS | OPTION(TO),
	.summary = "print cheats for another family",
	.details = SELECTION_HELP
	"A cheat whose meaning would not stay exactly the same is named and left out,\n"
	"and the status is 1. For duckstation the result is a .cht file.\n"
	"\n"
	"    xplorer cheat convert gameshark.txt --to xplorer\n",
	.run = run_convert,
};
