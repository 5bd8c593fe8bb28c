// SPDX-License-Identifier: GPL-2.0-or-later
/* The checks of `xplorer doctor`: the port's, and then the driver's. */
#include "daemon/core/session.h"
#include "daemon/request/requests.h"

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

int job_diagnose(struct session *session, struct job *job __always_unused)
{
	struct report report = { .findings = { send_finding }, .session = session };
	struct cart *cart = cart_of(session);

	if (!port_diagnose(cart->port, &report.findings))
		return 0;

	/* The user may have mended the cable or reset the console, so forget earlier failures. */
	worker_note_result(session->worker, 0);
	if (!cart->ops->diagnose)
		return 0;
	return cart->ops->diagnose(cart, &report.findings);
}
