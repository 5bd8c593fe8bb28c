// SPDX-License-Identifier: GPL-2.0-or-later
/* The state that the core keeps for each feature. */
#include "daemon/core/session.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>

static size_t index_of(const struct worker *worker, const struct feature *feature)
{
	const struct feature *const *features = worker->config.registry->features;
	size_t i;

	for (i = 0; features[i] != feature; i++)
		assert(features[i]);
	return i;
}

void *worker_state(const struct worker *worker, const struct feature *feature)
{
	return worker->states[index_of(worker, feature)];
}

void *session_state(const struct session *session, const struct feature *feature)
{
	return session->states[index_of(session->worker, feature)];
}

static int alloc_state(void **state, size_t size)
{
	if (!size)
		return 0;

	*state = calloc(1, size);
	if (!*state)
		return -ENOMEM;
	return 0;
}

static void free_states(void *states[FEATURES_MAX])
{
	for (size_t i = 0; i < FEATURES_MAX; i++)
		free(states[i]);
}

int features_open(struct worker *worker)
{
	void **state = worker->states;
	int err;

	for_each_feature(feature, worker) {
		err = alloc_state(state++, feature->worker_state_size);
		if (err)
			return err;

		worker->open_features++;
		if (feature->open)
			err = feature->open(worker, worker->config.journal);
		if (err)
			return err;
	}
	return 0;
}

void features_close(struct worker *worker)
{
	const struct feature *const *features = worker->config.registry->features;

	for (size_t i = 0; i < worker->open_features; i++)
		if (features[i]->close)
			features[i]->close(worker);
	free_states(worker->states);
}

int features_open_session(struct session *session)
{
	void **state = session->states;
	int err;

	for_each_feature(feature, session->worker) {
		err = alloc_state(state++, feature->session_state_size);
		if (err)
			return err;
	}
	return 0;
}

void features_close_session(struct session *session)
{
	free_states(session->states);
}

bool features_want_frozen(const struct worker *worker)
{
	for_each_feature(feature, worker)
		if (feature->wants_frozen && feature->wants_frozen(worker))
			return true;
	return false;
}
