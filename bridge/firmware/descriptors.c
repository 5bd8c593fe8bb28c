// SPDX-License-Identifier: GPL-2.0-or-later
/* How the bridge introduces itself on USB. TinyUSB calls these. */
#include "bridge/messages.h"

#include <pico/unique_id.h>
#include <tusb.h>

#define ENDPOINT_NOTIFY 0x81
#define ENDPOINT_OUT	0x02
#define ENDPOINT_IN	0x82
#define NOTIFY_SIZE	8
#define INTERFACES	2
#define CURRENT_MA	100
#define US_ENGLISH	0x0409
#define MAX_STRING	31

enum string {
	STRING_LANGUAGES,
	STRING_MAKER,
	STRING_PRODUCT,
	STRING_SERIAL,
	STRING_COUNT
};

const uint8_t *tud_descriptor_device_cb(void)
{
	static const tusb_desc_device_t device = {
		.bLength = sizeof(device),
		.bDescriptorType = TUSB_DESC_DEVICE,
		.bcdUSB = 0x0200,
		.bDeviceClass = TUSB_CLASS_MISC,
		.bDeviceSubClass = MISC_SUBCLASS_COMMON,
		.bDeviceProtocol = MISC_PROTOCOL_IAD,
		.bMaxPacketSize0 = CFG_TUD_ENDPOINT0_SIZE,
		.idVendor = BRIDGE_USB_VENDOR,
		.idProduct = BRIDGE_USB_PRODUCT,
		.bcdDevice = BRIDGE_LINK_VERSION << 8,
		.iManufacturer = STRING_MAKER,
		.iProduct = STRING_PRODUCT,
		.iSerialNumber = STRING_SERIAL,
		.bNumConfigurations = 1,
	};

	return (const uint8_t *)&device;
}

const uint8_t *tud_descriptor_configuration_cb(uint8_t index __unused)
{
	static const uint8_t configuration[] = {
		TUD_CONFIG_DESCRIPTOR(1, INTERFACES, 0, TUD_CONFIG_DESC_LEN + TUD_CDC_DESC_LEN, 0,
				      CURRENT_MA),
		TUD_CDC_DESCRIPTOR(0, 0, ENDPOINT_NOTIFY, NOTIFY_SIZE, ENDPOINT_OUT, ENDPOINT_IN,
				   CFG_TUD_CDC_EP_BUFSIZE),
	};

	return configuration;
}

const uint16_t *tud_descriptor_string_cb(uint8_t index, uint16_t langid __unused)
{
	static char serial[2 * PICO_UNIQUE_BOARD_ID_SIZE_BYTES + 1];
	static const char *const strings[STRING_COUNT] = {
		[STRING_MAKER] = "xplorer",
		[STRING_PRODUCT] = BRIDGE_USB_NAME,
		[STRING_SERIAL] = serial,
	};
	static uint16_t descriptor[1 + MAX_STRING];
	unsigned int count = 1;

	if (index >= STRING_COUNT)
		return NULL;

	pico_get_unique_board_id_string(serial, sizeof(serial));
	if (index == STRING_LANGUAGES)
		descriptor[count++] = US_ENGLISH;
	else
		for (const char *at = strings[index]; *at; at++)
			descriptor[count++] = *at;

	descriptor[0] = TUSB_DESC_STRING << 8 | count * sizeof(*descriptor);
	return descriptor;
}
