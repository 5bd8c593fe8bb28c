// SPDX-License-Identifier: GPL-2.0-or-later
/* xplorerd: puts the parts together, runs the loop, and takes them apart. */
#include "daemon/base/log.h"
#include "daemon/base/service.h"
#include "daemon/base/util.h"
#include "daemon/cart/drivers.h"
#include "daemon/options.h"
#include "daemon/server/server.h"
#include "daemon/server/socket.h"
#include "daemon/watchdog.h"

#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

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

static int no_memory(struct daemon *daemon)
{
	return fail(&daemon->fault, XPLORER_ERR_NO_MEMORY, "", "cannot start: %m");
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

static int make_ports(struct daemon *daemon)
{
	const struct options *options = &daemon->options;
	unsigned int i;
	int err = 0;

	for (i = 0; !err && i < options->port_count; i++) {
		err = port_new(options->ports[i], &daemon->ports[i], &daemon->fault);
		if (!err)
			err = check_unique(daemon, i);
		if (err)
			return err;

		daemon->drivers[i] = driver_for(daemon->ports[i], &daemon->fault);
		if (!daemon->drivers[i])
			return XPLORER_ERR_INVALID;
		if (options->traces[i])
			err = port_trace(daemon->ports[i], options->traces[i], &daemon->fault);
	}
	return err;
}

/* A journal goes by the port's number, whichever driver serves it. */
static void name_journal(const struct daemon *daemon, unsigned int index, char *path)
{
	const struct options *options = &daemon->options;
	int number = port_number(daemon->ports[index]);

	if (number < 0)
		number = 1000 + (int)index;
	if (options->journal_dir)
		snprintf(path, PATH_MAX, "%s/journal%d", options->journal_dir, number);
	else
		snprintf(path, PATH_MAX, "%s.journal%d", options->socket, number);
}

static int add_cart(struct daemon *daemon, unsigned int index)
{
	struct port *port = daemon->ports[index];
	const bool journaled = !port_is_emulated(port) && daemon->options.client_fd < 0;
	char journal[PATH_MAX];
	struct fault fault;

	/* A port that is missing now is opened when a client needs it. */
	if (port_open(port, &fault) && !service_is_attached())
		log_line(LOG_WARNING, NULL, "%s", fault.what);
	if (port_is_emulated(port))
		service_describe(port, port_name(port), LOG_NOTICE, "serving a simulated cart");

	name_journal(daemon, index, journal);
	daemon->carts[index] = daemon->drivers[index]->create(port, journaled ? journal : NULL);
	if (!daemon->carts[index] ||
	    !server_add_cart(daemon->server, daemon->carts[index], journaled ? journal : NULL,
			     daemon->options.lock_time_ns))
		return no_memory(daemon);
	return 0;
}

/* A loop forgets a break that came before its start, so it must not start without its client. */
static int take_only_client(struct daemon *daemon, int fd)
{
	if (!socket_is_connection(fd) || evutil_make_socket_nonblocking(fd))
		return fail(&daemon->fault, XPLORER_ERR_INVALID, "Pass one end of a socketpair().",
			    "--client-fd %d is no connected stream socket", fd);

	client_accept(daemon->server, fd);
	return daemon->server->client_count ? 0 : no_memory(daemon);
}

static int open_door(struct daemon *daemon)
{
	int err;

	if (daemon->options.client_fd >= 0)
		return take_only_client(daemon, daemon->options.client_fd);

	err = socket_inherit(&daemon->listener, &daemon->fault);
	if (!err && daemon->listener < 0) {
		err = socket_listen(daemon->options.socket, &daemon->listener, &daemon->fault);
		daemon->owns_socket = !err;
	}
	if (err)
		return err;
	return server_listen(daemon->server, daemon->listener) ? 0 : no_memory(daemon);
}

static void on_signal(evutil_socket_t number __always_unused, short what __always_unused,
		      void *base)
{
	event_base_loopbreak(base);
}

/* Under nohup the daemon outlives its terminal. */
static bool is_unwanted(int number)
{
	struct sigaction action;

	return number == SIGHUP && !sigaction(number, NULL, &action) &&
	       action.sa_handler == SIG_IGN;
}

static int start(struct daemon *daemon)
{
	struct event_base *base;
	unsigned int i;
	int err;

	daemon->server = server_new();
	if (!daemon->server)
		return no_memory(daemon);
	base = daemon->server->base;

	signal(SIGPIPE, SIG_IGN);
	for (i = 0; i < ARRAY_SIZE(stop_signals); i++) {
		if (is_unwanted(stop_signals[i]))
			continue;
		daemon->signals[i] = evsignal_new(base, stop_signals[i], on_signal, base);
		if (!daemon->signals[i] || event_add(daemon->signals[i], NULL))
			return no_memory(daemon);
	}

	/* The socket comes before the carts: it is what tells that no other daemon has them. */
	err = make_ports(daemon) ?: open_door(daemon);
	for (i = 0; !err && i < daemon->options.port_count; i++)
		err = add_cart(daemon, i);
	if (err)
		return err;

	if (service_is_attached() && !watchdog_start(daemon->server, &daemon->watchdog))
		return no_memory(daemon);
	service_notify("READY=1");
	return 0;
}

static void report(const struct fault *fault)
{
	log_line(LOG_ERR, NULL, "%s%s%s", fault->what, *fault->next ? "\n  " : "", fault->next);
}

static bool stop(struct daemon *daemon)
{
	bool clean = true;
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
			clean = false;
		}
	}

	/* The socket goes last, or a successor could start in time to lose it, and its journal. */
	if (daemon->owns_socket)
		unlink(daemon->options.socket);
	if (daemon->listener >= 0)
		close(daemon->listener);
	libevent_global_shutdown();
	return clean;
}

int main(int argc, char **argv)
{
	struct daemon daemon = { .listener = -1 };
	int err;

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

	if (!stop(&daemon) && !err)
		return EXIT_FAILURE;
	return err == XPLORER_ERR_INVALID ? EXIT_USAGE : err ? EXIT_FAILURE : EXIT_SUCCESS;
}
