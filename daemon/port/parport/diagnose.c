// SPDX-License-Identifier: GPL-2.0-or-later
/* The PC's half of a diagnosis: from the kernel's drivers to the port's hardware. */
#include "daemon/base/chosen-ports.h"
#include "daemon/port/parport/parport.h"

#include <glob.h>
#include <linux/parport.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define ENABLE_HINT                                                                        \
	"Enable the port in the PC's setup and `sudo modprobe parport_pc`. A USB printer " \
	"adapter cannot work. "

static bool exists(const char *pattern)
{
	glob_t found;
	const int missing = glob(pattern, GLOB_NOSORT, NULL, &found);

	globfree(&found);
	return !missing;
}

static bool exists_for_port(const struct port *port, const char *before, const char *after)
{
	char pattern[128];

	snprintf(pattern, sizeof(pattern), "%s%d%s", before, port->number, after);
	return exists(pattern);
}

/* Whether the loaded module has the port in its list. */
static bool was_told_to_bind(const struct port *port)
{
	FILE *file = fopen("/sys/module/xplorer/parameters/parport", "re");
	char list[128] = "", *rest = list, number[16];
	bool found = false;

	if (!file)
		return false;

	snprintf(number, sizeof(number), "%d", port->number);
	if (fgets(list, sizeof(list), file))
		while (rest && !found)
			found = !strcmp(strsep(&rest, ",\n"), number);
	fclose(file);
	return found;
}

/* Why there is no device node, from the bottom up. */
static bool explain_absence(const struct port *port, struct findings *findings)
{
	char cure[200];

	if (port->number < 0)
		return found_fault(findings, "device", "Check the daemon's --port.",
				   "%s does not exist", port->name);

	if (!strcmp(parport_of(port)->spec, UNCHOSEN_PORT)) {
		if (exists(SYSFS_PORTS "*"))
			return found_fault(findings, "port", CHOOSE_HINT,
					   "no parallel port is chosen");
		return found_fault(findings, "port", ENABLE_HINT CHOOSE_HINT,
				   "no parallel port is chosen");
	}

	if (!exists_for_port(port, SYSFS_PORTS, ""))
		return found_fault(findings, "port", ENABLE_HINT CHOOSE_HINT,
				   "the kernel has no parallel port %d", port->number);

	if (!parport_driver_of(port)->is_module)
		return found_fault(findings, "module", "`sudo modprobe ppdev`",
				   "%s does not exist: ppdev is not loaded", port->name);

	snprintf(cure, sizeof(cure), "`sudo xplorer-port %d` loads the module with parport=%d.",
		 port->number, port->number);
	if (!exists("/sys/module/xplorer"))
		return found_fault(findings, "module", cure, "the xplorer module is not loaded");

	if (was_told_to_bind(port))
		return found_fault(
			findings, "rival",
			"End any program that has the port exclusively, then `sudo xplorer-port --apply`.",
			"the module could not bind parallel port %d; the kernel's log says why",
			port->number);

	return found_fault(findings, "device", cure,
			   "the module is loaded, but was not told to bind parallel port %d",
			   port->number);
}

static bool check_access(struct port *port, struct findings *findings)
{
	struct fault fault;
	const int err = port_open(port, &fault);

	if (port->error == -ENOENT || port->error == -ENXIO)
		return explain_absence(port, findings);

	if (parport_driver_of(port)->is_module)
		found_ok(findings, "module", "the cycles run in the kernel");
	else
		found_note(
			findings, "module",
			"For full speed install xplorer-dkms and the kernel's headers. With Secure Boot, enrol the module's key: see xplorer(4).",
			"the cycles run on ppdev, without the module");

	if (err && err != XPLORER_ERR_PERMISSION && port->error != -EBUSY)
		return found_fault(findings, "device", fault.next, "%s", fault.what);
	found_ok(findings, "device", "%s", port->name);

	if (err == XPLORER_ERR_PERMISSION)
		return found_fault(findings, "permission", fault.next, "%s", fault.what);
	found_ok(findings, "permission", "the daemon may use it");

	if (err)
		return found_fault(findings, "rival", fault.next, "%s", fault.what);
	if (exists_for_port(port, SYSFS_PORTS, "/lp.*"))
		return found_note(
			findings, "rival", "`sudo modprobe -r lp`",
			"lp is bound to this port too, and may take it while the daemon is off");
	return found_ok(findings, "rival", "nothing else holds the port");
}

/* @name, or the empty string if the port lacks @mode. */
static const char *name_of_mode(const struct port *port, unsigned int mode, const char *name)
{
	if (parport_of(port)->modes & mode)
		return name;
	return "";
}

static bool check_hardware(const struct port *port, struct findings *findings)
{
	if (!(parport_of(port)->modes & PARPORT_MODE_PCSPP))
		return found_fault(
			findings, "mode",
			"Set the port to SPP or \"normal\" in the PC's setup. A USB adapter cannot work.",
			"the port has no standard registers (modes %Xh)", parport_of(port)->modes);
	if (port->adapter == ADAPTER_PPA && !(parport_of(port)->modes & PARPORT_MODE_TRISTATE))
		found_note(
			findings, "direction",
			"If no reply makes sense, set the port to PS/2, bidirectional or EPP in the PC's setup.",
			"a PPA needs a bidirectional port, and the kernel does not list this one as such");
	found_ok(findings, "mode", "SPP%s%s%s",
		 name_of_mode(port, PARPORT_MODE_TRISTATE, ", bidirectional"),
		 name_of_mode(port, PARPORT_MODE_EPP, ", EPP"),
		 name_of_mode(port, PARPORT_MODE_ECP, ", ECP"));

	if (!parport_driver_of(port)->is_module)
		return true;
	if (parport_of(port)->has_irq)
		return found_ok(findings, "interrupt", "the port has one");
	return found_note(findings, "interrupt",
			  "Nothing has to be done. `options parport_pc irq=auto` may find one.",
			  "the port has no interrupt, so /ACK is polled");
}

bool parport_diagnose(struct port *port, struct findings *findings)
{
	return check_access(port, findings) && check_hardware(port, findings);
}
