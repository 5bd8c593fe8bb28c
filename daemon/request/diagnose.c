// SPDX-License-Identifier: GPL-2.0-or-later
/* For `xplorer doctor`: the checks of journal, port and driver, and a capture of the pins. */
#include "daemon/cart/common/journal.h"
#include "daemon/cart/common/line.h"
#include "daemon/core/session.h"
#include "daemon/request/requests.h"

#include <limits.h>
#include <stdio.h>

struct report {
	struct findings findings;
	struct session *session;
};

static void send_finding(struct findings *findings, const char *check, enum xplorer_verdict verdict,
			 const char *text, const char *cure)
{
	const struct message item = { MESSAGE_ITEM, .word = { [DIAGNOSE_ITEM_VERDICT] = verdict } };
	const struct report *report = container_of(findings, struct report, findings);

	session_send_texts(report->session, item, (const char *[]){ check, text, cure, NULL });
}

static int note_journal(struct worker *worker, const char *journal)
{
	if (journal)
		snprintf(worker_state(worker, &diagnose_feature), PATH_MAX, "%s", journal);
	return 0;
}

/* Its state is the journal's path, which is empty without one. */
const struct feature diagnose_feature = { .worker_state_size = PATH_MAX, .open = note_journal };

int job_diagnose(struct session *session, struct job *job __always_unused)
{
	struct report report = { .findings = { send_finding }, .session = session };
	const char *journal = worker_state(session->worker, &diagnose_feature);
	struct cart *cart = cart_of(session);

	if (*journal)
		journal_diagnose(journal, &report.findings);
	if (!port_diagnose(cart->port, &report.findings))
		return 0;

	line_diagnose(cart, &report.findings);

	/* The user may have mended the cable or reset the console, so forget earlier failures. */
	worker_note_result(session->worker, 0);
	if (!cart->ops->diagnose)
		return 0;
	return cart->ops->diagnose(cart, &report.findings);
}

int job_capture_pins(struct session *session, struct job *job)
{
	struct cart *cart = cart_of(session);
	cart_scoped_timeout(cart, CART_SHORT_TIMEOUT_MS);
	enum xplorer_state state;
	const char *last_end;
	char *text;
	int err;

	err = job_alloc_reply(session, XPLORER_CAPTURE_MAX);
	if (err)
		return err;
	text = (char *)job->buffer;

	err = port_capture_begin(cart->port, text, XPLORER_CAPTURE_MAX, &cart->fault);
	if (err)
		return err;
	/* Its result is of no account: a cart that fails to answer is what a capture is for. */
	cart->ops->get_state(cart, &state);
	port_capture_end(cart->port);

	/* A capture that was cut off ends with its last whole line. */
	last_end = memrchr(text, '\n', strnlen(text, XPLORER_CAPTURE_MAX - 1));
	job->reply.len = last_end + 1 - text;
	return 0;
}
