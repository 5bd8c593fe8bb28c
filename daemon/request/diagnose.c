// SPDX-License-Identifier: GPL-2.0-or-later
/* The checks of `xplorer doctor`: the journal's, the port's, and then the driver's. */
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
