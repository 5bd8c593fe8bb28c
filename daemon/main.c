// SPDX-License-Identifier: GPL-2.0-or-later
/* xplorerd: puts the parts together, runs the loop, and takes them apart. */
#include "daemon/base/log.h"
#include "daemon/base/service.h"
#include "daemon/base/util.h"
#include "daemon/cart/drivers.h"
#include "daemon/options.h"
#include "daemon/registry.h"
#include "daemon/server/server.h"
#include "daemon/server/socket.h"
#include "daemon/watchdog.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A port without a number of its own names its journal by this plus its index. */
#define UNNUMBERED_PORT_BASE 1000

static const int stop_signals[] = { SIGHUP, SIGINT, SIGTERM };

struct daemon {
	struct options options;
	struct server *server;
	struct port *ports[LIMIT_CARTS];
	const struct cart_ops *drivers[LIMIT_CARTS];
	struct cart *carts[LIMIT_CARTS];
	struct event *signals[ARRAY_SIZE(stop_signals)];
	struct event *watchdog;
	int listener; /* or -1 */
	bool owns_socket;
	struct fault fault;
};

/* @err is a negative errno. */
static int cannot_start(struct daemon *daemon, int err)
{
	return fail(&daemon->fault, XPLORER_ERR_SYSTEM, "", "cannot start: %s", strerror(-err));
}

/* Two workers on one port would share its journal, and on a Comms Link its registers too. */
static int check_unique(struct daemon *daemon, unsigned int index)
{
	const char *const *names = daemon->options.ports;
	unsigned int i;

	for (i = 0; i < index; i++)
		if (port_is_same(daemon->ports[i], daemon->ports[index]))
			return fail(&daemon->fault, XPLORER_ERR_INVALID, "Name each port once.",
				    "%s and %s are the same port", names[i], names[index]);
	return 0;
}

static int make_port(struct daemon *daemon, unsigned int index)
{
	const struct options *options = &daemon->options;
	int err;

	err = port_new(options->ports[index], &daemon->ports[index], &daemon->fault);
	if (err)
		return err;

	err = check_unique(daemon, index);
	if (err)
		return err;

	daemon->drivers[index] = driver_for(daemon->ports[index], &daemon->fault);
	if (!daemon->drivers[index])
		return XPLORER_ERR_INVALID;

	if (options->traces[index])
		return port_trace(daemon->ports[index], options->traces[index], &daemon->fault);
	return 0;
}

/* A journal goes by the port's number, whichever driver serves it. */
static void name_journal(const struct daemon *daemon, unsigned int index, char *path)
{
	const struct options *options = &daemon->options;
	int number = port_number(daemon->ports[index]);

	if (number < 0)
		number = UNNUMBERED_PORT_BASE + (int)index;
	if (options->journal_dir)
		snprintf(path, PATH_MAX, "%s/journal%d", options->journal_dir, number);
	else
		snprintf(path, PATH_MAX, "%s.journal%d", options->socket, number);
}

static int add_cart(struct daemon *daemon, unsigned int index)
{
	struct port *port = daemon->ports[index];
	struct worker_config config = { .registry = &daemon_registry,
					.lock_time_ns = daemon->options.lock_time_ns };
	char journal[PATH_MAX];
	struct fault fault;
	int err;

	/* A port that is missing now is opened when a client needs it. */
	if (port_open(port, &fault) && !service_is_attached())
		log_line(LOG_WARNING, NULL, "%s", fault.what);
	if (port_is_emulated(port))
		service_describe(port, port_name(port), LOG_NOTICE, "serving a simulated cart");

	/* An emulated console ends with the daemon, and a private daemon has no successor. */
	if (!port_is_emulated(port) && daemon->options.client_fd < 0) {
		name_journal(daemon, index, journal);
		config.journal = journal;
	}

	config.cart = daemon->drivers[index]->create(port, config.journal);
	if (!config.cart)
		return cannot_start(daemon, -ENOMEM);
	daemon->carts[index] = config.cart;

	err = server_add_cart(daemon->server, config);
	if (err)
		return cannot_start(daemon, err);
	return 0;
}

/* A client that is dropped here cannot end the loop: libevent forgets a loopbreak before it. */
static int take_only_client(struct daemon *daemon, int fd)
{
	if (!socket_is_connection(fd) || evutil_make_socket_nonblocking(fd))
		return fail(&daemon->fault, XPLORER_ERR_INVALID, "Pass one end of a socketpair().",
			    "--client-fd %d is no connected stream socket", fd);

	client_accept(daemon->server, fd);
	if (!daemon->server->client_count)
		return cannot_start(daemon, -ENOMEM);
	return 0;
}

static int open_socket(struct daemon *daemon)
{
	int err;

	if (daemon->options.client_fd >= 0)
		return take_only_client(daemon, daemon->options.client_fd);

	err = socket_inherit(&daemon->listener, &daemon->fault);
	if (err)
		return err;

	if (daemon->listener < 0) {
		err = socket_listen(daemon->options.socket, &daemon->listener, &daemon->fault);
		if (err)
			return err;
		daemon->owns_socket = true;
	}

	err = server_listen(daemon->server, daemon->listener);
	if (err)
		return cannot_start(daemon, err);
	return 0;
}

static void on_signal(evutil_socket_t number __always_unused, short what __always_unused,
		      void *base)
{
	event_base_loopbreak(base);
}

