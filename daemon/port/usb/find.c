// SPDX-License-Identifier: GPL-2.0-or-later
/* Finding bridges in sysfs. No serial port is opened for that: it might be somebody's modem. */
#include "daemon/port/usb/usb.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

/* The RP2040's boot ROM, which shows a drive. */
#define BOOT_MODE_PRODUCT 0x0003

/* Where sys/ and dev/ are. */
static const char *root(void)
{
	const char *folder = getenv("XPLORERD_USB_ROOT");

	if (folder)
		return folder;
	return "";
}

/* An attribute that is missing reads as empty. */
static void read_attribute(const char *device, const char *name, char *text, size_t size)
{
	char path[PATH_MAX];
	FILE *file;

	*text = '\0';
	snprintf(path, sizeof(path), "%s/%s", device, name);
	file = fopen(path, "re");
	if (!file)
		return;

	if (fgets(text, (int)size, file))
		text[strcspn(text, "\n")] = '\0';
	fclose(file);
}

static unsigned long read_id(const char *device, const char *name)
{
	char text[8];

	read_attribute(device, name, text, sizeof(text));
	return strtoul(text, NULL, 16);
}

static void find_node(const char *device, struct usb_bridge *bridge)
{
	char pattern[PATH_MAX];
	glob_t found;

	*bridge->node = '\0';
	snprintf(pattern, sizeof(pattern), "%s/*:1.0/tty/*", device);
	if (!glob(pattern, 0, NULL, &found))
		snprintf(bridge->node, sizeof(bridge->node), "%s/dev/%s", root(),
			 basename(found.gl_pathv[0]));
	globfree(&found);
}

static void survey_device(const char *device, struct usb_survey *survey)
{
	struct usb_bridge *bridge;
	unsigned long product;
	char name[64];

	if (read_id(device, "idVendor") != BRIDGE_USB_VENDOR)
		return;

	product = read_id(device, "idProduct");
	if (product == BOOT_MODE_PRODUCT)
		survey->pico_in_boot_mode = true;

	read_attribute(device, "product", name, sizeof(name));
	if (product != BRIDGE_USB_PRODUCT || strcmp(name, BRIDGE_USB_NAME) != 0 ||
	    survey->count == USB_MAX_BRIDGES)
		return;

	bridge = &survey->bridges[survey->count++];
	read_attribute(device, "serial", bridge->serial, sizeof(bridge->serial));
	find_node(device, bridge);
}

void usb_survey(struct usb_survey *survey)
{
	char pattern[PATH_MAX];
	glob_t found;

	survey->count = 0;
	survey->pico_in_boot_mode = false;

	snprintf(pattern, sizeof(pattern), "%s/sys/bus/usb/devices/*", root());
	if (!glob(pattern, 0, NULL, &found))
		for (size_t i = 0; i < found.gl_pathc; i++)
			survey_device(found.gl_pathv[i], survey);
	globfree(&found);
}

static void list_serials(const struct usb_survey *survey, char *list, size_t size)
{
	size_t len = 0;

	for (unsigned int i = 0; i < survey->count && len < size; i++)
		len += snprintf(list + len, size - len, " usb:%s", survey->bridges[i].serial);
}

static int explain_absence(const struct usb_survey *survey, struct fault *fault)
{
	if (survey->pico_in_boot_mode)
		return fail(fault, XPLORER_ERR_NO_PORT,
			    "Copy build/xplorer-bridge.uf2 of `make bridge` to its drive RPI-RP2.",
			    "a Pico is plugged in, and waits for its firmware");
	return fail(fault, XPLORER_ERR_NO_PORT,
		    "Plug it in, with a cable that carries data. bridge.md in the manual has more.",
		    "no USB bridge is plugged in");
}

int usb_find(const char *wanted, struct usb_bridge *bridge, struct fault *fault)
{
	char serials[sizeof(fault->what) / 2];
	struct usb_survey survey;
	unsigned int matches = 0;

	usb_survey(&survey);
	if (!survey.count)
		return explain_absence(&survey, fault);

	for (unsigned int i = 0; i < survey.count; i++) {
		if (*wanted && strcasecmp(wanted, survey.bridges[i].serial) != 0)
			continue;
		*bridge = survey.bridges[i];
		matches++;
	}

	list_serials(&survey, serials, sizeof(serials));
	if (!matches)
		return fail(fault, XPLORER_ERR_NO_PORT, "Plug it in, or name one of those.",
			    "the bridge usb:%s is not plugged in; there is%s", wanted, serials);
	if (matches > 1)
		return fail(fault, XPLORER_ERR_NO_PORT,
			    "Name one by --port or XPLORERD_PORTS, or unplug the others.",
			    "several bridges are plugged in:%s", serials);
	if (!*bridge->node)
		return fail(fault, XPLORER_ERR_NO_PORT, "`sudo modprobe cdc_acm`",
			    "the kernel has made no serial port for the bridge usb:%s",
			    bridge->serial);
	return 0;
}
