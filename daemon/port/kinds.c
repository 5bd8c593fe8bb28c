// SPDX-License-Identifier: GPL-2.0-or-later
/* The table of list.h. It stands alone, so that a test can link a table of its own in its place. */
#include "daemon/port/backend.h"

const struct port_ops *const port_kinds[] = {
#define PORT_KIND(name) &name##_ops,
#include "daemon/port/list.h"
#undef PORT_KIND
	NULL,
};
