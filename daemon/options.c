// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/options.h"
#include "daemon/base/chosen-ports.h"
#include "daemon/base/util.h"
#include "daemon/port/port.h"
#include "libclient/xplorer.h"

#include <getopt.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage_start[] =
	"Usage: xplorerd [--socket PATH] [--port PORT [--trace FILE]]...\n"
	"Lets many programs share cheat cartridges on parallel ports.\n"
	"\n"
	"  --socket PATH   listen there; default $XPLORER_SOCKET, or " XPLORER_DEFAULT_SOCKET "\n"
	"  --port PORT     serve the cart there; default $XPLORERD_PORTS, or what xplorer-port chose\n";

/* The kinds of port stand between the two halves. */
static const char usage_end[] =
	"                  for any cart but an Xplorer add ,cart=NAME and ,adapter=NAME\n"
	"                    carts:     xplorer, xplorer64, datel, par3, saturn, cd64\n"
	"                    adapters:  none, ppa, fivewire\n"
	"  --trace FILE    write the pins of the preceding --port to a VCD file\n"
	"  --lock-time S   a client that is silent for S seconds loses its lock; default 30\n"
	"  --client-fd N   serve only the connected socket N, and exit when it closes\n"
	"  --journal-dir DIR\n"
	"                  where to note unfinished work for the next daemon; default beside the socket\n"
	"  --serves parportN\n"
	"                  serve nothing: exit with 0 if xplorer-port chose that port, else with 1\n"
	"  --verbose       log retries, refusals and calibrations too\n"
	"  --help, --version\n";

static const struct option known[] = {
	{ "socket", required_argument, NULL, 's' },
	{ "port", required_argument, NULL, 'p' },
	{ "trace", required_argument, NULL, 't' },
	{ "lock-time", required_argument, NULL, 'l' },
	{ "client-fd", required_argument, NULL, 'c' },
	{ "journal-dir", required_argument, NULL, 'j' },
	{ "serves", required_argument, NULL, 'S' },
	{ "verbose", no_argument, NULL, 'v' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{ 0 },
};

static _Noreturn __attribute__((format(printf, 1, 2))) void bad_usage(const char *format, ...)
{
	va_list args;

	fputs("xplorerd: ", stderr);
	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputs("\n  `xplorerd --help` lists the options.\n", stderr);
	exit(EXIT_USAGE);
}

static _Noreturn void exit_after_output(void)
{
	if (fflush(stdout) || ferror(stdout))
		exit(EXIT_FAILURE);
	exit(EXIT_SUCCESS);
}

static _Noreturn void print_usage(void)
{
	fputs(usage_start, stdout);
	port_print_usage(stdout);
	fputs(usage_end, stdout);
	exit_after_output();
}

static double parse_number(const char *option, double least, double most)
{
	char *end;
	const double value = strtod(optarg, &end);

	if (end == optarg || *end || !(value >= least && value <= most))
		bad_usage("%s takes a number from %g to %g", option, least, most);
	return value;
}

static void add_chosen_ports(struct options *options)
{
	unsigned int numbers[LIMIT_CARTS], i;

	options->port_count = chosen_ports(numbers, LIMIT_CARTS);
	for (i = 0; i < options->port_count; i++) {
		snprintf(options->chosen[i], sizeof(options->chosen[i]), "parport%u", numbers[i]);
		options->ports[i] = options->chosen[i];
	}
}

static void add_port(struct options *options, const char *port)
{
	if (options->port_count == LIMIT_CARTS)
		bad_usage("the limit is %d ports", LIMIT_CARTS);
	options->ports[options->port_count++] = port;
}

/* It belongs to the port before it, or without one to the first. */
static void add_trace(struct options *options, const char *path)
{
	if (options->port_count)
		options->traces[options->port_count - 1] = path;
	else
		options->traces[0] = path;
}

/* A service has no command line of the user's, so its ports come as words in a variable. */
static void add_listed_ports(struct options *options)
{
	const char *list = getenv("XPLORERD_PORTS"), *port;
	char *rest = options->listed;

	if (!list)
		return;
	if ((size_t)snprintf(rest, sizeof(options->listed), "%s", list) >= sizeof(options->listed))
		bad_usage("the limit of XPLORERD_PORTS is %zu bytes", sizeof(options->listed) - 1);
	while ((port = strsep(&rest, " \t\n")))
		if (*port)
			add_port(options, port);
}

static void add_default_ports(struct options *options)
{
	const char *plugged_in = port_plugged_in();

	add_chosen_ports(options);
	if (plugged_in && options->port_count < LIMIT_CARTS)
		add_port(options, plugged_in);

	/* With no port at all, the one that stands in becomes what is plugged in. */
	options->awaits_plug = !plugged_in && options->port_count;
}

static bool is_chosen(const char *port)
{
	struct options options;

	add_chosen_ports(&options);
	for (unsigned int i = 0; i < options.port_count; i++)
		if (!strcmp(options.ports[i], port))
			return true;
	return false;
}

/* getopt_long() also takes the start of a name, which a later option could make ambiguous. */
static bool is_spelled_out(const char *word)
{
	size_t len;

	if (strncmp(word, "--", 2) != 0)
		return !strcmp(word, "-h");

	word += 2;
	len = strcspn(word, "=");
	for (const struct option *row = known; row->name; row++)
		if (len == strlen(row->name) && !strncmp(word, row->name, len))
			return true;
	return false;
}

static void take_option(struct options *options, int option, const char *word)
{
	if (!is_spelled_out(word))
		bad_usage("there is no option %s", word);

	switch (option) {
	case 's':
		options->socket = optarg;
		break;
	case 'p':
		add_port(options, optarg);
		break;
	case 't':
		add_trace(options, optarg);
		break;
	case 'l':
		options->lock_time_ns = parse_number("--lock-time", 0.01, 86400) * NS_PER_S;
		break;
	case 'c':
		options->client_fd = parse_number("--client-fd", 0, 65535);
		break;
	case 'j':
		options->journal_dir = optarg;
		break;
	case 'S':
		if (is_chosen(optarg))
			exit(EXIT_SUCCESS);
		exit(EXIT_FAILURE);
	case 'v':
		options->verbose = true;
		break;
	case 'h':
		print_usage();
	case 'V':
		puts("xplorerd " XPLORER_VERSION);
		exit_after_output();
	case ':':
		bad_usage("%s needs a value", word);
	default:
		bad_usage("%.*s takes no value", (int)strcspn(word, "="), word);
	}
}

void options_parse(struct options *options, int argc, char **argv)
{
	int option, word;

	*options = (struct options){ .socket = getenv("XPLORER_SOCKET"),
				     .client_fd = -1,
				     .lock_time_ns = DEFAULT_LOCK_TIME_S * NS_PER_S };
	if (!options->socket || !*options->socket)
		options->socket = XPLORER_DEFAULT_SOCKET;

	for (word = optind; (option = getopt_long(argc, argv, "+:h", known, NULL)) != -1;
	     word = optind)
		take_option(options, option, argv[word]);
	if (optind < argc)
		bad_usage("\"%s\" is no option", argv[optind]);

	if (!options->port_count)
		add_listed_ports(options);
	if (!options->port_count)
		add_default_ports(options);
	if (!options->port_count)
		options->ports[options->port_count++] = UNCHOSEN_PORT;
}