/* Under nohup the daemon outlives its terminal. */
static bool is_ignored_hangup(int number)
{
	struct sigaction action;

	return number == SIGHUP && !sigaction(number, NULL, &action) &&
	       action.sa_handler == SIG_IGN;
}

static int catch_signals(struct daemon *daemon)
{
	struct event_base *base = daemon->server->base;

	signal(SIGPIPE, SIG_IGN);
	for (unsigned int i = 0; i < ARRAY_SIZE(stop_signals); i++) {
		if (is_ignored_hangup(stop_signals[i]))
			continue;
		daemon->signals[i] = evsignal_new(base, stop_signals[i], on_signal, base);
		if (!daemon->signals[i] || event_add(daemon->signals[i], NULL))
			return cannot_start(daemon, -errno);
	}
	return 0;
}

static int for_each_port(struct daemon *daemon,
			 int (*fn)(struct daemon *daemon, unsigned int index))
{
	int err;

	for (unsigned int i = 0; i < daemon->options.port_count; i++) {
		err = fn(daemon, i);
		if (err)
			return err;
	}
	return 0;
}

static int add_late_port(struct daemon *daemon, const char *spec)
{
	struct options *options = &daemon->options;
	const unsigned int index = options->port_count++;
	int err;

	options->ports[index] = spec;
	err = make_port(daemon, index);
	if (err)
		return err;
	return add_cart(daemon, index);
}

/* Each client finds what has been plugged in since the start, as the last cart. */
static void take_plugged_in(void *data)
{
	struct daemon *daemon = data;
	const char *spec = port_plugged_in();

	if (!spec)
		return;

	daemon->server->before_accept = NULL;
	if (add_late_port(daemon, spec))
		log_line(LOG_ERR, NULL, "%s", daemon->fault.what);
}

static int start(struct daemon *daemon)
{
	int err;

	daemon->server = server_new();
	if (!daemon->server)
		return cannot_start(daemon, -errno);

	err = catch_signals(daemon);
	if (err)
		return err;

	err = for_each_port(daemon, make_port);
	if (err)
		return err;

	/* The socket comes before the carts: getting it proves that no other daemon has them. */
	err = open_socket(daemon);
	if (err)
		return err;

	err = for_each_port(daemon, add_cart);
	if (err)
		return err;

	if (daemon->options.awaits_plug && daemon->options.port_count < LIMIT_CARTS) {
		daemon->server->before_accept = take_plugged_in;
		daemon->server->data = daemon;
	}

	if (service_is_attached()) {
		err = watchdog_start(daemon->server, &daemon->watchdog);
		if (err)
			return cannot_start(daemon, err);
	}
	service_notify("READY=1");
	return 0;
}

static void report(const struct fault *fault)
{
	if (*fault->next)
		log_line(LOG_ERR, NULL, "%s\n  %s", fault->what, fault->next);
	else
		log_line(LOG_ERR, NULL, "%s", fault->what);
}

/* Takes everything apart, and fails if a port could not be closed cleanly. */
static int stop(struct daemon *daemon)
{
	int err = 0;
	sigset_t signals;
	unsigned int i;

	/* A second signal must not cut the cart's last command short. */
	sigemptyset(&signals);
	for (i = 0; i < ARRAY_SIZE(stop_signals); i++)
		sigaddset(&signals, stop_signals[i]);
	pthread_sigmask(SIG_BLOCK, &signals, NULL);

	if (daemon->watchdog)
		event_free(daemon->watchdog);
	for (i = 0; i < ARRAY_SIZE(stop_signals); i++)
		if (daemon->signals[i])
			event_free(daemon->signals[i]);
	if (daemon->server)
		server_free(daemon->server);

	for (i = 0; i < LIMIT_CARTS && daemon->ports[i]; i++) {
		if (daemon->carts[i])
			daemon->carts[i]->ops->destroy(daemon->carts[i]);
		if (port_free(daemon->ports[i], &daemon->fault)) {
			report(&daemon->fault);
			err = XPLORER_ERR_SYSTEM;
		}
	}

	/* Last, or a daemon that started meanwhile would share our journal and lose its socket. */
	if (daemon->owns_socket)
		unlink(daemon->options.socket);
	if (daemon->listener >= 0)
		close(daemon->listener);
	libevent_global_shutdown();
	return err;
}

int main(int argc, char **argv)
{
	struct daemon daemon = { .listener = -1 };
	int err, stop_err;

	options_parse(&daemon.options, argc, argv);
	if (daemon.options.verbose)
		log_set_threshold(LOG_INFO);

	/* A private daemon's environment is its parent's, and so is any service manager in it. */
	if (daemon.options.client_fd < 0) {
		log_prefer_journal();
		service_attach();
	}

	err = start(&daemon);
	if (!err && event_base_dispatch(daemon.server->base) < 0)
		err = fail(&daemon.fault, XPLORER_ERR_SYSTEM, "", "the event loop failed: %m");
	if (err)
		report(&daemon.fault);
	else
		service_notify("STOPPING=1");

	stop_err = stop(&daemon);
	if (err == XPLORER_ERR_INVALID)
		return EXIT_USAGE;
	if (err || stop_err)
		return EXIT_FAILURE;
	return EXIT_SUCCESS;
}
